import numpy as np
import pytest

from surfacelab.figures.theme import RED
from surfacelab.widgets import Sketch, shapes
from tests.figures.still.support import (
    GREEN,
    HOSTILE,
    PINK,
    assert_only_text,
    every,
    images_in,
    label_at,
    spots,
    svg_of,
)


def still_of(sketch):
    return svg_of(images_in(sketch._still_html(500))[0])


@pytest.mark.parametrize("selected", [0, 1])
def test_a_sketch_marks_the_selected_point(selected):
    points = [(2, 120), (8, 180)]
    root = still_of(Sketch(points, ((0, 10), (100, 200)), selected=selected, equal=False))
    (chosen,) = (circle for circle in every(root, "circle") if circle.get("fill") == RED)
    x, y = map(str, points[selected])
    assert len(every(root, "circle")) == 2
    assert float(chosen.get("cx")) == pytest.approx(label_at(root, x)[0], abs=0.1)
    assert float(chosen.get("cy")) == pytest.approx(label_at(root, y)[1], abs=0.1)


def test_the_shapes_of_a_sketch_lie_under_its_points():
    sketch = Sketch([(0.2, 0.3), (0.9, 0.6)])
    sketch.shapes = [
        shapes.lines(sketch.value.points, PINK),
        shapes.dots(sketch.value.points, GREEN),
    ]
    root = still_of(sketch)
    centres = [[float(circle.get(key)) for key in ("cx", "cy")] for circle in every(root, "circle")]
    np.testing.assert_allclose([spots(root), spots(root, GREEN)], [centres] * 2, atol=0.1)


def test_hostile_words_in_a_sketch_stay_text():
    words = HOSTILE + "\x00\uffff"
    sketch = Sketch([(0, 0)], labels=[words], names=(words, words), title=words)
    sketch.shapes = [shapes.text((0.5, 0.5), words), shapes.dots([], label=words)]
    assert_only_text(still_of(sketch), 6)
