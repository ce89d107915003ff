"""What a lab shows depends on its controls and its open tab, and not on the moves that led there.

Set SURFACELAB_WALK to any word for other walks than the usual ones.
"""

import os

import pytest

import surfacelab as sl
from tests.browser.support import A_TEACHERS_OWN, as_lines, open_the_same
from tools.jupyter import Tab
from tools.walk import Walk, pictures, share_that_differs, shown

LABS = {name: f"make = sl.labs.{name}" for name in sl.labs.__all__} | {"own": A_TEACHERS_OWN}
CELLS = [
    "import surfacelab as sl",
    "",  # defines make()
    "walked = make(); walked",
    "make().set(**walked.values)",
]


@pytest.fixture(scope="module")
def laptop(browser, server):
    tab = Tab(browser, server, width=1366, height=768)
    yield tab.run_cells("walk.ipynb", CELLS[0], "", "", "")
    tab.close()
    server.stop_kernels()


@pytest.mark.parametrize("name", LABS)
def test_after_a_walk_a_lab_shows_what_a_new_one_would(laptop, name):
    laptop.errors.clear()
    laptop.run_cell(3, "")
    laptop.run_cell(1, LABS[name])
    laptop.run_cell(2, CELLS[2])
    walked = laptop.show(2)
    walk = Walk(walked, name + os.environ.get("SURFACELAB_WALK", ""), laptop.settle)
    walk.go()
    assert len(walk.moves) >= 20
    after_the_walk, its_pictures = shown(laptop.show(2)), pictures(walked)

    laptop.run_cell(3, CELLS[3])
    new = laptop.show(3)
    open_the_same(new, walked, laptop.settle)
    assert as_lines(after_the_walk) == as_lines(shown(laptop.show(3))), walk.moves
    for old_picture, new_picture in zip(its_pictures, pictures(new), strict=True):
        assert share_that_differs(old_picture, new_picture) < 0.002, walk.moves
    assert after_the_walk["panels"] and after_the_walk["readout"]
    assert (laptop.errors, laptop.outside) == ([], [])
