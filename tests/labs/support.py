"""Move a lab's controls, and see that it drew something."""

import ipywidgets
import numpy as np

from surfacelab.widgets import Marks, Sketch

PARTS = ("x", "y", "z, if 3-D", "value")


def settings(control):
    if isinstance(control, Sketch):
        points, (low, high) = control.value.points, np.transpose(control._options["bounds"])
        for index, corner in [
            (0, low),
            (len(points) - 1, high),
            (len(points) // 2, (low + 2 * high) / 3),
        ]:
            moved = points.copy()
            moved[index, control._options["onlyY"] :] = corner[control._options["onlyY"] :]
            yield Marks.at(moved, index)
    elif isinstance(control, ipywidgets.Checkbox):
        yield from (True, False)
    elif hasattr(control, "options"):
        # A column of one's own data cannot play two parts.
        yield from control._options_values if control.description not in PARTS else ()
    elif hasattr(control, "min"):
        yield from (control.min, control.max)


def assert_drawn(lab, where):
    assert lab.error is None, f"{where}: {lab.error!r}"
    assert lab.view.readout and lab.view.code, where
    assert lab.view.figures or lab.view.shapes, where
    for figure in lab.view.figures:
        drawn = [np.asarray(t.get("z", t.get("y")), dtype=float) for t in figure["data"]]
        assert any(np.isfinite(numbers).any() for numbers in drawn), f"{where}: an empty figure"
