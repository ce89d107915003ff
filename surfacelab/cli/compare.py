"""``surfacelab compare``: rank methods on a file by cross-validation."""

import shlex
from argparse import ArgumentParser, Namespace
from typing import Any

from surfacelab.cli.messages import printable
from surfacelab.cli.options import add_reading_options, fitting_options, reading
from surfacelab.cli.survey import Named, add_survey_options
from surfacelab.errors import DataError, require_integer
from surfacelab.schemes.by_name import HELP
from surfacelab.validation.comparison import compare_survey, named_scheme
from surfacelab.validation.groups import grouped_survey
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
    add_survey_options(parser)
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
    named = Named.of(options)
    arguments = named.arguments(options, named.maps(options))
    with reading() as notes:
        survey, groups = grouped_survey(options.file, None, groups=options.groups, **arguments)
        notes += survey.samples[0].notes
    require_integer("folds", options.folds, 2)
    ranking = compare_survey(survey, groups, methods, options.folds, **settings)
    if ranking.note:
        ranking.note = "Kriging is slower, and left out; ask with --method kriging --method smooth."
    print(ranking)
    if repr(ranking.best) not in SCIPY_NAMES.values():
        advice = f"--method {shlex.quote(repr(ranking.best))}"
        if named.has_covariates:
            advice += f", with {', '.join(ranking.covariates) or 'no covariate'}"
        print("\n" + printable(f"To grid with the best of ours: {advice}"))


def _blocks(text: str | None) -> float | bool | None:
    if text is None:
        return None
    try:
        return text == "auto" or float(text)
    except ValueError:
        raise DataError(
            f"--blocks {text} is not understood", remedy="give a width, or auto"
        ) from None
