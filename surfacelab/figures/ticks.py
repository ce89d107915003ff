"""Round numbers at which to label an axis."""

from typing import Any

import numpy as np

from surfacelab.arrays import Array

_FOOT = 0.25  # the share of an upright axis where its numbers would meet those of the x axis


def round_numbers(low: float, high: float, most: float, step: Any = None) -> Array:
    """List the multiples of 1, 2 or 5 times a power of ten that cut a range into few parts."""
    if not isinstance(step, int | float) or not (high - low) / 60 < step:
        rough = (high - low) / max(most, 2.5)
        choices = 10 ** np.floor(np.log10(rough)) * np.array([1, 2, 5, 10])
        step = choices[np.argmax(choices >= rough * (1 - 1e-9))]
    if not 0 < step < np.inf:
        return np.empty(0)
    return step * np.arange(np.ceil(low / step - 1e-6), np.floor(high / step + 1e-6) + 1)


def upright_ticks(foot: float, top: float, most: int) -> list[float]:
    """Return the numbers for a scene's z axis, from the bottom up, but for any near its foot."""
    if not 0 < abs(top - foot) < np.inf:
        return []
    lowest = foot + _FOOT * (top - foot)
    ticks = round_numbers(min(lowest, top), max(lowest, top), most)
    upwards = ticks if foot < top else ticks[::-1]
    return [float(f"{tick:z.14g}") for tick in upwards]  # through text, 3 × 0.1 is 0.3
