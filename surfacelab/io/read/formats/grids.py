"""Read a grid's nodes as points: from .npz and NetCDF."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted
from surfacelab.io.optional import load_optional
from surfacelab.io.read.columns.names import named_axes
from surfacelab.io.read.columns.sheet import Column, Sheet


def nodes_of(axes: Sequence[Array], layers: Sequence[Array], names: Sequence[str]) -> Sheet:
    """List the nodes that have a value. ``layer[i, j]`` lies at ``axes[0][i], axes[1][j]``."""
    shape = tuple(map(len, axes))
    if len(axes) not in (2, 3) or any(layer.shape != shape for layer in layers):
        raise DataError(
            "The file's values do not lie on a grid of two or three axes; load it yourself, and "
            "pass the arrays to interpolate."
        )
    present = np.logical_or.reduce([~np.isnan(layer) for layer in layers])
    if not (count := int(np.count_nonzero(present))):
        raise DataError("No node of the grid has a value; choose another file.")
    spread = np.meshgrid(*axes, indexing="ij", copy=False)
    columns = [
        Column(name, part[present].astype(float, copy=False))
        for name, part in zip(names, [*spread, *layers], strict=True)
    ]
    notes = [f"Read a grid of {' × '.join(map(str, shape))} nodes."]
    if count < present.size:
        notes.append(f"Passed over {counted(present.size - count, 'node')} with no value.")
    lines = np.arange(count, dtype=np.int32)
    return Sheet(columns, True, lines, notes=notes, settled=len(layers) == 1, place="point")


@contextmanager
def refusing_damage(kind: str, remedy: str) -> Iterator[None]:
    """Give one sentence for a damaged file, which can fail in any layer of a library."""
    try:
        yield
    except (DataError, MemoryError):
        raise
    except Exception:
        raise DataError(f"The file is not a sound {kind}; {remedy}.") from None


def read_npz(stream: BinaryIO) -> Sheet:
    """Read the arrays that `Grid.save` writes."""
    stream.seek(0)
    with refusing_damage(".npz archive", "save it again"), np.load(stream) as arrays:
        if not {"x", "y", "values"} <= set(arrays):
            raise DataError(
                f"The archive holds {', '.join(map(repr, arrays))}, and not a grid's 'x', 'y' and "
                "'values'; load it with np.load, and pass the arrays to interpolate."
            )
        keys = [key for key in "xyz" if key in arrays]
        names = arrays["names"].tolist() if "names" in arrays else [*keys, "values"]
        axes = [arrays[key].astype(float) for key in keys]
        return nodes_of(axes, [arrays["values"].astype(float, copy=False)], [*map(str, names)])


def read_netcdf(stream: BinaryIO) -> Sheet:
    """Read the variables that lie on the most axes. An axis of one node does not count."""
    with refusing_damage("NetCDF file", "save it again"), _netcdf(stream) as file:
        found = file.variables
        axes = {name for name, v in found.items() if v.dimensions == (name,) and v.shape[0] > 1}
        spans = {
            name: long
            for name, v in found.items()
            if set(long := tuple(d for d, n in zip(v.dimensions, v.shape, strict=True) if n > 1))
            <= axes
        }
        span = max(spans.values(), key=len, default=())
        keys = [name for name in spans if spans[name] == span and len(span) > 1]
        order = list(range(len(span)))[::-1]  # x runs fastest, unless the file says otherwise
        marks = [
            _attribute(found[d], "axis") or _attribute(found[d], "standard_name") for d in span
        ]
        pair = named_axes(dict(enumerate(marks))) or named_axes(dict(enumerate(span)))
        order = pair + [i for i in order if i not in pair]
        layers = [_floats(found[key]).squeeze().transpose(order) for key in keys]
        used = [span[i] for i in order]
        names = [_attribute(found[key], "long_name") or key for key in (*used, *keys)]
        names = names if len(set(names)) == len(names) else [*used, *keys]
        return nodes_of([_floats(found[key]) for key in used], layers, names)


def _netcdf(stream: BinaryIO) -> Any:
    stream.seek(0)
    signature = stream.read(4)
    stream.seek(0)
    if signature in (b"CDF\x01", b"CDF\x02"):
        from scipy.io import netcdf_file

        return netcdf_file(stream, mmap=False, maskandscale=True)
    netcdf4 = load_optional("netCDF4", "Reading NetCDF-4")
    return netcdf4.Dataset("grid", memory=stream.read())


def _floats(variable: Any) -> Array:
    return np.ma.filled(variable[:].astype(float, copy=False), np.nan)


def _attribute(variable: Any, name: str) -> str:
    text = getattr(variable, name, "")
    return text.decode(errors="replace") if isinstance(text, bytes) else str(text)
