"""Notice values that are directions. Between 359° and 1°, a fit would pass through south."""

import numpy as np

from surfacelab.arrays import Array, some_rows
from surfacelab.errors import warn

_TURN = 360.0
_HALF_TURN = 180.0
_SITES_COMPARED = 400
_NEIGHBORS = 4  # of each
# With no name to go by, values must come this close to both 0° and 360°, and neighbours must
# differ this much less round the circle than along the line, in the mean square. For values at
# random the ratio is 1/2.
_NEAR_NORTH = 15.0
_SMOOTHER_ON_A_CIRCLE = 0.1


def report_wrapping(points: Array, values: Array, name: str) -> None:
    """Warn if the values are degrees that jump by a whole turn between neighbouring sites."""
    low = values.min()
    high = values.max()
    if high - low <= _HALF_TURN or low < -_HALF_TURN or high > _TURN:
        return
    from surfacelab.io.read.columns.names import names_a_direction  # arrays seldom need the reader

    is_named = names_a_direction(name)
    if not is_named and not (0 <= low < _NEAR_NORTH and high > _TURN - _NEAR_NORTH):
        return

    along_line = _differences(points, values)
    round_circle = np.minimum(along_line, np.abs(_TURN - along_line))
    jumps = along_line.max() > _HALF_TURN
    is_smoother = (round_circle**2).sum() < _SMOOTHER_ON_A_CIRCLE * (along_line**2).sum()
    if jumps and (is_named or is_smoother):
        warn(
            f"{name} looks like a direction in degrees that wraps round "
            f"{'north' if low >= 0 else 'at 180°'}, where a fit will point the opposite way",
            remedy="if it is, fit its sine and its cosine, and join the two with arctan2",
        )


def _differences(points: Array, values: Array) -> Array:
    """Return how much the value at each of some sites differs from those at its neighbours."""
    # The extremes join the sample, so that a small part beyond north is not missed.
    extremes = [values.argmin(), values.argmax()]
    rows = np.union1d(some_rows(np.arange(len(values)), _SITES_COMPARED), extremes)
    distances = np.linalg.norm(points[rows, None] - points[rows], axis=-1)
    neighbors = rows[distances.argsort(axis=1)[:, 1 : 1 + _NEIGHBORS]]
    return np.abs(values[rows, None] - values[neighbors])
