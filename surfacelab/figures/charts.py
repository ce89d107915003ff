"""Flat figures: curves, bars and maps."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.core.globe import ground_of
from surfacelab.errors import DataError
from surfacelab.figures.drawable import FittedSurface, dimension_of
from surfacelab.figures.frame import x_scale
from surfacelab.figures.relief import thinned
from surfacelab.figures.theme import SERIES, Figure, axis, flat, plain
from surfacelab.figures.traces import dots, heat, level_lines, line, span_of
from surfacelab.gridding.values import GridValues

_LONG_NUMBER = 1e5


def curves(
    series: Mapping[str, tuple[ArrayLike, ArrayLike]],
    names: Sequence[str] = ("x", "y"),
    title: str = "",
    *,
    log: str = "",
    points: Mapping[str, tuple[ArrayLike, ArrayLike]] | None = None,
) -> Figure:
    """Draw curves, and optionally sets of points, on two axes.

    Parameters
    ----------
    series, points : dict
        Each name in the legend, with its ``(x, y)`` arrays.
    names : pair of str
        The axis titles.
    title : str
    log : {"", "x", "y", "xy"}
        The axes that are logarithmic.

    Examples
    --------
    >>> h = np.array([0.4, 0.2, 0.1])
    >>> figure = curves({"linear": (h, h**2), "cubic": (h, h**4)}, ("spacing", "error"), log="xy")
    >>> [trace["name"] for trace in figure["data"]]
    ['linear', 'cubic']
    >>> figure["layout"]["yaxis"]["type"]
    'log'
    """
    color = cycle(SERIES)
    traces = [line(np.column_stack(xy), name, next(color), 2.5) for name, xy in series.items()]
    for trace in traces:
        trace["mode"] = "lines+markers" if len(trace["x"]) <= 15 else "lines"
    traces += [dots(np.column_stack(xy), n, next(color), 7) for n, xy in (points or {}).items()]
    x, y = (
        axis(name, log=True) | _log_ticks([t[letter] for t in traces])
        if letter in log
        else axis(name)
        for letter, name in zip("xy", names, strict=False)
    )
    return flat(traces, x, y, title)


def _log_ticks(arrays: list[Array]) -> dict[str, Any]:
    """Label whole numbers, where Plotly would write a bare 2 and 5 between the powers of ten."""
    numbers = np.concatenate([np.empty(0), *arrays])
    low, high = span_of(np.log10(numbers[numbers > 0]))
    if high - low > 2.5:
        return {"dtick": 1} if high - low < 9 else {}
    steps = np.outer(
        10 ** np.arange(np.floor(low), high + 1),
        [1, 2, 5] if high - low > 1 else [1, 1.5, 2, 3, 5, 7],
    )
    return {"tickvals": steps.ravel().tolist(), "tickformat": "~g"}


def bars(
    labels: Sequence[str],
    series: Mapping[str, ArrayLike],
    name: str = "",
    title: str = "",
    *,
    log: bool = False,
) -> Figure:
    """Draw a group of bars over each label.

    Parameters
    ----------
    labels : sequence of str
    series : dict
        Each name in the legend, with one height for each label.
    name, title : str
        Those of the vertical axis and of the figure.
    log : bool

    Examples
    --------
    >>> figure = bars(["linear", "cubic"], {"inside": [3, 1], "at the rim": [8, 5]}, "error")
    >>> [(group["name"], group["y"].tolist()) for group in figure["data"]]
    [('inside', [3, 1]), ('at the rim', [8, 5])]
    """
    traces = [
        {"type": "bar", "name": plain(key), "x": list(map(plain, labels)), "y": np.asarray(heights)}
        for key, heights in series.items()
    ]
    return flat(traces, axis("") | {"type": "category"}, axis(name, log=log), title)


def contour_map(
    grid: GridValues | FittedSurface,
    points: ArrayLike | None = None,
    title: str = "",
    *,
    span: tuple[float, float] | None = None,
    diverging: bool = False,
    contours: int = 12,
) -> Figure:
    """Draw a 2-D grid or surface from above.

    Parameters
    ----------
    grid : Grid or Surface
    points : array_like, shape (n, 2), optional
        Sites to mark. By default they are a surface's own.
    title : str
    span : (low, high), optional
        The range of the colours and the contours. By default it is that of the grid.
    diverging : bool
        Use two colours either side of zero, as suits errors.
    contours : int
        The number of contour intervals; 0 for none.

    Examples
    --------
    >>> import surfacelab as sl
    >>> figure = contour_map(sl.datasets.terrain_grid(), span=(200, 1100), contours=9)
    >>> colors, contours = figure["data"]
    >>> colors["zmin"], colors["zmax"]
    (200.0, 1100.0)
    >>> plot = sl.widgets.Plot(figure)  # which a notebook shows
    """
    if dimension_of(grid) != 2:
        raise DataError("A map needs two coordinates", remedy="for three, use isosurfaces")
    if not isinstance(grid, GridValues):
        if points is None:
            points = thinned(grid.points)
        grid = grid.grid(150)
    if span is None:
        span = span_of(grid.values, -grid.values) if diverging else span_of(grid.values)
    traces = [heat(grid, span, diverging=diverging)]
    if contours:
        levels = np.linspace(*span, contours + 1)[1:-1]
        shade = "rgba(0,0,0,0.3)" if diverging else "rgba(255,255,255,0.55)"
        traces.append(level_lines(grid, levels, color=shade))
    if points is not None:
        size = 6 if np.shape(points)[0] <= 400 else 2.5
        rim = {"color": "white", "width": size / 7}
        traces.append(dots(points, color="black", size=size, line=rim))
    x, y = (axis(grid.names[i], span_of(grid.axes[i], margin=0.02)) for i in range(2))
    # The long numbers of a map projection are few, and run along their axes.
    for style, angle in ((x, 0), (y, -90)):
        style |= {"showgrid": False, "zeroline": False}
        if np.abs(style["range"]).max() >= _LONG_NUMBER:
            style |= {"nticks": 4, "tickangle": angle}
    if not ground_of(grid).is_flat:
        y["scaleratio"] = 1 / x_scale(grid)
    ratio = x_scale(grid) * np.ptp(grid.axes[0]) / np.ptp(grid.axes[1])
    return flat(traces, x, y, title, equal=bool(1 / 5 < ratio < 5))
