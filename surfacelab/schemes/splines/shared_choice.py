"""Let each of many values choose its order cell by cell, while they share the matrices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import in_chunks
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.splines.evaluation import SplineBlend, SplineGroup
from surfacelab.schemes.splines.local_choice import fit_cells
from surfacelab.schemes.splines.stencils import Stencils
from surfacelab.schemes.splines.systems import Systems


def predict_columns(
    systems: Systems, cells: Cells, stencils: Stencils, orders: Sequence[int], places: Array
) -> Array:
    """Do `fit_cells` for each column of values, and evaluate its blend: shape (m, columns)."""
    tables = _Tables(systems, stencils)
    columns = systems.values.shape[1]
    order_of_cell = np.full((len(cells), columns), orders[0])
    highest = order_of_cell[:, 0].copy()
    for column in range(columns if len(orders) > 1 else 0):
        for group in fit_cells(tables.column(column), cells, stencils, orders, highest):
            order_of_cell[group.cell, column] = group.order

    # A blend is a sum over the cells, so it is also a sum over the orders.
    predicted = np.zeros((len(places), columns))
    for order in np.unique(order_of_cell).tolist():
        coefficients = np.where((order_of_cell == order)[:, None], tables.coefficients(order), 0)
        group = SplineGroup(order, np.arange(len(cells)), stencils, coefficients)
        predicted += in_chunks(SplineBlend(cells, [group]).value, places, (columns,))
    return predicted


class _Tables:
    """The coefficients and the residuals of every stencil and column, found when first needed."""

    def __init__(self, systems: Systems, stencils: Stencils) -> None:
        self.systems = systems
        self.coefficients = cache(lambda order: systems.coefficients(stencils, order))
        self.residuals = cache(lambda order: systems.residuals(stencils, order))
        self._row = {centre.tobytes(): row for row, centre in enumerate(stencils.centres)}

    def rows_of(self, some: Stencils) -> list[int]:
        return [self._row[centre.tobytes()] for centre in some.centres]

    def column(self, column: int) -> "_Column":
        own = replace(self.systems, values=self.systems.values[:, column])
        return _Column(**vars(own), tables=self, column=column)


@dataclass(frozen=True, kw_only=True)
class _Column(Systems):
    """The systems of one column, which look their answers up."""

    tables: _Tables
    column: int

    def coefficients(self, stencils: Stencils, order: int) -> Array:
        return self.tables.coefficients(order)[self.tables.rows_of(stencils), :, self.column]

    def residuals(self, stencils: Stencils, order: int) -> Array:
        return self.tables.residuals(order)[self.tables.rows_of(stencils), :, self.column]
