"""Arithmetic, comparisons and NumPy's functions on grids, node by node.

NumPy hands its functions to `__array_ufunc__` and `__array_function__` (NEP 13 and NEP 18), and the
operators call those functions.
"""

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError
from surfacelab.gridding.values import GridValues
from surfacelab.results.alignment import common_place, require_same_nodes
from surfacelab.results.formulas import formula

if TYPE_CHECKING:
    from surfacelab.results.grid import Grid

# These are there to find or to fill NaN, so they have an answer at a blank node.
_SEE_BLANKS = (np.isnan, np.isfinite, np.fmax, np.fmin, np.nan_to_num)
_BOOLEAN = (np.bitwise_and, np.bitwise_or, np.bitwise_xor, np.invert)  # for &, |, ^ and ~
_AS_A_WHOLE = {np.equal: False, np.not_equal: True}  # a grid is never a number
_NODE_BY_NODE = (np.where, np.clip, np.round, np.around, np.nan_to_num, np.isclose)


def _operator(function: np.ufunc) -> Callable[..., "Grid"]:
    def method(self: Any, *other: Any) -> Any:
        return function(self, *other) if all(map(_is_operand, other)) else NotImplemented

    return method


def _reflected(function: np.ufunc) -> Callable[..., "Grid"]:
    def method(self: Any, other: Any) -> Any:
        return function(other, self) if _is_operand(other) else NotImplemented

    return method


class Arithmetic(GridValues):
    """The operators of a `Grid`. Each makes a new grid, and so does ``+=``."""

    __add__ = _operator(np.add)
    __sub__ = _operator(np.subtract)
    __mul__ = _operator(np.multiply)
    __truediv__ = _operator(np.divide)
    __floordiv__ = _operator(np.floor_divide)
    __mod__ = _operator(np.remainder)
    __pow__ = _operator(np.power)
    __and__ = _operator(np.bitwise_and)
    __or__ = _operator(np.bitwise_or)
    __xor__ = _operator(np.bitwise_xor)

    __radd__ = _reflected(np.add)
    __rsub__ = _reflected(np.subtract)
    __rmul__ = _reflected(np.multiply)
    __rtruediv__ = _reflected(np.divide)
    __rfloordiv__ = _reflected(np.floor_divide)
    __rmod__ = _reflected(np.remainder)
    __rpow__ = _reflected(np.power)
    __rand__ = _reflected(np.bitwise_and)
    __ror__ = _reflected(np.bitwise_or)
    __rxor__ = _reflected(np.bitwise_xor)

    __neg__ = _operator(np.negative)
    __pos__ = _operator(np.positive)
    __abs__ = _operator(np.absolute)
    __invert__ = _operator(np.invert)

    __lt__ = _operator(np.less)
    __le__ = _operator(np.less_equal)
    __gt__ = _operator(np.greater)
    __ge__ = _operator(np.greater_equal)

    # A grid equals only itself, so that it can be a key or be sought in a list. With a number, the
    # comparison is node by node, but as a whole it is still unequal.

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> Any:
        return (
            _node_by_node(np.equal, (self, other), {}) if isinstance(other, Real) else self is other
        )

    def __ne__(self, other: object) -> Any:
        return (
            _node_by_node(np.not_equal, (self, other), {})
            if isinstance(other, Real)
            else self is not other
        )

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        if not all(map(_is_operand, operands)):
            return NotImplemented
        is_plain_call = method == "__call__" and ufunc.nout == 1 and ufunc.signature is None
        if is_plain_call and not {"out", "where"} & set(options):
            return _node_by_node(ufunc, operands, options)
        return _on_arrays(getattr(ufunc, method), operands, options)

    def __array_function__(self, function: Any, _: Any, operands: Any, options: Any) -> Any:
        lists_nodes = function is np.where and len(operands) == 1
        if function in _NODE_BY_NODE and not lists_nodes and options.get("out") is None:
            return _node_by_node(function, operands, options)
        return _on_arrays(function, operands, options)


