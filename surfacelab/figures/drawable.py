"""What a figure needs of a surface. `Surface.plot` calls the figures, so they cannot import it."""

from collections.abc import Mapping
from typing import Any, Protocol

from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.core.scheme import Scheme
from surfacelab.geometry.sites import Sites
from surfacelab.gridding.values import GridValues


class FittedSurface(Protocol):
    """The parts of a `Surface` that are drawn."""

    points: Array
    values: Array
    errors: Array | None
    covariates: Mapping[str, Array]
    names: tuple[str, ...]
    dimension: int
    geographic: bool
    method: Scheme
    chosen: Scheme

    @property
    def sites(self) -> Sites: ...

    @property
    def site_of_row(self) -> Array: ...

    def __call__(self, *queries: ArrayLike) -> Array: ...

    def grid(
        self, shape: Any = None, *, max_distance: Any = None, outline: Any = None
    ) -> GridValues: ...


def dimension_of(source: FittedSurface | GridValues) -> int:
    """Return the number of coordinates of a surface or a grid."""
    return source.values.ndim if isinstance(source, GridValues) else source.dimension
