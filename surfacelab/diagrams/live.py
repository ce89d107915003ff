"""A diagram in a live notebook: a `Sketch` whose points are the free ones."""

from contextlib import suppress
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.diagrams.diagram import Diagram
from surfacelab.errors import DataError, collected_warnings
from surfacelab.widgets.sketch import Sketch


class LiveDiagram(Sketch):
    """Redraws a diagram as its points move. Its coordinates are the page's pixels, with y up."""

    def __init__(self, diagram: Diagram) -> None:
        self._diagram, self._page = diagram, diagram._page
        (width, height), free = self._page.size, self._page.free.values()
        places = [self._to_sketch(np.array(point.at)) for point in free]
        super().__init__(places, ((0, width), (-height, 0)), height=height)
        self.observe(self._redraw, "value")
        self._redraw()

    def __repr__(self) -> str:
        return repr(self._diagram)

    def _further_options(self) -> dict[str, Any]:
        free = self._page.free.values()
        limits = [np.sort(self._to_sketch(point.box), axis=0).T.tolist() for point in free]
        return {"bare": self._page.description, "limits": limits}

    def _to_sketch(self, points: Array) -> Array:
        return (points * self._page.scale + self._page.shift) * (1, -1)

    def _redraw(self, _: Any = None) -> None:
        page = self._page
        points = ((self.value.points * (1, -1) - page.shift) / page.scale).round(9)
        # Where there is nothing to draw, as when two points meet, the last picture stays.
        with suppress(DataError, np.linalg.LinAlgError), collected_warnings():
            self._diagram._layers = page.layers(dict(zip(page.free, points, strict=True)))
            self.shapes = [{"kind": "page", "markup": page.markup(self._diagram._layers)}]

    def _repr_mimebundle_(self, **options: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        return data | self._diagram._pictures(), metadata

    def _still_html(self, width: int, height: int | None = None) -> str:
        return self._diagram._repr_html_()
