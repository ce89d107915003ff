"""The contract for estimators, and higher orders by repetition (Akima 1984, substep 2.2)."""

from abc import ABC, abstractmethod

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.method import Method
from surfacelab.derivatives.result import Derivatives
from surfacelab.errors import DataError
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials.indices import exponents


class Estimator(Method, ABC):
    """A way of estimating derivatives from values at sites. Subclass it to add your own.

    Only the gradient has to be written. Higher orders come from applying it to its own results,
    and a mixed derivative is the mean of the ways to reach it: z_xy = ((z_x)_y + (z_y)_x) / 2.
    Gradients that the caller gives take the place of the first step.

    Examples
    --------
    The gradient of the plane that best fits each site and its five nearest neighbours:

    >>> import surfacelab as sl
    >>> class LocalPlane(Estimator):
    ...     def gradient(self, sites, values):
    ...         _, neighborhoods = sites.tree.query(sites.points, 6)
    ...         slopes = []
    ...         for near in neighborhoods:
    ...             design = np.column_stack([np.ones(6), sites.points[near]])
    ...             slopes.append(np.linalg.lstsq(design, values[near])[0][1:])
    ...         return np.array(slopes)
    >>> points = sl.datasets.whelan()
    >>> sl.estimate_derivatives(points, points @ [2, -1], LocalPlane()).gradient[0]
    array([ 2., -1.])
    """

    @abstractmethod
    def gradient(self, sites: Sites, values: Array) -> Array:
        """Return the gradient at each site, shape (n, d), for checked values of shape (n,)."""

    def _estimate(
        self, sites: Sites, values: Array, order: int, gradients: Array | None
    ) -> Derivatives:
        terms = exponents(order, sites.dimension)
        partials = np.zeros((len(sites), len(terms)), order="F")
        partials[:, 0] = values
        for column, counts in enumerate(terms):
            if sum(counts) == order:
                break
            given = gradients if column == 0 else None
            slopes = self.gradient(sites, partials[:, column]) if given is None else given
            for axis, slope in enumerate(np.asarray(slopes).T):
                higher = list(counts)
                higher[axis] += 1
                # This share of all orders of differentiation ends with this axis.
                partials[:, terms.index(tuple(higher))] += slope * (higher[axis] / sum(higher))
        return Derivatives(partials, order, sites.dimension)


def require_estimator(name: str, value: object) -> None:
    """Refuse anything but an estimator."""
    if not isinstance(value, Estimator):
        raise DataError(
            f"{name} must be an estimator such as ConvexCombination(), with the parentheses",
            remedy="known slopes go in gradients=",
        )
