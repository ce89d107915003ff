"""Many values on the same sites, at a given order.

A spline's matrix depends on the sites alone. So it is factorised once for all the values, and each
kernel at a query is computed once.
"""

from collections.abc import Sequence

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.columns import ColumnsAtNodes
from surfacelab.core.observations import Observations
from surfacelab.schemes.splines.evaluation import SplineBlend, SplineGroup
from surfacelab.schemes.splines.filling import fill_columns
from surfacelab.schemes.splines.fit import dense_level, layout_of
from surfacelab.schemes.splines.systems import Systems


class SplineColumns(ColumnsAtNodes):
    """Blends of splines that differ only in their coefficients, (splines, k + terms, columns)."""

    def __init__(self, together: SplineBlend) -> None:
        [group] = together.groups
        members = []
        for column in range(group.coefficients.shape[-1]):
            own = SplineGroup(
                group.order, group.cell, group.stencils, group.coefficients[..., column]
            )
            members.append(SplineBlend(together.cells, [own]))
        super().__init__(members)
        self.together = together

    def value(self, queries: Array) -> Array:
        return self.together.value(queries)


def fit_columns(
    columns: Sequence[Observations], order: int, smoothing: float
) -> SplineColumns | None:
    """Take the steps of `fit_splines` for all the values at once. Dense drill holes give None."""
    first = columns[0]
    sites = first.sites
    if dense_level(sites) is not None:
        return None
    layout = layout_of(sites)
    values = np.column_stack([each.values for each in columns])
    systems = Systems(
        values, smoothing, sites.spacing, first._weights() if smoothing else None, order
    )
    systems = systems.with_nodes(fill_columns(layout.gaps, systems, order))

    coefficients = systems.coefficients(layout.stencils, order)
    group = SplineGroup(order, np.arange(len(layout.cells)), layout.stencils, coefficients)
    return SplineColumns(SplineBlend(layout.cells, [group]))
