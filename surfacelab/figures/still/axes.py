"""An axis: its range, and its ticks with their labels."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from surfacelab.arrays import Array
from surfacelab.figures.still.reading import numbers, words
from surfacelab.figures.ticks import round_numbers

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def extent(arrays: Iterable[Array], least: float = 1.0) -> tuple[float, float]:
    """Return the range of the finite numbers, widened by `least` each way if they are equal."""
    known = np.concatenate([np.empty(0), *(array[np.isfinite(array)] for array in arrays)])
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
    pad = max(least, 1e-6 * abs(high)) if high - low <= 1e-14 * abs(high) else 0
    return low - pad, high + pad


def _power(value: float, digits: int) -> str:
    mantissa, exponent = f"{value:.{digits}e}".split("e")
    factor = f"{float(mantissa):.15g}×"
    return {"1×": "", "-1×": "-"}.get(factor, factor) + "10" + str(int(exponent)).translate(_RAISED)


def _label(value: float, largest: float, digits: int) -> str:
    """Write a number in full, unless the largest on its axis is tiny or huge."""
    if value and not 1e-4 <= largest < 1e8:
        return _power(value, digits - 1).replace("-", "−")
    full = np.format_float_positional(value + 0.0, digits, fractional=False, trim="-")
    return full.replace("-", "−")


@dataclass(frozen=True)
class Axis:
    """A range from `start` to `end`, which on a logarithmic axis are exponents, as in Plotly."""

    style: dict[str, Any]
    start: float
    end: float

    @classmethod
    def around(cls, style: dict[str, Any], data: list[Array], margin: float = 0.0) -> Self:
        """Take the range that the style gives, or else one that holds the data."""
        low, high = extent(map(cls(style, 0, 1).share, data))
        ends = np.array([low - margin * (high - low), high + margin * (high - low)])
        if style.get("rangemode") == "tozero" and style.get("type") != "log":
            ends = np.array([ends[0] if low < 0 else 0, ends[1] if high > 0 else 0])
        if style.get("autorange") == "reversed":
            ends = ends[::-1]
        elif "range" in style and style.get("autorange") is not True:
            given = numbers(style["range"])
            given = np.where(np.isnan(given), ends, given)
            ends = given if given[0] != given[1] else given + np.array([-1, 1])
        return cls(style, *ends.tolist())

    @property
    def log(self) -> bool:
        return self.style.get("type") == "log"

    @property
    def visible(self) -> bool:
        return bool(self.style.get("visible", True))

    def share(self, values: Array) -> Array:
        """Say how far along the axis values lie, where its ends are 0 and 1."""
        if self.log:
            values = np.log10(np.where(values > 0, values, np.nan))
        return (values - self.start) / (self.end - self.start)

    def ticks(self, most: float) -> list[tuple[float, str]]:
        """List each tick's share and label, with about `most` intervals at most."""
        most = min(most, self.style.get("nticks") or most)
        if "tickvals" in self.style:
            values = numbers(self.style["tickvals"])
            labels = [words(label) for label in self.style.get("ticktext", [])]
            labels += [_label(v, abs(v), 6) if v == v else "" for v in values[len(labels) :]]
        else:
            values, labels = self._automatic(most)
        if not self.style.get("showticklabels", True):
            labels = [""] * len(values)
        pairs = zip(self.share(values).tolist(), labels, strict=False)
        return [pair for pair in pairs if self.visible and -1e-6 <= pair[0] <= 1 + 1e-6]

    def _automatic(self, most: float) -> tuple[Array, list[str]]:
        low, high = sorted((self.start, self.end))
        step = self.style.get("dtick")
        if self.log and (high - low > 2.5 or step == 1):
            powers = round_numbers(low, high, min(most, high - low), step).round()
            return 10**powers, ["10" + str(int(n)).translate(_RAISED) if n else "1" for n in powers]
        if self.log and high - low > 0.8:
            values = np.outer(10 ** np.arange(np.floor(low), high + 1), [1, 2, 5]).ravel()
        elif self.log:
            values = round_numbers(10**low, 10**high, most)
        else:
            values = round_numbers(low, high, most, step)
        largest = np.abs(values).max(initial=0)
        return values, [_label(value, largest, 14) for value in values]
