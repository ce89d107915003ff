"""What the diagrams mark is true wherever their points are dragged, and their labels are clear."""

import re
from collections import Counter
from copy import copy
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import nbformat
import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.course.copying import shipped_lessons
from surfacelab.diagrams import lettering
from surfacelab.diagrams.diagram import diagram
from surfacelab.diagrams.live import LiveDiagram
from surfacelab.diagrams.page import WIDTH
from surfacelab.widgets import Marks
from tests.support import slow_if
from tools.photograph_diagrams import all_diagrams, dragged

DIAGRAMS = all_diagrams()
EACH = pytest.mark.parametrize(
    "make", DIAGRAMS.values(), ids=[f"{f.__module__[-8:]}-{name}" for name, f in DIAGRAMS.items()]
)
DRAGS = pytest.mark.parametrize("seeds", slow_if([range(4), range(4, 12)], range(4, 12)), ids=str)
LESSONS = [path for path in shipped_lessons() if path.name[:2].isdigit()]


@cache
def as_it_opens(make):
    return make()


@cache
def states(make, seeds):
    """The diagram as it opens, and after a drag for each seed."""
    if not as_it_opens(make)._page.free:
        return [as_it_opens(make)]
    return [as_it_opens(make), *(dragged(copy(as_it_opens(make)), seed) for seed in seeds)]


@DRAGS
@EACH
def test_what_it_marks_is_true(make, seeds):
    assert as_it_opens(make)._layers.claims
    for state in states(make, seeds):
        for words, left, right in state._layers.claims:
            left, right = (np.asarray(side, dtype=float) for side in (left, right))
            assert_allclose(left, right, rtol=1e-7, atol=1e-7, equal_nan=False, err_msg=words)


@pytest.mark.slow
@DRAGS
@EACH
def test_labels_are_apart_and_in_the_frame(make, seeds):
    for state in states(make, seeds):
        layers = state._layers
        placed, frame = layers.placed_labels(), layers.frame
        assert placed
        for (one, box), (other, other_box) in combinations(placed, 2):
            assert not box.meets(other_box), (one.words, other.words)
        for label, box in placed:
            assert frame.left <= box.left and box.right <= frame.right, label.words
            assert frame.top <= box.top and box.bottom <= frame.bottom, label.words


@EACH
def test_it_is_a_small_svg_with_a_caption_and_alternative_text(make):
    drawn = as_it_opens(make)
    root = ElementTree.fromstring(drawn.svg)
    assert len(root.findtext("{*}desc")) > 30 and len(drawn.svg) < 30_000
    assert lettering.width(drawn._page.caption, 13.5) < WIDTH and drawn._page.size[1] <= 430
    assert not re.search(r"[_^$]|\b(nan|inf)\b", "".join(root.find("{*}g").itertext()))


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [name for name, make in DIAGRAMS.items() if as_it_opens(make)._page.free]
)
def test_each_point_moves_the_numbers_and_no_place_breaks_it(name):
    drawn = DIAGRAMS[name]()
    start, live = drawn._layers.lines, LiveDiagram(drawn)
    assert start and drawn._layers.lines == start
    opening, limits = live.value.points, np.array(live._options["limits"])
    assert (limits[..., 0] <= opening + 1e-9).all() and (opening <= limits[..., 1] + 1e-9).all()
    for index, spans in enumerate(limits):
        seen = set()
        for x, y in np.ndindex(2, 2):  # the corners of its range
            points = opening.copy()
            points[index] = spans[0, x], spans[1, y]
            live.value = Marks.at(points)
            seen.add(tuple(drawn._layers.lines))
        assert len(seen) > 1


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: f"lesson{path.name[:2]}")
def test_a_lesson_shows_each_of_its_diagrams_and_stores_it_as_svg(path):
    own = [name for name, make in DIAGRAMS.items() if make.__module__.endswith(path.name[:2])]
    assert len(own) >= 3 * (path.name[:2] not in ("00", "14"))
    cells = {cell.source: cell for cell in nbformat.read(path, 4).cells}
    for name in own:
        stored = cells[f"sl.diagrams.{name}()"].outputs[0].data
        assert stored.keys() == {"image/svg+xml", "text/html", "text/plain"}


def test_there_are_enough_and_no_two_share_a_name():
    assert len(DIAGRAMS) >= 55 and max(Counter(sl.diagrams.__all__).values()) == 1
    assert sum(bool(make()._page.free) for make in DIAGRAMS.values()) >= 20


def test_marks_make_claims_that_can_fail_and_a_label_steps_off_a_line():
    @diagram("<b>&", (-1, 1), (-1, 1))
    def wrong(d):
        d.right_angle((1, 0), (0, 0), (1, 1))
        d.circle((0, 0), 0.9, through=[(1, 0)])
        d.line([(0, 0), (1, 0)])
        d.point((0, 0), "p_{12}", side="e")

    layers = wrong()._layers
    assert [np.isclose(left, right) for _, left, right in layers.claims] == [False, False]
    ((label, box),) = layers.placed_labels()
    assert not (box.top < label.at[1] < box.bottom and box.right > label.at[0])
    assert ElementTree.fromstring(wrong().svg).findtext("{*}title") == "<b>&"
