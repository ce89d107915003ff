"""Split a figure into a small JSON skeleton and binary arrays that are named by their content."""

from hashlib import sha1
from typing import Any

import numpy as np

from surfacelab.arrays import Array


def pack(part: Any, arrays: dict[str, dict[str, Any]]) -> Any:
    """Return `part` with each numeric array replaced by its key in `arrays`."""
    if isinstance(part, dict):
        return {name: pack(inner, arrays) for name, inner in part.items()}
    if isinstance(part, list | tuple):
        return [pack(inner, arrays) for inner in part]
    if isinstance(part, np.ndarray) and part.ndim in (1, 2) and part.dtype.kind in "fiu":
        array = _narrowed(part)
        content = array.tobytes()
        label = f"{array.dtype}{array.shape}".encode()
        key = sha1(label + content, usedforsecurity=False).hexdigest()[:16]
        arrays[key] = {"dtype": array.dtype.name, "shape": array.shape, "bytes": content}
        return {"__array__": key}
    if isinstance(part, np.ndarray | np.generic):
        return pack(part.tolist(), arrays)
    return None if isinstance(part, float) and not np.isfinite(part) else part


def _narrowed(array: Array) -> Array:
    """Halve the bytes, unless that would show: map coordinates keep double precision."""
    finite = array[np.isfinite(array)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0, 0)
    largest = max(-low, high)
    if array.dtype.kind != "f" and largest < 2**31:
        return array.astype("<u2" if low >= 0 and high < 2**16 else "<i4")
    safe = largest == 0 or (1e-20 < largest < 1e30 and largest <= 100 * (high - low))
    return array.astype("<f4" if safe else "<f8")
