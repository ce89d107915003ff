"""Where a table came from: a file that can be read again, or an object in the notebook."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, collected_warnings, warn
from surfacelab.inputs.data_frames import take_rows
from surfacelab.io.read.columns.choosing import choose, suggest
from surfacelab.io.read.columns.doubts import doubts
from surfacelab.io.read.columns.guessing import is_open, measured
from surfacelab.io.read.columns.keys import keys
from surfacelab.io.read.formats.detection import Column, Sheet, read_sheet
from surfacelab.io.read.further_columns import Choice, take_from_file
from surfacelab.io.read.samples import numeric_codes, take_samples
from surfacelab.labs.own_data.capacity import require_room_to_unpack
from surfacelab.labs.own_data.data_file import DataFile, Stamp
from surfacelab.labs.own_data.labels import named
from surfacelab.validation.groups import labels_in_file, labels_of

READING = ("sheet", "decimal", "encoding")
_GUESS = f"The columns are a guess; check “x”, “y” and {named('value')} against your file."
_GUESSED_VALUE = f"There are several measurements; check that {named('value')} is the one to map."
_BEYOND_A_MATRIX = [1, 2, 3]  # which gives three columns, so these ask for the table as it stands


@dataclass(eq=False)
class Origin:
    """A table from arrays. `name` is the code that gives them as `Samples`."""

    sheet: Sheet
    name: str
    file: DataFile | None = None
    options: dict[str, Any] = field(default_factory=dict)
    stamp: Stamp | None = None

    @classmethod
    def of(cls, samples: Samples, name: str) -> "Origin":
        """Treat samples as a table."""
        parts = zip(samples.names, [*samples.points.T, samples.values], strict=True)
        columns = [Column(label, values) for label, values in parts]
        rows = np.arange(len(samples))
        return cls(Sheet(columns, True, rows, notes=[*samples.notes], crs=samples.crs), name)

    def suggest(self) -> tuple[list[int], list[str]]:
        """Return the likeliest columns, and the reasons to doubt them."""
        return [*range(len(self.sheet.columns))], []

    def samples(self, columns: tuple[int, ...], missing: tuple[str, ...]) -> Samples:
        """Take the chosen columns. Every row stays, so that a message can give its index."""
        chosen = choose(self.sheet, columns)
        *axes, value = (self.sheet.columns[index] for index in chosen)
        points = np.column_stack([axis.values for axis in axes])
        values = np.where(np.isin(value.values, numeric_codes(missing)), np.nan, value.values)
        names = self.sheet.names_of(chosen)
        return Samples(points, values, names, (*self.sheet.notes,), self.sheet.crs_of(columns))

    def taken(self, choice: Choice, missing: tuple[str, ...]) -> tuple[list[Samples], list[Array]]:
        """Take several values, or a value with further columns, row for row."""
        samples = [self.samples((*choice.axes, value), missing) for value in choice.values]
        return samples, [
            self.samples((*choice.axes, each), missing).values for each in choice.further
        ]

    def table_code(self, columns: list[Any], missing: list[str]) -> tuple[list[str], str]:
        """Write as `code` does, in a form that keeps the table's other columns at hand."""
        return self.code(columns, missing)

    def labels(self, column: int) -> Array:
        """Return the label that a column gives to each row."""
        return labels_of(self.sheet.columns[column])

    def code(self, columns: list[int], missing: list[str]) -> tuple[list[str], str]:
        """Write the lines that prepare the data, and the arguments that pass them on."""
        if columns == self.suggest()[0] and not missing:
            return self._named("samples"), "samples"
        names = [self.sheet.columns[index].name for index in columns]
        lines = [
            f"given = {self.name}",
            f"table = np.column_stack([given.points, given.values])[:, {columns}]",
        ]
        if missing:
            lines.append(f"table[np.isin(table[:, -1], {numeric_codes(missing)}), -1] = np.nan")
        crs = ", crs=given.crs" if self.sheet.crs_of(columns) else ""
        lines.append(f"samples = sl.Samples(table[:, :-1], table[:, -1], {names!r}{crs})")
        return lines, "samples"

    def _named(self, variable: str) -> list[str]:
        """Write the line that gives the data this name, unless they have it."""
        return [] if self.name == variable else [f"{variable} = {self.name}"]

    def code_with_groups(self, columns: list[int], missing: list[str], group: int) -> str:
        """Write the arguments that give `compare` the data and a column of groups."""
        return f"{self.code(columns, missing)[1]}, groups={keys(self.sheet, [group])[0]!r}"


