"""The library's messages on the command line, with flags in place of Python's arguments."""

import re
import shlex
import sys

from surfacelab.messages import Argument, Message, Phrase

# The arguments that have a flag of their name. Any other is one of a method's, and --method takes
# those as Python does.
FLAGS = {
    *("columns", "missing", "decimal", "encoding", "sheet"),
    *("rescale", "geographic"),
    *("spacing", "bounds", "max_distance", "crs"),
    *("blocks", "groups"),
}
_BEYOND_FLAGS = {"repeats"}  # the keys of remedies that cannot be followed here
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def say(kind: str, message: str) -> None:
    """Write a note, a warning or an error to standard error."""
    print(f"{kind}: {printable(with_flags(message))}", file=sys.stderr)


def printable(text: str) -> str:
    """Keep text to one line. A name from a file must not be able to steer the terminal."""
    return _CONTROL_CHARACTERS.sub(" ", text)


def with_flags(text: str) -> str:
    """Word a message for the command line."""
    if isinstance(text, Argument) and text.name in FLAGS:
        return _flag(text)
    if isinstance(text, Message) and text.remedy.key in _BEYOND_FLAGS:
        return f"{with_flags(text.cause)}."
    if isinstance(text, Phrase):
        return "".join(map(with_flags, text.parts))
    return text


def _flag(argument: Argument) -> str:
    flag = "--" + argument.name.replace("_", "-")
    if argument.name == "blocks" and argument.value is True:
        return f"{flag} auto"
    if argument.value is True or not argument.code:
        return flag
    if argument.name == "columns":
        names = [str(key) for key in argument.value]
        if not any("," in name for name in names):
            names = [",".join(names)]
        return f"{flag} {shlex.join(names)}"
    return f"{flag}={argument.code}"  # after a space, -9999 would pass for a flag
