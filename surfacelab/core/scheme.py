"""The contract between an interpolation method and the rest of the library."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant, PlainFunction
from surfacelab.core.method import Method
from surfacelab.geometry.sites import Sites


class Scheme(Method, ABC):
    """A way of turning values at sites into a function. Subclass it to add your own.

    Examples
    --------
    >>> import surfacelab as sl
    >>> class Nearest(sl.Scheme):
    ...     def fit(self, sites, values, gradients):
    ...         return lambda queries: values[sites.tree.query(queries)[1]]
    >>> surface = sl.interpolate([(0, 0), (1, 0), (0, 1)], [5, 6, 7], Nearest())
    >>> float(surface((0.9, 0.2)))
    6.0
    """

    @abstractmethod
    def fit(
        self, sites: Sites, values: Array, gradients: Array | None
    ) -> Interpolant | Callable[[Array], Array]:
        """Fit checked data. Call `interpolate`, which does the checking, rather than this.

        Parameters
        ----------
        sites : Sites
        values : ndarray, shape (n,)
        gradients : ndarray, shape (n, d), or None

        Returns
        -------
        callable
            Takes queries of shape (m, d) to values of shape (m,). If it has a ``gradient``
            method, that is used; otherwise gradients come from central differences.
        """

    def _fit(self, sites: Sites, values: Array, gradients: Array | None) -> Interpolant:
        fitted = self.fit(sites, values, gradients)
        return fitted if isinstance(fitted, Interpolant) else PlainFunction(fitted, sites.box)
