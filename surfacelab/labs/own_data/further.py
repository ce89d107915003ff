"""What a table knows beyond one value: its errors, its covariates and its other values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

from surfacelab.errors import DataError, collected_warnings
from surfacelab.inputs.covariates import by_name
from surfacelab.inputs.maps import is_map
from surfacelab.inputs.survey import names_a_column
from surfacelab.io.read.columns.keys import position_of
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.formats.input_file import InputFile
from surfacelab.io.read.grid import grid_in
from surfacelab.labs.own_data.capacity import require_room_to_unpack
from surfacelab.labs.own_data.data_file import Stamp


@dataclass(frozen=True, eq=False)
class CovariateMap:
    """A covariate that is known everywhere, with the code that gives it."""

    name: str
    map: Any
    code: str
    stamp: Stamp | None = None
    cautions: tuple[str, ...] = ()

    @classmethod
    def read(cls, name: str, stream: BinaryIO) -> "CovariateMap":
        """Read an open raster."""
        stamp = Stamp.of(name, stream)
        with collected_warnings() as cautions:
            file = InputFile(stream, keeps_gaps=True, require_room=require_room_to_unpack)
            grid = grid_in(file, None, None)
        return cls(Path(name).stem, grid, f"sl.read_grid({name!r})", stamp, tuple(cautions))


# An option of the menu of covariates: positions of columns, and maps.
Covariates = tuple[int | CovariateMap, ...]


def label_of(covariates: tuple[int | CovariateMap, ...], sheet: Sheet) -> str:
    """Name some covariates or values for a menu."""
    return ", ".join(
        f"{each.name} (map)" if isinstance(each, CovariateMap) else name_of(each, sheet)
        for each in covariates
    )


def name_of(column: int, sheet: Sheet) -> str:
    """Name a column as the menus do."""
    return sheet.columns[column].name or f"column {column}"


@dataclass(frozen=True)
class Asked:
    """The arguments of `explore`, with columns still as the caller named them."""

    errors: Any = None
    covariates: Mapping[str, Any] = field(default_factory=dict)
    values: tuple[Any, ...] = ()

    def columns(self, sheet: Sheet) -> list[int]:
        """List the columns of the errors and the covariates, which a guess must pass over."""
        keys = [key for key in self.covariates.values() if names_a_column(key)]
        if isinstance(self.errors, str):
            keys.append(self.errors)
        return [position_of(sheet, key) for key in keys]

    def options(self, sheet: Sheet) -> dict[str, tuple[str, Any]]:
        """Return by control the label and the value of the option to choose."""
        chosen: dict[str, tuple[str, Any]] = {}
        if isinstance(self.errors, str):
            column = position_of(sheet, self.errors)
            chosen["errors"] = name_of(column, sheet), column
        elif self.errors is not None:  # as text, since 1.0 would pass for column 1
            chosen["errors"] = f"{self.errors:g} for all", repr(float(self.errors))
        if self.covariates:
            covariates = tuple(_covariate(*item, sheet) for item in self.covariates.items())
            chosen["covariates"] = label_of(covariates, sheet), covariates
        if len(self.values) > 1:
            values = tuple(position_of(sheet, key) for key in self.values)
            chosen["several"] = label_of(values, sheet), values
        return chosen


def asked_of(errors: Any, covariates: Any, values: list[Any]) -> Asked:
    """Check that what comes beside a table is a column of it, one number, or a map."""
    named = by_name(covariates)
    is_simple = errors is None or isinstance(errors, str | int | float)
    if not is_simple or not all(map(is_map, named.values())):
        raise DataError(
            "Beside a table, the lab takes errors and covariates from its columns or from maps",
            remedy="put the numbers into the table, and give the name of their column",
        )
    return Asked(errors, named, tuple(values))


def _covariate(name: str, source: Any, sheet: Sheet) -> int | CovariateMap:
    if names_a_column(source):
        return position_of(sheet, source)
    if isinstance(source, str | Path):
        return CovariateMap(name, str(source), f"sl.read_grid({str(source)!r})")
    return CovariateMap(name, source, f"covariates[{name!r}]")
