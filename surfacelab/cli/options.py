"""The options that say how to read a file."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from surfacelab.core.samples import Samples
from surfacelab.io.read import read_samples


def add_reading_options(parser: ArgumentParser) -> None:
    """Describe FILE and the options of `read_samples`."""
    parser.add_argument("file", nargs="?", metavar="FILE", help="a text table or an .xlsx workbook")
    parser.add_argument(
        "--columns",
        nargs="+",
        metavar="NAME",
        help="the coordinates, then the value: names or positions from 0, as in x,y,depth",
    )
    parser.add_argument(
        "--missing",
        action="append",
        metavar="CODE",
        help="a code for no measurement, as in --missing=-9999; repeat it for more",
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


def find_file(options: Namespace) -> bool:
    """Take FILE back from a list of columns or nodes that swallowed it; tell if there is one."""
    for words in (options.columns, getattr(options, "shape", None)):
        if options.file is None and words and len(words) > 1 and Path(words[-1]).exists():
            options.file = words.pop()
    return options.file is not None
