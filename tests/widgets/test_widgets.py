import sys
from types import SimpleNamespace

import ipywidgets
import numpy as np
import pytest

import surfacelab as sl
from surfacelab.widgets import Lab, Plot, Preset, View, still
from surfacelab.widgets.transport import pack
from tests.support import widgets_in, words_of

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


def test_errors_and_warnings_show_inside_the_lab_as_text():
    def function(n):
        if n == 1:
            raise sl.DataError(HOSTILE)
        sl.interpolate([(0, 0), (1, 0), (0, 1), (1, 1)], [0, 1, 2, np.nan])
        return View(
            readout={HOSTILE: HOSTILE}, note=HOSTILE, tables=[sl.Table([HOSTILE], [[HOSTILE]])]
        )

    lab = Lab(function, {"n": ipywidgets.IntSlider(0)})
    assert "Left out 1 row" in words_of(lab)
    assert "<img" not in words_of(lab)
    lab.controls["n"].value = 1
    assert "sl-message sl-error" in words_of(lab)
    assert "&lt;img" in words_of(lab)
    lab.reset()
    assert lab.error is None


def test_a_preset_draws_once():
    calls = []
    sliders = {name: ipywidgets.IntSlider() for name in "ab"}
    Lab(lambda a, b: calls.append((a, b)) or View(), sliders).set(a=1, b=2)
    assert calls == [(0, 0), (1, 2)]


def sliders(names):
    return {name: ipywidgets.IntSlider(description=name) for name in names}


def press(lab, label):
    (button,) = (w for w in widgets_in(lab) if getattr(w, "description", "").endswith(label))
    button.click() if hasattr(button, "click") else setattr(button, "value", not button.value)


def test_four_controls_are_in_front_and_an_idle_one_is_put_away():
    lab = Lab(lambda **values: View(unused=["b"] * values["a"]), sliders("abcdef"))

    def on_show():
        return "".join(w.description for w in widgets_in(lab) if hasattr(w, "readout"))

    assert on_show() == "abcd"
    press(lab, "More")
    assert on_show() == "abcdef"
    lab.set(a=1)
    assert on_show() == "acdef"


def test_a_notice_shows_as_text_while_its_preset_holds():
    presets = {"Up": Preset({"a": 3}, HOSTILE)}
    lab = Lab(lambda a, b: View(), sliders("ab"), prompt="Try it.", presets=presets)
    press(lab, "Up")
    assert "&lt;img" in words_of(lab.set(b=1)) and "Try it." not in words_of(lab)
    assert "Try it." in words_of(lab.set(a=2))


def test_a_misspelt_control_is_named_when_the_lab_is_built():
    with pytest.warns(sl.DataWarning, match="'Cusps'.*'powr'.*power"):
        lab = Lab(lambda power: View(), sliders(["power"]), presets={"Cusps": {"powr": 1}})
    press(lab, "Cusps")
    assert "powr" in words_of(lab)
    with pytest.raises(sl.DataError, match="powr"):
        Lab(lambda power: View(), sliders(["power"]), front=["powr"])


@pytest.mark.parametrize(
    ("on_click", "words"),
    [
        (lambda *_: 1 / 0, "ZeroDivisionError"),
        (lambda *_: {"b": 1}, "no control"),
        (lambda *_: {"a": "many"}, "cannot be set"),
    ],
)
def test_an_error_in_a_click_shows_in_the_lab(on_click, words):
    lab = Lab(lambda a: View([heights(np.eye(80))]), sliders("a"), on_click=on_click)
    lab._plots[0]._receive(None, {"kind": "click", "arguments": [0, 0]}, [])
    assert words in words_of(lab)


@pytest.mark.parametrize("unit", [1e-12, 1, 1e9])
def test_a_slider_that_only_rounds_its_value_causes_no_work(unit):
    seen = []
    slider = ipywidgets.FloatSlider(0.4 * unit, min=-unit, max=unit, step=0.1 * unit)
    Lab(lambda level: seen.append(level) or View(), {"level": slider})
    slider.value = 0.3999999999999999 * unit
    slider.value = 0.5 * unit
    assert seen == [0.4 * unit, 0.5 * unit]


def test_a_still_is_seen_from_where_the_camera_was_turned():
    points = sl.datasets.whelan()
    figure = sl.figures.relief(sl.interpolate(points, points[:, 0]), shape=10)
    camera = {"eye": {"x": -2, "y": 1, "z": 0.5}, "center": {"x": 0, "y": 0, "z": 0}}
    plot = Plot(figure)
    opening = plot._still_html(500)
    plot._camera = camera
    turned = plot._still_html(500)
    assert plot.figure["layout"]["scene"]["camera"] != camera
    figure["layout"]["scene"]["camera"] = camera
    assert opening != turned == Plot(figure)._still_html(500)


def test_code_is_not_shown_for_values_that_failed():
    lab = Lab(lambda n: View(code=f"print({1 / n})"), {"n": ipywidgets.IntSlider(1)})
    lab._stage.show_code.value = True
    assert "print(1.0)" in words_of(lab)
    assert "print" not in words_of(lab.set(n=0))
    assert "print(0.5)" in words_of(lab.set(n=2))


@pytest.mark.parametrize(("host", "count"), [("jupyterlab", 2), ("google.colab", 1)])
def test_a_still_follows_a_lab_except_in_colab(host, count, monkeypatch):
    outputs = []
    lab = Lab(View, {})
    monkeypatch.setitem(sys.modules, host, SimpleNamespace())
    monkeypatch.setattr(still, "get_ipython", lambda: SimpleNamespace(kernel=None))
    monkeypatch.setattr(still, "display", lambda data, **_: outputs.append(data))
    lab._ipython_display_()
    assert len(outputs) == count
    assert outputs[0]["application/vnd.jupyter.widget-view+json"]["model_id"] == lab.model_id
