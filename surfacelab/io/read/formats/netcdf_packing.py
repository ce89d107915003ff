"""Turn the numbers that a NetCDF variable stores into its values.

The NetCDF User's Guide sets the conventions, which are the same for every version of the format:

1. ``_Unsigned = "true"`` says that signed integers stand for unsigned ones.
2. A stored number is no value if it is the ``_FillValue`` (by default, that of its type) or a
   ``missing_value``, or if it lies beyond ``valid_range``, or ``valid_min`` and ``valid_max``.
3. Otherwise, value = stored × ``scale_factor`` + ``add_offset``.
"""

from typing import Any

import numpy as np

from surfacelab.arrays import Array

_TRUE = ("true", "True", b"true", b"True")  # SciPy gives text as bytes
# What the library puts where nothing was written, by type. Bytes have no number to spare.
_DEFAULT_FILL = {
    "i2": -32767,
    "u2": 65535,
    "i4": -2147483647,
    "u4": 4294967295,
    "i8": -9223372036854775806,
    "u8": 18446744073709551614,
    "f4": 9.969209968386869e36,
    "f8": 9.969209968386869e36,
}


def unpacked_values(variable: Any) -> Array:
    """Return the values of a variable of SciPy's or netCDF4's, with NaN for none."""
    stored = np.asarray(variable[:])
    default_fill = _DEFAULT_FILL.get(stored.dtype.str[1:])
    if stored.dtype.kind == "i" and getattr(variable, "_Unsigned", "") in _TRUE:
        stored = stored.view(stored.dtype.str.replace("i", "u"))

    def stated(name: str) -> list[Any]:
        return _as_stored(_numbers(variable, name), stored.dtype)

    fill = stated("_FillValue")
    if not fill and default_fill is not None:
        fill = [default_fill]
    is_gap = np.zeros(stored.shape, bool)
    for code in fill + stated("missing_value"):
        is_gap |= stored == code
    valid_range = stated("valid_range")
    has_range = len(valid_range) == 2
    for lowest in valid_range[:1] if has_range else stated("valid_min"):
        is_gap |= stored < lowest
    for highest in valid_range[1:] if has_range else stated("valid_max"):
        is_gap |= stored > highest

    values = stored.astype(float)
    values[is_gap] = np.nan
    for scale in _numbers(variable, "scale_factor")[:1]:
        values *= scale
    for offset in _numbers(variable, "add_offset")[:1]:
        values += offset
    return values


def _numbers(variable: Any, name: str) -> Array:
    """Return an attribute's numbers: none if it is absent, or is text."""
    numbers = np.atleast_1d(getattr(variable, name, []))
    return numbers if numbers.dtype.kind in "iuf" else np.empty(0)


def _as_stored(numbers: Array, kind: np.dtype) -> list[Any]:
    """Bring an attribute to the stored type. One that no stored number could equal is ignored."""
    with np.errstate(invalid="ignore", over="ignore"):
        converted = numbers.astype(kind)
    # A float may be rounded, and a signed integer stands for the unsigned one of the same bits.
    has_same_bits = numbers.dtype.kind == "i" and numbers.dtype.itemsize == kind.itemsize
    is_usable = kind.kind == "f" or has_same_bits or (converted == numbers).all()
    return list(converted) if is_usable else []
