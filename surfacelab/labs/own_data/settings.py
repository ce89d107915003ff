"""What the controls say, checked, in the terms of the library's own arguments."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from surfacelab.errors import DataError, require_number, warn
from surfacelab.gridding.outline import Outline, parse_outline
from surfacelab.io.read.formats.detection import Sheet
from surfacelab.io.read.text.numbers import number
from surfacelab.io.typed import parse_bounds, parse_codes, parse_limits
from surfacelab.labs.own_data.data_file import Stamp
from surfacelab.labs.own_data.labels import named

PARTS = ("x", "y", "z", "value")
NO_COLUMN = -1


@dataclass(frozen=True)
class Selection:
    """The columns in use, the codes for "missing", and how the numbers are to be understood."""

    columns: tuple[int, ...]
    missing: tuple[str, ...]
    rescale: bool
    limits: tuple[float | None, float | None] | None
    geographic: bool

    @classmethod
    def of(cls, now: dict[str, Any], sheet: Sheet) -> "Selection":
        """Read the controls."""
        columns = tuple(columns_of(now))
        missing = tuple(parse_codes(now["missing"]))
        _report_joined_codes(missing, sheet, columns)
        limits = parse_limits(now["limits"]) if now["limits"].strip() else None
        on_globe = now["geographic"] and could_be_degrees(sheet, columns)
        if now["geographic"] and not on_globe:
            warn(
                "The coordinates are too large to be degrees, and were taken as a flat map's",
                remedy=f"untick {named('geographic')}",
            )
        return cls(columns, missing, now["rescale"], limits, on_globe)

    @property
    def dimension(self) -> int:
        """How many coordinates there are."""
        return len(self.columns) - 1

    @property
    def arguments(self) -> dict[str, Any]:
        """Those of `interpolate` and `compare` that are not at their defaults."""
        given = {"rescale": self.rescale, "limits": self.limits, "geographic": self.geographic}
        return {name: value for name, value in given.items() if value}


def _report_joined_codes(codes: tuple[str, ...], sheet: Sheet, columns: tuple[int, ...]) -> None:
    """Warn if a comma was read as part of a number, and the data do not bear that out."""
    for code in (code for code in codes if "," in code):
        if not any((sheet.columns[index].values == number(code)).any() for index in columns):
            warn(
                f"Took {code} as one number, which the data do not hold",
                remedy=f"for two codes, put a space between them in {named('missing')}",
            )


def columns_of(now: dict[str, Any]) -> list[int]:
    """List the positions of the coordinates, then that of the value."""
    return [now[part] for part in PARTS if now[part] != NO_COLUMN]


def could_be_degrees(sheet: Sheet, columns: tuple[int, ...]) -> bool:
    """Tell whether most of the coordinates are small enough. A few may be codes for "missing"."""
    return all((np.abs(sheet.columns[index].values) > 360).mean() < 0.5 for index in columns[:2])


@dataclass(frozen=True, eq=False)
class Shore:
    """An outline, with its label in the menu and the code that gives it."""

    outline: Outline
    label: str
    code: str
    stamp: Stamp | None = None

    @classmethod
    def read(cls, name: str, stream: BinaryIO) -> "Shore":
        """Read a GeoJSON file."""
        stamp, label = Stamp.of(name, stream), Path(name).name
        stream.seek(0)
        return cls(parse_outline(stream.read(), label), label, repr(name), stamp)


@dataclass(frozen=True)
class Blanking:
    """Where the map has values."""

    bounds: tuple[tuple[float, float], ...] | None
    max_distance: float | None
    shore: Shore | None

    @classmethod
    def of(cls, now: dict[str, Any]) -> "Blanking":
        """Read the controls."""
        bounds = tuple(parse_bounds(now["bounds"])) if now["bounds"].strip() else None
        return cls(bounds, _distance(now["max_distance"].strip()), now["outline"] or None)

    @property
    def arguments(self) -> dict[str, Any]:
        """Those of `Surface.grid` that are not at their defaults."""
        outline = self.shore and self.shore.outline
        given = {"bounds": self.bounds, "max_distance": self.max_distance, "outline": outline}
        return {name: value for name, value in given.items() if value}


def _distance(text: str) -> float | None:
    if not text:
        return None
    try:
        require_number("max_distance", float(text), above=0)
    except ValueError:
        raise DataError(
            f"The distance {text!r} cannot be used",
            remedy=f"in {named('max_distance')}, write a number above 0, in the units of x and y, "
            "or on the globe in metres",
        ) from None
    return float(text)
