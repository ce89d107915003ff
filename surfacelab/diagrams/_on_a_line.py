"""The schemes that need only distances, fitted along a line."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme
from surfacelab.geometry.sites import Sites


def fitted_curve(
    scheme: Scheme, x: Array, z: Array, slopes: Array | None = None
) -> Callable[[ArrayLike], Array]:
    """Return a scheme's curve through values, and perhaps slopes, at the sites x."""
    gradients = None if slopes is None else slopes[:, None]
    fitted = scheme._fit(Observations(Sites(x[:, None]), 1.0 * z, gradients))
    return lambda t: fitted.value(np.reshape(t, (-1, 1)).astype(float)).reshape(np.shape(t))
