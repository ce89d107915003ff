import ipywidgets
import numpy as np
import plotly.graph_objects as go
import pytest

import surfacelab as sl
from surfacelab.widgets import Lab, Plot, View
from surfacelab.widgets.transport import pack

HOSTILE = "<img src=x onerror=alert(1)>"


def heights(z):
    return {"data": [{"type": "surface", "x": np.arange(80.0), "z": z}]}


def test_only_changed_arrays_are_sent_but_a_reload_gets_all():
    z = np.random.default_rng(0).random((80, 80))
    plot = Plot(heights(z))
    plot.figure = heights(2 * z)
    (sent,) = plot.get_state("_scene")["_scene"]["arrays"].values()
    assert len(sent["bytes"]) == 80 * 80 * 4
    assert len(plot.get_state()["_scene"]["arrays"]) == 2


@pytest.mark.parametrize(
    "array",
    [6e6 + np.arange(9) / 100, np.arange(9) * 1e-50, np.arange(9) * 1e50, np.arange(9) * 10**12],
)
def test_transport_loses_nothing_that_would_show(array):
    arrays = {}
    key = pack(array, arrays)["__array__"]
    sent = arrays[key]
    assert np.abs(np.frombuffer(sent["bytes"], sent["dtype"]) - array).max() <= 1e-5 * np.ptp(array)


def test_map_coordinates_are_shifted_for_webgl_and_the_axis_says_so():
    points = sl.datasets.whelan() * 10 + [500_000, 6_000_020]
    figure = sl.interpolate(points, sl.datasets.whelan()[:, 0]).plot()
    assert isinstance(figure, go.Figure)
    assert figure.layout.scene.yaxis.title.text == "y − 6000000"
    assert np.max(figure.data[0].y) == 30


def test_errors_and_warnings_show_inside_the_lab_as_text():
    def function(n):
        if n == 1:
            raise sl.DataError(HOSTILE)
        sl.interpolate([(0, 0), (1, 0), (0, 1), (1, 1)], [0, 1, 2, np.nan])
        return View(
            readout={HOSTILE: HOSTILE}, note=HOSTILE, tables=[sl.Table([HOSTILE], [[HOSTILE]])]
        )

    lab = Lab(function, {"n": ipywidgets.IntSlider(0)})
    assert "Left out 1 row" in lab._status.value
    assert "<img" not in lab._status.value + lab._tables.value
    lab.controls["n"].value = 1
    assert "sl-error" in lab._status.value
    assert "&lt;img" in lab._status.value
    lab.reset()
    assert lab.error is None


def test_a_preset_draws_once():
    calls = []
    sliders = {name: ipywidgets.IntSlider() for name in "ab"}
    Lab(lambda a, b: calls.append((a, b)) or View(), sliders).set(a=1, b=2)
    assert calls == [(0, 0), (1, 2)]
