import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.labs.own_data.methods import PARAMETERS
from surfacelab.labs.own_data.source import DRAFT_POINTS
from tests.labs.own_data.support import PERMISSION, upload
from tests.labs.support import assert_drawn, settings
from tests.support import slow_if, widgets_in, words_of


@pytest.fixture
def casts(tmp_path):
    """Ocean casts: degrees across, metres down, two measurements, a gap and a repeat."""
    stations = np.repeat(sl.datasets.random_points(12), 8, axis=0)
    depth = np.tile(np.linspace(0, 400, 8), 12)
    temperature = 20 - depth / 40 + np.sin(3 * stations[:, 0])
    table = np.column_stack([stations, depth, temperature, 30 + depth / 99])
    table[5, 3] = -9999
    path = tmp_path / "casts.csv"
    np.savetxt(path, [*table, table[0]], delimiter=",", header="lon,lat,depth,temp,salt")
    return path


def test_a_3d_file_is_guessed_reported_and_reproduced_by_its_code(casts):
    lab = sl.explore(casts, missing=-9999)
    assert lab.values["rescale"] and "guess" in words_of(lab) and "line 7" in words_of(lab)
    assert [lab.view.readout[key] for key in ("rows", "left out", "merged")] == ["97", "1", "1"]
    namespace = {}
    with pytest.warns(sl.DataWarning):
        exec(lab.set(order=3).view.code, namespace)
        assert_allclose(namespace["surface"].grid(6).values, lab.surface.grid(6).values)
    assert namespace["surface"].names == ("lon", "lat", "depth", "temp")


@pytest.mark.parametrize("z", slow_if([2, -1], 2), ids=["3-D", "2-D"])
def test_every_method_with_each_of_its_controls(casts, z):
    lab = sl.explore(casts, missing=-9999).set(z=z)
    for method in lab.controls["method"].options:
        assert_drawn(lab.set(method=method), method)
        shown = {*PARAMETERS, "levels", "cut", "slope"} - {*lab.view.unused}
        for name in sorted(shown - {*["levels", "cut", "slope"] * (method != "Shepard")}):
            start = lab.values[name]
            for value in settings(lab.controls[name]):
                assert_drawn(lab.set(**{name: value}), f"{method}, {name}={value}")
            lab.set(**{name: start})


def test_a_bad_file_or_column_gets_a_sentence_and_the_data_stay(casts, monkeypatch):
    monkeypatch.setattr(PERMISSION, lambda: True)
    lab = sl.explore()
    for load in (lambda: lab._open("absent.csv"), lambda: upload(lab, "big.csv", b"", size=10**10)):
        load()
        assert isinstance(lab.error, sl.DataError) and len(lab.surface.points) == 1500
    upload(lab, "casts.csv", casts.read_bytes())
    assert "twice" in str(lab.set(y=0).error)
    lab.reset()
    assert lab.error is None and lab.view.readout["file"] == "casts.csv"


def test_large_data_are_fitted_in_full_only_at_rest(monkeypatch):
    points, sizes, fit = sl.datasets.random_points(6000), [], sl.Polyharmonic.fit_observations
    lab = sl.explore(points, points[:, 0] ** 2)
    monkeypatch.setattr(
        sl.Polyharmonic, "fit_observations", lambda *a: sizes.append(len(a[1].sites)) or fit(*a)
    )
    lab.controls["slope"].value = True
    lab.controls["order"].value = 2
    assert sizes == [DRAFT_POINTS]
    lab._plots[0]._receive(None, {"kind": "refine"}, [])
    assert sizes == [DRAFT_POINTS, 6000]


@pytest.mark.parametrize("permitted", [True, False])
def test_only_who_can_run_code_can_open_a_path_on_the_server(casts, monkeypatch, permitted):
    monkeypatch.setattr(PERMISSION, lambda: permitted)
    lab = sl.explore()
    lab._stage.more.value = True
    assert any("a path" in getattr(w, "placeholder", "") for w in widgets_in(lab)) == permitted
    lab._open(str(casts))
    assert ("casts.csv" in words_of(lab)) == permitted


def test_menus_take_their_labels_and_arrays_take_a_missing_code():
    points = sl.datasets.whelan()
    values = np.append(-9999, points[1:, 0])
    lab = sl.explore(points, values, missing=-9999).set(x="y", y="x")
    assert lab.view.readout["left out"] == "1"
    with pytest.warns(sl.DataWarning):
        exec(lab.view.code, namespace := {"points": points, "values": values})
    assert namespace["surface"].values.min() >= 0 and namespace["surface"].names[0] == "y"
    with pytest.raises(sl.DataError, match="choose from Polyharmonic"):
        lab.set(method="kriging")
