"""``surfacelab compare``: rank methods on a file by cross-validation."""

import shlex
from argparse import ArgumentParser, Namespace
from typing import Any

from surfacelab.arrays import Array
from surfacelab.cli.options import (
    add_reading_options,
    fitting_options,
    reading,
    reading_options,
    samples_from,
)
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError
from surfacelab.schemes.by_name import HELP
from surfacelab.validation.comparison import compare, named_scheme
from surfacelab.validation.groups import from_file
from surfacelab.validation.scipy_methods import SCIPY_NAMES


def add_parser(commands: Any) -> ArgumentParser:
    """Describe the options."""
    parser = commands.add_parser(
        "compare",
        help="rank methods on a file",
        description="Rank methods, SciPy's among them, by their errors at held-out points of FILE.",
    )
    add_reading_options(parser)
    parser.add_argument(
        "--method",
        action="append",
        help=f"repeat it to choose the field: {', '.join(SCIPY_NAMES)}, or {HELP}",
    )
    parser.add_argument("--folds", type=int, default=5, help="default: %(default)s")
    manner = parser.add_mutually_exclusive_group()
    manner.add_argument(
        "--blocks", metavar="WIDTH", help="hold out whole squares of the map: a width, or auto"
    )
    manner.add_argument(
        "--groups", metavar="COLUMN", help="hold out whole tracks or holes, as this column has them"
    )
    return parser


def run(options: Namespace) -> None:
    """Print the ranking, and how to use its winner."""
    methods = options.method and [named_scheme(method) for method in options.method]
    settings: dict[str, Any] = fitting_options(options) | {"blocks": _blocks(options.blocks)}
    samples, groups = _grouped(options) if options.groups else (samples_from(options), None)
    ranking = compare(samples, methods=methods, folds=options.folds, groups=groups, **settings)
    if ranking.note:
        ranking.note = "Kriging is slower, and left out; ask with --method kriging --method smooth."
    print(ranking)
    if repr(ranking.best) not in SCIPY_NAMES.values():
        print(f"\nTo grid with the best of ours: --method {shlex.quote(repr(ranking.best))}")


def _blocks(text: str | None) -> float | bool:
    try:
        return text == "auto" if text in (None, "auto") else float(str(text))
    except ValueError:
        raise DataError(
            f"--blocks {text} is not understood", remedy="give a width, or auto"
        ) from None


def _grouped(options: Namespace) -> tuple[Samples, Array]:
    with reading() as notes:
        samples, groups = from_file(options.file, key=options.groups, **reading_options(options))
        notes += samples.notes
    return samples, groups
