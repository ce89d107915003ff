"""The library's messages, reworded for the command line."""

import ast
import re
import shlex


def reworded(message: object) -> str:
    """Turn the Python arguments that a message suggests into flags, on one line."""

    def columns(match: re.Match[str]) -> str:
        names = [str(key) for key in ast.literal_eval(match[1])]
        return "--columns " + shlex.join(names if "," in "".join(names) else [",".join(names)])

    key = r"""(?:\d+|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
    text = re.sub(rf"columns=(\[{key}(?:, {key})*\])", columns, str(message))
    text = re.sub(r'; pass duplicates="error".*', ".", text.replace("rescale=True", "--rescale"))
    flag = r"\b(columns|missing|decimal|encoding|sheet|spacing)="
    text = re.sub(rf"{flag}(?=[ .])", r"--\1", text)  # named without a value, it loses the "="
    text = re.sub(flag, r"--\1=", text)
    # A name from a file must not be able to steer the terminal.
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
