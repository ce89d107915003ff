"""The data on show, and the fits that are worth keeping while controls move."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from surfacelab.arrays import some_rows
from surfacelab.core.grid import Grid
from surfacelab.core.intake import Intake
from surfacelab.core.samples import Samples
from surfacelab.core.scheme import Scheme
from surfacelab.core.surface import Surface
from surfacelab.errors import collected_warnings, warn
from surfacelab.io.choosing import choose, keys, suggest
from surfacelab.io.read import numeric_codes, take_samples
from surfacelab.io.sheet import Column, Sheet
from surfacelab.studies.comparison import Comparison, compare

DRAFT_POINTS = 800
COMPARED_POINTS = 5000


@dataclass(frozen=True)
class Selection:
    """The columns in use, the codes for "missing", and whether the axes are rescaled."""

    columns: tuple[int, ...]
    missing: tuple[str, ...]
    rescale: bool


def _remembered(function: Callable[..., Any], size: int) -> Callable[..., Any]:
    """Cache a function, and repeat its warnings whenever the result is used again."""

    @lru_cache(maxsize=size)
    def recorded(*arguments: Any) -> tuple[Any, list[str]]:
        with collected_warnings() as messages:
            result = function(*arguments)
        return result, messages

    def replayed(*arguments: Any) -> Any:
        result, messages = recorded(*arguments)
        for message in messages:
            warn(message)
        return result

    return replayed


class Source:
    """A table from a file or from arrays.

    Parameters
    ----------
    sheet : Sheet
    origin : str
        The file's path, or for arrays the code that gives them as `Samples`.
    options : dict, optional
        For a file, the further arguments of `read_samples`.
    """

    def __init__(self, sheet: Sheet, origin: str, options: dict[str, Any] | None = None) -> None:
        self.sheet, self.origin, self.options = sheet, origin, options
        self.suggested = suggest(sheet) if options is not None else [*range(len(sheet.columns))]
        self.samples: Callable[..., Samples] = _remembered(self._samples, 1)
        self.intake: Callable[..., Intake] = _remembered(self._intake, 2)
        self.surface: Callable[..., Surface] = _remembered(self._surface, 3)
        self.grid: Callable[..., Grid] = _remembered(self._grid, 4)
        self.comparison: Callable[..., Comparison] = _remembered(self._comparison, 1)

    @classmethod
    def of(cls, samples: Samples, origin: str) -> "Source":
        """Treat samples as a table."""
        parts = zip(samples.names, [*samples.points.T, samples.values], strict=True)
        columns = [Column(name, values) for name, values in parts]
        return cls(Sheet(columns, True, np.arange(len(samples)), notes=[*samples.notes]), origin)

    def code(self, selection: Selection) -> str:
        """Write the lines that give the selected data as ``samples``."""
        columns, missing = list(selection.columns), list(selection.missing)
        if self.options is not None:
            given = {"columns": keys(self.sheet, columns), "missing": missing, **self.options}
            arguments = "".join(f", {name}={value!r}" for name, value in given.items() if value)
            return f"samples = sl.read_samples({self.origin!r}{arguments})"
        if columns == self.suggested and not missing:
            return f"samples = {self.origin}"
        names = [self.sheet.columns[index].name for index in columns]
        return (
            f"given = {self.origin}\n"
            f"table = np.column_stack([given.points, given.values])[:, {columns}]\n"
            + f"table[np.isin(table[:, -1], {numeric_codes(missing)}), -1] = np.nan\n"
            * bool(missing)
            + f"samples = sl.Samples(table[:, :-1], table[:, -1], {names!r})"
        )

    def _samples(self, columns: tuple[int, ...], missing: tuple[str, ...]) -> Samples:
        chosen = choose(self.sheet, columns)
        if self.options is not None:
            return take_samples(self.sheet, chosen, missing)
        *axes, value = taken = [self.sheet.columns[index] for index in chosen]
        points = np.column_stack([axis.values for axis in axes])
        values = np.where(np.isin(value.values, numeric_codes(missing)), np.nan, value.values)
        return Samples(points, values, tuple(c.name for c in taken), (*self.sheet.notes,))

    def _intake(self, selection: Selection, most: int | None) -> Intake:
        if most is None:
            samples = self.samples(selection.columns, selection.missing)
            return Intake(samples, rescale=selection.rescale)
        return Intake(self._part(selection, most), rescale=selection.rescale)

    def _part(self, selection: Selection, most: int) -> Samples:
        whole = self.intake(selection, None)
        return Samples(some_rows(whole.points, most), some_rows(whole.values, most), whole.names)

    def _surface(self, selection: Selection, method: Scheme, most: int | None) -> Surface:
        return Surface(self.intake(selection, most), method)

    def _grid(self, selection: Selection, method: Scheme, most: int | None, nodes: int) -> Grid:
        return self.surface(selection, method, most).grid(nodes)

    def _comparison(self, selection: Selection) -> Comparison:
        samples = self._part(selection, COMPARED_POINTS)
        ranking = compare(samples, rescale=selection.rescale, progress=False)
        if len(samples) == COMPARED_POINTS:
            ranking.title += f", in a random sample of {len(samples):,}"
        return ranking
