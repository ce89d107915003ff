"""Recognise a number, such as -9999, that stands for "no measurement"."""

import re

import numpy as np

from surfacelab.arrays import Array

_USUAL_CODE = re.compile(r"-9+(\.9+)?|9{4,}(\.9+)?|-999\.25|-8{3,}|-7{3,}|-?3276[78]|.*e\+[2-9]\d+")
_AT_EACH_END = 3  # distinct values that are tried, as a file may use several codes
_FEWEST_MEASUREMENTS = 3  # fewer have no range to stand apart from
_NEGATIVE_GAP = 0.02  # of the range: enough for a negative code among values that never are


def suspected_code(values: Array) -> float | None:
    """Return an extreme that is a customary code for "missing" and stands apart from the rest."""
    if not (_is_customary(values.min()) or _is_customary(values.max())):
        return None
    distinct = np.unique(values)
    extremes = [*distinct[:_AT_EACH_END], *distinct[-_AT_EACH_END:]]
    codes = [value for value in extremes if _is_customary(value)]
    measurements = values[~np.isin(values, codes)]
    if len(measurements) < _FEWEST_MEASUREMENTS:
        return None
    spread = np.ptp(measurements)
    for code in codes:
        gap = np.abs(measurements - code).min()
        alone_below_zero = code < 0 <= measurements.min()
        if gap > spread or (alone_below_zero and gap > _NEGATIVE_GAP * spread):
            return float(code)
    return None


def _is_customary(value: float) -> bool:
    return bool(_USUAL_CODE.fullmatch(f"{value:.10g}"))
