"""The data on show, and the fits that are worth keeping while controls move."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import numpy as np

from surfacelab import compiled
from surfacelab.arrays import Array, some_rows
from surfacelab.core.samples import Samples
from surfacelab.core.scheme import Scheme
from surfacelab.errors import collected_warnings, warn
from surfacelab.inputs.checked import CheckedData
from surfacelab.labs.own_data import in_browser
from surfacelab.labs.own_data.capacity import MANY_ROWS, fit_bytes, has_room, require_room_to_fit
from surfacelab.labs.own_data.memory import release, trim_heap
from surfacelab.labs.own_data.origins import Origin
from surfacelab.labs.own_data.ranking import candidates, for_the_lab
from surfacelab.labs.own_data.settings import Blanking, Selection
from surfacelab.results.grid import Grid
from surfacelab.results.surface import Surface
from surfacelab.schemes.natural_neighbor import NaturalNeighbor
from surfacelab.schemes.triangles.scheme import PatchScheme
from surfacelab.validation.comparison import Comparison, compare
from surfacelab.validation.groups import groups_at

DRAFT_POINTS = 800
COMPARED_POINTS = 5000

Result = TypeVar("Result")


class _Remembered(Generic[Result]):
    """Keeps a function's latest results, and repeats the warnings of each whenever it is used."""

    def __init__(self, function: Callable[..., Result], size: int) -> None:
        self._function, self._size = function, size
        self._kept: dict[tuple[Any, ...], tuple[Result, list[str]]] = {}

    def __call__(self, *arguments: Any) -> Result:
        if arguments not in self._kept:
            # Unlike `lru_cache`, make room first: two large fits may not fit side by side.
            if len(self._kept) == self._size:
                del self._kept[next(iter(self._kept))]
            with collected_warnings() as messages:
                self._kept[arguments] = self._function(*arguments), messages
        result, messages = self._kept[arguments] = self._kept.pop(arguments)
        for message in messages:
            warn(message)
        return result

    def clear(self) -> None:
        self._kept.clear()


class Source:
    """A table, and what has been computed from it. `most` caps the points, for a draft."""

    def __init__(self, origin: Origin) -> None:
        self.origin, self.sheet = origin, origin.sheet
        self.rows = len(self.sheet.lines)
        self._is_large = self.rows > MANY_ROWS
        self.checked = _Remembered(self._checked, 2)
        self.surface = _Remembered(self._surface, 1 if self._is_large else 3)
        self.grid = _Remembered(self._grid, 6)
        self.comparison = _Remembered(self._comparison, 2)
        self._triangulate = _Remembered(self._triangulation, 100)

    def make_way(self) -> None:
        """Give up the fits of a large table, which take several times the memory of its cells."""
        if self._is_large:
            self.checked.clear()
            self.surface.clear()
            release()

    def tidy(self) -> None:
        """Give back the workspace of a large table's fit and pictures."""
        if self._is_large:
            trim_heap()

    def _checked(self, selection: Selection, most: int | None) -> CheckedData:
        if most is not None:
            return CheckedData(self._part(selection, most), **selection.arguments)
        in_browser.require_few_rows(self.rows, selection.dimension)
        if self._is_large:
            self.make_way()
            require_room_to_fit(self.rows, selection.dimension, None)
        samples = self.origin.samples(selection.columns, selection.missing)
        return CheckedData(samples, **selection.arguments)

    def _part(self, selection: Selection, most: int) -> Samples:
        whole = self.checked(selection, None)
        values = whole.observations.values
        points = some_rows(whole.points, most)
        return Samples(points, some_rows(values, most), whole.names, crs=whole.crs)

    def _surface(self, selection: Selection, method: Scheme, most: int | None) -> Surface:
        if self._is_large and most is None:
            release()
            if not has_room(fit_bytes(self.rows, selection.dimension, method)):
                self.make_way()  # the sites hold the geometry of earlier methods
                require_room_to_fit(self.rows, selection.dimension, method)
        if selection.dimension == 2 and isinstance(method, PatchScheme | NaturalNeighbor):
            self._triangulate(selection, most)
        return Surface(self.checked(selection, most), method)

    def _triangulation(self, selection: Selection, most: int | None) -> None:
        """Record the warnings of the triangles, which only the first method on them would give."""
        _ = self.checked(selection, most).observations.sites.triangulation

    def _grid(
        self,
        selection: Selection,
        method: Scheme,
        most: int | None,
        blanking: Blanking,
        shape: int | None,
        spacing: float | None,
    ) -> Grid:
        surface = self.surface(selection, method, most)
        return surface.grid(shape, spacing=spacing, **blanking.arguments)

    def _comparison(self, selection: Selection, folds: str | int, kriging: bool) -> Comparison:
        """Rank the methods. The folds are "random", "blocks", or the column of the groups."""
        most = COMPARED_POINTS
        if compiled.IN_BROWSER:
            most = in_browser.COMPARED_POINTS[selection.dimension]
        samples, manner = self._part(selection, most), dict(selection.arguments)
        if isinstance(folds, int):
            manner["groups"] = some_rows(self._groups(selection, folds), most)
        methods = candidates(selection.dimension, kriging)
        ranking = compare(
            samples, None, methods, blocks=folds == "blocks", progress=False, **manner
        )
        if len(samples) < len(self.checked(selection, None).points):
            ranking.title += f", in a random sample of {len(samples):,}"
        return for_the_lab(ranking, kriging)

    def _groups(self, selection: Selection, column: int) -> Array:
        """Return the group of each site, which is that of its first row."""
        rows = self.origin.samples(selection.columns, selection.missing).points
        by_row = groups_at(self.sheet, selection.columns[:-1], self.origin.labels(column), rows)
        sites, first_rows = np.unique(self.checked(selection, None).site_of_row, return_index=True)
        return by_row[first_rows[sites >= 0]]
