"""A drawing whose points one drags, adds, deletes and selects."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import traitlets
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.figures.still import as_image
from surfacelab.widgets.scripts import Retrying, packed, static
from surfacelab.widgets.sketch_still import sketch_svg
from surfacelab.widgets.still import Pictured


class Marks(NamedTuple):
    """The state of a `Sketch`. It is hashable, so that functions of it can be cached.

    Attributes
    ----------
    coordinates : tuple of (x, y)
    selected : int
        The index of the point that was touched last.

    Examples
    --------
    >>> marks = Marks.at([(0, 0), (1, 0.5)], selected=1)
    >>> marks.points[marks.selected]
    array([1. , 0.5])
    >>> marks in {Marks.at([(0, 0), (1, 0.5)], selected=1)}
    True
    """

    coordinates: tuple[tuple[float, ...], ...]
    selected: int = 0

    @classmethod
    def at(cls, points: ArrayLike, selected: int = 0) -> "Marks":
        """Make the state from an array of shape (n, 2)."""
        return cls(tuple(map(tuple, np.asarray(points, dtype=float).tolist())), selected)

    @property
    def points(self) -> Array:
        """The points as an array of shape (n, 2)."""
        return np.array(self.coordinates).reshape(-1, 2)


class Sketch(Pictured, Retrying):
    """Points to move by mouse, touch or keyboard, over shapes that the kernel draws.

    Parameters
    ----------
    points : array_like, shape (n, 2)
    bounds : ((x_low, x_high), (y_low, y_high))
        The region within which points can be moved.
    selected : int
        The point that is selected at first.
    fewest : int, optional
        Allow adding points, and deleting them down to this many.
    labels : sequence of str
        A name to write beside each point.
    names : pair of str
        The axis titles.
    title : str
    equal : bool
        Whether both axes have one scale.
    only_y : bool
        Whether points move up and down only.
    height : int
        In pixels. In a lab it takes the lab's.

    Attributes
    ----------
    value : Marks
    shapes : list
        Made by the functions in `surfacelab.widgets.shapes`.

    Examples
    --------
    >>> from surfacelab.widgets import Lab, View
    >>> def ruler(ends):
    ...     start, end = ends.points
    ...     return View(readout={"length": float(np.linalg.norm(end - start))})
    >>> lab = Lab(ruler, {"ends": Sketch([(0, 0), (1, 0)], bounds=[(0, 5), (0, 5)])})
    >>> lab.set(ends=Marks.at([(0, 0), (3, 4)])).view.readout  # as a drag would
    {'length': 5.0}
    """

    _esm = packed("sketch_drawing.js", "sketch.js")
    _css = static("sketch.css", "colab.css")
    _options = traitlets.Dict().tag(sync=True)
    shapes = traitlets.List().tag(sync=True)  # type: ignore[var-annotated]
    value = traitlets.Any(Marks(())).tag(
        sync=True,
        to_json=lambda marks, _: {
            "points": [list(point) for point in marks.coordinates],
            "selected": marks.selected,
        },
        from_json=lambda state, _: Marks.at(state["points"], state["selected"]),
    )

    def __init__(
        self,
        points: ArrayLike,
        bounds: Any = ((0, 1), (0, 1)),
        *,
        selected: int = 0,
        fewest: int | None = None,
        labels: Sequence[str] = (),
        names: Sequence[str] = ("x", "y"),
        title: str = "",
        equal: bool = True,
        only_y: bool = False,
        height: int = 360,
    ) -> None:
        options = {
            "bounds": np.asarray(bounds, dtype=float).tolist(),
            "fewest": fewest,
            "labels": list(labels),
            "names": list(names),
            "title": title,
            "equal": equal,
            "onlyY": only_y,
            "height": height,
        }
        options |= self._further_options()
        kind = "sl-map" if equal else "sl-graph"
        super().__init__(value=Marks.at(points, selected), _options=options, _dom_classes=[kind])
        self.on_msg(lambda *_: self._rest(self))

    def __repr__(self) -> str:
        return f"<Sketch: {len(self.value.coordinates)} points>"

    def _further_options(self) -> dict[str, Any]:
        """Let a subclass add to the options, which the front end reads only once."""
        return {}

    def _still_html(self, width: int, height: int | None = None) -> str:
        options, marks = self._options, self.value
        size = (width, height or options["height"] + 40)
        svg = sketch_svg(options, marks.points, marks.selected, self.shapes, size)
        return as_image(svg, options["title"] or "A sketch with points to drag")
