"""A likely mistake earns one warning that names it, and honest data earn none."""

import numpy as np
import pytest

import surfacelab as sl
from surfacelab.datasets import franke, random_points
from surfacelab.errors import collected_warnings

UNIT = random_points(300)
MAP, HEIGHTS = UNIT * 800 + (612_000, 4_530_000), franke(1)(UNIT)


def said(action, *arguments, **options):
    with collected_warnings() as messages:
        action(*arguments, **options)
    return messages


def spoilt(rows, new, at=17):
    rows = rows.copy()
    rows[at] = new
    return rows


@pytest.mark.parametrize("method", [sl.Polyharmonic(), sl.Linear(), sl.Shepard()])
@pytest.mark.parametrize("site", [(0, 0), MAP[17, ::-1], MAP[17] * (10, 1), (-9999, MAP[17, 1])])
@pytest.mark.parametrize("count", [20, 300])
def test_a_stray_site_is_named_and_kept(site, method, count):
    points, values = spoilt(MAP, site)[:count], HEIGHTS[:count]
    with pytest.warns(sl.DataWarning, match="index 17 is far") as caught:
        assert len(sl.interpolate(points, values, method).points) == count
    assert len(caught) == 1


def test_strays_are_counted_by_the_callers_rows_and_in_any_units():
    (_, message) = said(sl.interpolate, spoilt(MAP, 0, slice(40, 60)), spoilt(0 * HEIGHTS, np.nan))
    assert "index 40 and 19 other rows" in message
    casts = random_points(200, dimension=3) * (2, 2, 500) + (-120, 33, 0)
    (message,) = said(sl.estimate_derivatives, spoilt(casts, (0, 0, 20)), casts[:, 2], rescale=True)
    assert "index 17" in message


@pytest.mark.parametrize("site", [(1e30, 1e30), (MAP[17, 0], -1e20)])
def test_a_site_that_would_merge_the_others_is_refused_by_name(site):
    with pytest.raises(sl.DataError, match=r"index 17.*NaN"):
        sl.interpolate(spoilt(MAP, site), HEIGHTS)


@pytest.mark.parametrize("code", [-9999, -999.25, 99999, -32768, 1e30])
def test_a_code_for_missing_is_named_once(code, tmp_path):
    values = spoilt(HEIGHTS, code)
    for fit in (
        lambda: sl.interpolate(MAP, values),
        lambda: sl.interpolate(MAP, HEIGHTS).with_values(values),
    ):
        (message,) = said(fit)
        assert "index 17" in message
    np.savetxt(tmp_path / "survey.xyz", np.column_stack([MAP, values]))
    (message,) = said(lambda: sl.interpolate(sl.read_samples(tmp_path / "survey.xyz")))
    assert "missing=" in message


@pytest.mark.parametrize("ratio", [10, 30, 60])
@pytest.mark.parametrize("dimension", [2, 3])
def test_the_data_tell_mixed_units_from_a_corridor(ratio, dimension):
    unit = random_points(1500, dimension=dimension)
    long = unit * (ratio, 1, 1)[:dimension]
    (message,) = said(sl.interpolate, long, np.sin(4 * unit).prod(axis=1), sl.Shepard())
    assert "rescale=True" in message
    assert not said(sl.interpolate, long, np.sin(2 * long).prod(axis=1), sl.Shepard())


HONEST = {
    "two areas": (np.r_[MAP, MAP[:40] + 9e4], np.r_[HEIGHTS, HEIGHTS[:40]]),
    "skewed assays": (MAP, np.random.default_rng(0).lognormal(0, 3, 300)),
    "a thinning fringe": (np.random.default_rng(0).standard_t(3, (300, 2)), HEIGHTS),
    "a noisy corridor": (UNIT * (80, 1), np.random.default_rng(0).normal(size=300)),
    "a track and a tie point": (np.r_[UNIT * (1, 0.01), [(0.5, 0.6)]], np.r_[UNIT[:, 0], 0]),
}


@pytest.mark.parametrize("name", HONEST)
def test_honest_data_are_not_accused(name):
    assert not said(sl.interpolate, *HONEST[name], sl.Linear())


@pytest.mark.parametrize(
    ("method", "advised", "not_advised"),
    [
        (sl.AkimaQuintic(), "default method", "smoothing"),
        (sl.Polyharmonic(5), 'smoothing="auto"', "default"),
        (sl.Polyharmonic(5, 1e-9), "order=1", "smoothing"),
    ],
)
def test_overshoot_earns_advice_that_is_not_yet_taken(method, advised, not_advised):
    points, values = np.r_[UNIT[:80], UNIT[:1] + 1e-4], np.r_[HEIGHTS[:80], HEIGHTS[0] + 0.5]
    (message,) = said(sl.interpolate(points, values, method).grid, 60)
    assert advised in message and not_advised not in message


@pytest.mark.parametrize(
    ("x", "y", "differ"),
    [
        ("x", "y", False),
        ("chainage (m)", "offset_metres", False),
        ("x_km", "depth", False),
        ("lon", "Latitude", False),
        ("distance [m]", "height [km]", True),
        ("depth", "Latitude", True),
        ("time", "depth", True),
    ],
)
def test_a_long_thin_survey_is_accused_of_mixed_units_only_by_its_names(x, y, differ):
    river = sl.Samples(UNIT * (5000, 40), HEIGHTS, (x, y, "value"))
    (message,) = said(sl.interpolate, river, "linear")
    assert "rescale=True" in message and ("units" in message) == differ


def test_degrees_that_were_turned_to_metres_are_not_accused_of_mixed_units():
    unit = random_points(300, dimension=3)
    casts = sl.Samples(unit * (2, 2, 500), np.sin(4 * unit[:, 2]), ("lon", "lat", "depth", "t"))
    (flat,) = said(sl.interpolate, casts, "nearest", geographic=True)
    assert "rescale=True" in flat and "units" not in flat