class FromTable(Origin):
    """A DataFrame or the like. `name` is the code that gives it."""

    def suggest(self) -> tuple[list[int], list[str]]:
        try:
            chosen = suggest(self.sheet)
        except DataError:  # a column that was taken for labels may be meant as a measurement
            numeric = [i for i, column in enumerate(self.sheet.columns) if column.is_numeric]
            if len(numeric) < 3:
                raise
            count = f"Only {len(measured(self.sheet))} of the columns seem to hold measurements."
            return numeric[-3:], [f"{count} {_GUESS}"]
        guess = _GUESSED_VALUE if self.sheet.axes else _GUESS
        return chosen, ([guess] if is_open(self.sheet) else []) + doubts(self.sheet, chosen)

    def samples(self, columns: tuple[int, ...], missing: tuple[str, ...]) -> Samples:
        """Take the chosen columns. As in the script, the codes do not apply to a geometry."""
        codes = numeric_codes(missing)
        cleaned = list(self.sheet.columns)
        for index in set(columns) - set(self.sheet.axes):
            values = cleaned[index].values
            values = np.where(np.isin(values, codes), np.nan, values)
            cleaned[index] = replace(cleaned[index], values=values)
        for caution in self.sheet.cautions:
            warn(caution)
        return take_rows(replace(self.sheet, columns=cleaned), choose(self.sheet, columns))

    def code(self, columns: list[int], missing: list[str]) -> tuple[list[str], str]:
        table = "table"
        lines = self._named(table)
        if codes := numeric_codes(missing):
            table = "clean"
            lines += self._without_codes(codes)
        return lines, f"{table}, columns={self._keys(columns)!r}"

    def _keys(self, columns: list[Any]) -> list[Any]:
        """Name the coordinates, and then the value or a list of them."""
        *axes, value = columns
        if isinstance(value, int):
            return list(keys(self.sheet, columns))
        return [*keys(self.sheet, axes), keys(self.sheet, value)]

    def _without_codes(self, codes: list[float]) -> list[str]:
        return ["import pandas as pd", f"clean = pd.DataFrame(table).replace({codes}, np.nan)"]


class FromGeoFrame(FromTable):
    """A GeoDataFrame, whose geometry gives the first columns."""

    def _without_codes(self, codes: list[float]) -> list[str]:
        return [f"clean = table.replace({codes}, np.nan)"]


class FromFile(FromTable):
    """A file, as it was read with `options`: those of `READING`, and "as_points"."""

    @classmethod
    def read(
        cls, file: DataFile, options: dict[str, Any], columns: Sequence[str | int] | None
    ) -> "FromFile":
        """Read every column. Those asked for tell whether a matrix is meant as one."""
        asked = _BEYOND_A_MATRIX if options["as_points"] else columns
        with collected_warnings() as cautions, file.open() as stream:
            stamp = Stamp.of(file.name, stream)
            reading = {name: options[name] for name in READING}
            table = read_sheet(
                stream, columns=asked, require_room=require_room_to_unpack, **reading
            )
        table.cautions += cautions
        return cls(table, file.name, file, options, stamp)

    def samples(self, columns: tuple[int, ...], missing: tuple[str, ...]) -> Samples:
        return take_samples(self.sheet, choose(self.sheet, columns), missing)

    def taken(self, choice: Choice, missing: tuple[str, ...]) -> tuple[list[Samples], list[Array]]:
        return take_from_file(self.sheet, choice, missing)

    def table_code(self, columns: list[Any], missing: list[str]) -> tuple[list[str], str]:
        return [], self._arguments(columns, missing)

    def labels(self, column: int) -> Array:
        # The file has them as they were written, unless it has gone or changed since it was read.
        if self.file:
            with suppress(DataError, OSError), self.file.open() as stream:
                if Stamp.of(self.name, stream) == self.stamp:
                    return labels_in_file(stream, self.sheet, column, self.options)
        return super().labels(column)

    def code(self, columns: list[int], missing: list[str]) -> tuple[list[str], str]:
        return [f"samples = sl.read_samples({self._arguments(columns, missing)})"], "samples"

    def code_with_groups(self, columns: list[int], missing: list[str], group: int) -> str:
        return f"{self._arguments(columns, missing)}, groups={keys(self.sheet, [group])[0]!r}"

    def _arguments(self, columns: list[Any], missing: list[str]) -> str:
        chosen = self._keys(columns)
        if self.options["as_points"] and isinstance(columns[-1], int):
            # no column of a matrix is counted from the end
            chosen = [*columns[:-1], columns[-1] - len(self.sheet.columns)]
        given = {"columns": chosen, "missing": missing}
        given |= {name: self.options[name] for name in READING}
        return repr(self.name) + "".join(f", {k}={value!r}" for k, value in given.items() if value)
