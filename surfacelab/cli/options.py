"""The options that say how to read a file, and messages reworded for the command line."""

import ast
import re
import shlex
from argparse import ArgumentParser, Namespace

from surfacelab.core.samples import Samples
from surfacelab.io.read import read_samples


def add_reading_options(parser: ArgumentParser) -> None:
    """Describe FILE and the options of `read_samples`."""
    parser.add_argument("file", metavar="FILE", help="a text table or an .xlsx workbook")
    parser.add_argument(
        "--columns",
        nargs="+",
        metavar="NAME",
        help="the coordinates, then the value: names or positions from 0, as in x,y,depth",
    )
    parser.add_argument(
        "--missing", action="append", metavar="CODE", help="a code for no measurement, like -9999"
    )
    parser.add_argument("--decimal", metavar="MARK", help="the decimal mark, if it is in doubt")
    parser.add_argument("--encoding", help="the file's encoding, if names come out garbled")
    parser.add_argument("--sheet", help="the sheet of a workbook")
    parser.add_argument("--rescale", action="store_true", help="for axes in different units")


def samples_from(options: Namespace) -> Samples:
    """Read the file that the options describe."""
    return read_samples(
        options.file,
        options.columns and as_list(options.columns),
        missing=options.missing,
        decimal=options.decimal,
        encoding=options.encoding,
        sheet=options.sheet,
    )


def as_list(words: list[str]) -> list[str]:
    """Take a list given with commas or as separate words."""
    return words[0].split(",") if len(words) == 1 else words


def reworded(message: object) -> str:
    """Turn the Python arguments that a message suggests into flags, on one line."""

    def columns(match: re.Match[str]) -> str:
        names = [str(key) for key in ast.literal_eval(match[1])]
        return "--columns " + shlex.join(names if "," in "".join(names) else [",".join(names)])

    key = r"""(?:\d+|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
    text = re.sub(rf"columns=(\[{key}(?:, {key})*\])", columns, str(message))
    text = re.sub(r'; pass duplicates="error".*', ".", text.replace("rescale=True", "--rescale"))
    text = re.sub(r"\b(columns|missing|decimal|encoding|sheet|spacing)=", r"--\1=", text)
    # A name from a file must not be able to steer the terminal.
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
