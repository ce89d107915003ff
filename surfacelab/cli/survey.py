"""The options that name more than one value: further values, errors and covariates."""

from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from surfacelab.cli.options import as_list, reading, reading_options
from surfacelab.errors import DataError
from surfacelab.io.paths import looks_like_a_file
from surfacelab.io.read.grid import read_grid_values
from surfacelab.io.read.text.numbers import number


def add_survey_options(parser: ArgumentParser) -> None:
    """Describe the options."""
    group = parser.add_argument_group("what else the survey knows")
    group.add_argument(
        "--values",
        action="append",
        metavar="NAMES",
        help="several values, as in u,v; --columns then names only the coordinates",
    )
    group.add_argument(
        "--errors",
        metavar="COLUMN",
        help="each row's standard deviation, for kriging, smooth and bspline; with --values, one "
        "column for all or one for each",
    )
    group.add_argument(
        "--covariates",
        action="append",
        metavar="NAME",
        help="for kriging: a column, a raster, or NAME=RASTER; repeat it for more. A column and a "
        "raster of the same name give the sites and the map",
    )


@dataclass(frozen=True)
class Named:
    """What those options say. `columns` and `rasters` hold the covariates, by name."""

    values: list[str]
    errors: Any
    columns: list[str]
    rasters: dict[str, str]

    @classmethod
    def of(cls, options: Namespace) -> "Named":
        """Parse the options, and read no file yet."""
        values = [name for words in options.values or () for name in as_list([words])]
        columns = []
        rasters = {}
        for text in options.covariates or ():
            name, equals, path = text.partition("=")
            if equals:
                rasters[name] = path
            elif looks_like_a_file(text):
                rasters[PurePath(text).stem] = text
            else:
                columns += as_list([text])
        return cls(values, _errors(options.errors, len(values)), columns, rasters)

    @property
    def has_covariates(self) -> bool:
        """Whether there are any."""
        return bool(self.columns or self.rasters)

    def require_maps(self) -> None:
        """Refuse a covariate that is known only at the sites, before any long work."""
        for name in self.columns:
            if name not in self.rasters:
                raise DataError(
                    f"The covariate {name} is not known between the sites",
                    remedy=f"add a raster of it, as in --covariates {name}=map.tif",
                )

    def maps(self, options: Namespace) -> dict[str, Any]:
        """Read the rasters."""
        with reading():
            return {
                name: read_grid_values(path, None, options.missing, None, None, None)
                for name, path in self.rasters.items()
            }

    def arguments(self, options: Namespace, maps: dict[str, Any]) -> dict[str, Any]:
        """Return those of `gather_survey` after the path and the values."""
        others = reading_options(options)
        columns = others.pop("columns")
        if self.values:
            columns = [*(columns or ()), self.values]
        covariates = maps | {name: name for name in self.columns}
        return {
            "columns": columns,
            "errors": self.errors,
            "covariates": covariates or None,
            "reading": others,
        }


def _errors(text: str | None, values: int) -> Any:
    """Take a column, one for each value, or a number with a decimal point for all the rows."""
    if text is None:
        return None
    if "." in text and number(text) is not None:
        return number(text)
    return text.split(",") if values > 1 else text
