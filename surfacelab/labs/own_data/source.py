"""The data on show, and the fits that are worth keeping while controls move."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np

from surfacelab import compiled
from surfacelab.arrays import Array, some_rows
from surfacelab.core.samples import Samples
from surfacelab.core.scheme import Scheme
from surfacelab.errors import collected_warnings, warn
from surfacelab.fitting import fit_survey, interpolate
from surfacelab.inputs.checked import CheckedData
from surfacelab.inputs.each_value import checked_values
from surfacelab.inputs.survey import Survey
from surfacelab.io.read.columns.choosing import choose
from surfacelab.io.read.further_columns import Choice, require_distinct_parts
from surfacelab.labs.own_data import in_browser
from surfacelab.labs.own_data.capacity import MANY_ROWS, fit_bytes, has_room, require_room_to_fit
from surfacelab.labs.own_data.further import CovariateMap, name_of
from surfacelab.labs.own_data.labels import named
from surfacelab.labs.own_data.memory import release, trim_heap
from surfacelab.labs.own_data.origins import Origin
from surfacelab.labs.own_data.ranking import candidates, for_the_lab
from surfacelab.labs.own_data.settings import Blanking, Selection
from surfacelab.results.block import Block
from surfacelab.results.grid import Grid
from surfacelab.results.surface import Surface
from surfacelab.schemes.natural_neighbor import NaturalNeighbor
from surfacelab.schemes.triangles.scheme import PatchScheme
from surfacelab.validation.comparison import compare_survey
from surfacelab.validation.groups import groups_at
from surfacelab.validation.ranking import Comparison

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
        self.checked = _Remembered(self._checked, 2 if self._is_large else 4)
        self.surface = _Remembered(self._surface, 1 if self._is_large else 3)
        self.grid = _Remembered(self._grid, 6)
        self.stand_ins = _Remembered(self._stand_ins, 1)
        self.block = _Remembered(self._block, 2)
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

    def survey(self, selection: Selection, values: Sequence[int] = ()) -> Survey:
        """Gather the value on show, or these `values`, with the errors and the covariates."""
        *axes, value = selection.columns
        choice = Choice(axes, values or [value], selection.further_columns)
        if values or choice.further:
            choose(self.sheet, selection.columns)  # which checks them
            require_distinct_parts(self.sheet, choice)
            samples, found = self.origin.taken(choice, selection.missing)
        else:
            samples, found = [self.origin.samples(selection.columns, selection.missing)], []

        columns = dict(zip(choice.further, found, strict=True))
        errors = selection.errors
        known = float(errors) if isinstance(errors, str) else columns.get(errors)
        covariates = {}
        for each in selection.covariates:
            if isinstance(each, CovariateMap):
                covariates[each.name] = each.map
                for caution in each.cautions:
                    warn(caution)
            else:
                covariates[name_of(each, self.sheet)] = columns[each]
        return Survey(samples, bool(values), [known] * len(samples), covariates)

    def _checked(self, selection: Selection, most: int | None) -> CheckedData:
        if most is not None:
            [data] = checked_values(self._part(selection, most), None, **selection.arguments)
            data.covariates = self.checked(selection, None).covariates  # with their maps
            return data
        in_browser.require_few_rows(self.rows, selection.dimension)
        if self._is_large:
            self.make_way()
            require_room_to_fit(self.rows, selection.dimension, None)
        [data] = checked_values(self.survey(selection), None, **selection.arguments)
        return data

    def _part(self, selection: Selection, most: int) -> Survey:
        """Take a sample of the sites, each with the mean of its rows."""
        whole = self.checked(selection, None)
        known = whole.observations
        points = some_rows(whole.points, most)
        samples = Samples(points, some_rows(known.values, most), whole.names, crs=whole.crs)
        errors = None if known.errors is None else some_rows(known.errors, most)
        covariates = {name: some_rows(each, most) for name, each in known.covariates.items()}
        return Survey([samples], False, [errors], covariates)

    def _surface(self, selection: Selection, method: Scheme, most: int | None) -> Surface:
        if self._is_large and most is None:
            release()
            if not has_room(fit_bytes(self.rows, selection.dimension, method)):
                self.make_way()  # the sites hold the geometry of earlier methods
                require_room_to_fit(self.rows, selection.dimension, method)
        data = self.checked(selection, most)
        is_flat = data.observations.sites.dimension == 2
        if is_flat and isinstance(method, PatchScheme | NaturalNeighbor):
            self._triangulate(selection, most)
        if not method.capabilities.repeats:
            self.checked(selection, None).report_averaged()
        surface = Surface(data, method)
        return surface.with_maps(self.stand_ins(selection)) if selection.covariates else surface

    def _stand_ins(self, selection: Selection) -> dict[str, Surface]:
        """Interpolate each covariate that is only a column, or there would be nothing to draw."""
        data = self.checked(selection, None)
        options: dict[str, Any] = {"rescale": selection.rescale, "geographic": selection.geographic}
        maps = {}
        for name, column in data.observations.covariates.items():
            if name not in data.covariates.maps:
                with collected_warnings():  # the sites have given theirs
                    maps[name] = interpolate(data.points, column, **options)
                warn(
                    f"{name} is known only at the sites, so it was itself interpolated, and the "
                    "map gains little and seems too certain",
                    remedy=f"for more, load its map as the {named('covariates')}",
                )
        return maps

    def several(
        self, selection: Selection, method: Scheme, values: Sequence[int]
    ) -> Callable[..., Any]:
        """Fit some values together, for a download. Return the function that grids them."""
        if self.rows * len(values) > MANY_ROWS:
            require_room_to_fit(self.rows * len(values), selection.dimension, method)
        fitted = fit_survey(self.survey(selection, values), method, **selection.arguments)
        return partial(fitted.grid, covariates=self.stand_ins(selection) or None)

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

    def _block(self, selection: Selection, method: Scheme, blanking: Blanking, nodes: int) -> Block:
        with collected_warnings():  # the volume has given them
            grid = self.grid(selection, method, None, blanking, nodes, None)
            return self.surface(selection, method, None).block(grid)

    def _comparison(self, selection: Selection, folds: str | int, kriging: bool) -> Comparison:
        """Rank the methods. The folds are "random", "blocks", or the column of the groups."""
        most = COMPARED_POINTS
        if compiled.IN_BROWSER:
            most = in_browser.COMPARED_POINTS[selection.dimension]
        whole = self.checked(selection, None)
        is_sample = len(whole.points) > most
        survey = self._part(selection, most) if is_sample else self.survey(selection)
        groups = self._groups(selection, folds, most) if isinstance(folds, int) else None
        kriging = kriging or bool(selection.covariates)
        methods = candidates(selection.dimension, kriging, whole.observations.on_sphere)
        blocks = folds == "blocks" or None
        ranking = compare_survey(
            survey, [groups], methods, blocks=blocks, progress=False, **selection.arguments
        )
        if is_sample:
            ranking.title += f", in a random sample of {most:,}"
        return for_the_lab(ranking, kriging)

    def _groups(self, selection: Selection, column: int, most: int) -> Array:
        """Return the group of each row, or of each site in the sample: that of its first row."""
        rows = self.origin.samples(selection.columns, selection.missing).points
        by_row = groups_at(self.sheet, selection.columns[:-1], self.origin.labels(column), rows)
        whole = self.checked(selection, None)
        if len(whole.points) <= most:
            return by_row
        sites, first_rows = np.unique(whole.site_of_row, return_index=True)
        return some_rows(by_row[first_rows[sites >= 0]], most)