def _is_operand(item: Any) -> bool:
    return isinstance(item, Real | list | tuple) or hasattr(item, "__array__")


def _node_by_node(function: Any, operands: Sequence[Any], options: dict[str, Any]) -> "Grid":
    """Apply a function to the values at each node, and return the results as a grid."""
    from surfacelab.results.grid import Condition, Grid  # which are built on this module

    grids = _grids_in([*operands, *options.values()])
    geographic, crs = common_place(grids)
    require_same_nodes(grids)
    first = grids[0]
    arrays = [_at_nodes(operand, first) for operand in operands]
    if function in _BOOLEAN:
        arrays = [np.not_equal(array, 0) for array in arrays]
    result = function(*arrays, **{key: _at_nodes(value, first) for key, value in options.items()})

    values = result.astype(float, copy=False)
    if any(values is grid.values for grid in grids):
        values = values.copy()
    if function is np.where:  # which brings along the blanks of what it chooses, and no others
        values[np.broadcast_to(np.isnan(arrays[0]), values.shape)] = np.nan
    elif function not in _SEE_BLANKS:
        for grid in grids:  # most functions keep NaN by themselves, but not x ** 0 or x > 0
            values[np.isnan(grid.values)] = np.nan

    names = (*first.names[:-1], formula(function.__name__, operands))
    footprint = reduce(operator.and_, (grid.footprint for grid in grids))
    parts = (first.axes, values, names, geographic, crs)
    if result.dtype == bool:
        as_a_whole = _AS_A_WHOLE.get(function) if len(grids) == 1 else None
        return Condition(*parts, footprint=footprint, as_a_whole=as_a_whole)
    return Grid(*parts, footprint=footprint)


def _at_nodes(operand: Any, grid: GridValues) -> Any:
    """Return a number as it is, and a grid or an array as an array that fits the grid's nodes."""
    if isinstance(operand, GridValues):
        return operand.values.astype(float, copy=False)
    if np.ndim(operand) == 0:
        return np.asarray(operand) if hasattr(operand, "dims") else operand
    if hasattr(operand, "dims") or hasattr(operand, "iloc"):
        raise DataError(
            f"The labels of a {type(operand).__name__} are not matched to a grid's nodes",
            remedy="work with the grid's to_xarray(), or give a bare array with x first",
        )
    array = np.asarray(operand)
    if np.ma.is_masked(operand):
        array = np.where(operand.mask, np.nan, array)
    shape = grid.values.shape
    sizes = zip(array.shape[::-1], shape[::-1], strict=False)
    if array.ndim > len(shape) or any(size not in (1, nodes) for size, nodes in sizes):
        raise DataError(
            f"An array of shape {array.shape} does not fit a grid of shape {shape}",
            remedy="give a number, or one for each node with x first",
        )
    return array


def _on_arrays(function: Any, operands: Sequence[Any], options: dict[str, Any]) -> Any:
    """Apply any other function, such as a mean, to the bare values."""
    grids = _grids_in([*operands, *options.values()])
    if len(grids) > 1:
        common_place(grids)
        require_same_nodes(grids)
    skips_blanks = function.__name__.startswith("nan")  # and so must see those of a condition

    def bare(item: Any) -> Any:
        if isinstance(item, GridValues):
            return item.values if skips_blanks else np.asarray(item)
        if isinstance(item, list | tuple) and _grids_in(item):
            return tuple(map(bare, item)) if isinstance(item, tuple) else list(map(bare, item))
        return item

    return function(*map(bare, operands), **{key: bare(value) for key, value in options.items()})


def _grids_in(items: Sequence[Any]) -> list[GridValues]:
    grids = []
    for item in items:
        if isinstance(item, GridValues):
            grids.append(item)
        elif isinstance(item, list | tuple):
            grids += _grids_in(item)
    return grids
