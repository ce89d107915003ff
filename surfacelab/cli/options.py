"""The options that say how to read a file, and what its numbers mean."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os.path import exists
from typing import Any

from surfacelab.cli.messages import say
from surfacelab.errors import collected_warnings, warn
from surfacelab.io.typed import parse_limits
from surfacelab.progress import working

_NUMBER_LISTS = ("--bounds", "--limits", "--levels", "--spacing", "--exceedance")
# argparse takes any start of a flag that is not ambiguous, and these once were not.
_SHORTENED = {
    **dict.fromkeys(["--o", "--ou", "--out"], "--output"),
    **dict.fromkeys(["--c", "--co"], "--columns"),
    "--li": "--limits",
    "--e": "--encoding",
    "--v": "--volume",
}


def add_reading_options(parser: ArgumentParser) -> None:
    """Describe FILE and the options of `read_samples`."""
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="a table, a GIS's points or a grid, also in a .zip or .gz",
    )
    parser.add_argument(
        "--columns",
        nargs="+",
        metavar="NAME",
        help="the coordinates, then the value: names or positions from 0, as in x,y,depth. "
        "For a GIS's points, the value alone",
    )
    parser.add_argument(
        "--missing",
        action="append",
        metavar="CODE",
        help="a code for no measurement, as in --missing=-9999; repeat it for more",
    )
    parser.add_argument("--decimal", metavar="MARK", help="the decimal mark, if it is in doubt")
    parser.add_argument("--encoding", help="the file's encoding, if names come out garbled")
    parser.add_argument(
        "--sheet", help="the sheet of a workbook, the layer of a GeoPackage, or the file in a .zip"
    )
    parser.add_argument("--rescale", action="store_true", help="for axes in different units")
    parser.add_argument(
        "--geographic", action="store_true", help="the coordinates are longitude and latitude"
    )
    parser.add_argument(
        "--limits", nargs="+", metavar="END", help="the values that can occur: 0,100 or 0,none"
    )


def fitting_options(options: Namespace) -> dict[str, Any]:
    """Return the arguments that `interpolate` and `compare` share."""
    limits = options.limits and parse_limits(" ".join(options.limits))
    return {"rescale": options.rescale, "geographic": options.geographic, "limits": limits}


def reading_options(options: Namespace) -> dict[str, Any]:
    """Return the arguments of `read_samples` after the path."""
    named = {name: getattr(options, name) for name in ("missing", "decimal", "encoding", "sheet")}
    return {"columns": options.columns and as_list(options.columns), **named}


@contextmanager
def reading() -> Iterator[list[str]]:
    """Show a clock, and afterwards the warnings and those listed notes that are not among them."""
    notes: list[str] = []
    cautions: list[str] = []
    try:
        with working("reading"), collected_warnings() as cautions:
            yield notes
    finally:
        for note in notes:
            if note not in cautions:
                say("note", note)
        for caution in cautions:
            warn(caution)


def for_argparse(arguments: Sequence[str]) -> list[str]:
    """Spell out shortened flags, and keep numbers such as -10,5 from being taken for flags."""
    words, in_list = [], False
    for word in arguments:
        if in_list and re.match(r"-(\.?\d|inf)", word):
            word = " " + word
        elif word.startswith("-"):
            flag, equals, value = word.partition("=")
            word, in_list = _SHORTENED.get(flag, flag) + equals + value, word in _NUMBER_LISTS
        words.append(word)
    return words


def as_list(words: list[str]) -> list[str]:
    """Take a list given with commas or as separate words."""
    return words[0].split(",") if len(words) == 1 else words


def find_file(options: Namespace) -> bool:
    """Take FILE back from a list of columns or numbers that swallowed it; tell if there is one."""
    for name in ("columns", "shape", "spacing", "bounds", "limits", "levels"):
        words = getattr(options, name, None)
        if options.file is None and words and len(words) > 1 and exists(words[-1]):
            options.file = words.pop()
    return options.file is not None
