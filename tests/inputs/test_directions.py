"""Directions that wrap round north are noticed, and other values between 0 and 360 are not."""

import numpy as np
import pytest

import surfacelab as sl
from surfacelab.errors import collected_warnings
from surfacelab.inputs.checked import CheckedData


def said_of(name, field, count=80, seed=0):
    random = np.random.default_rng(seed)
    points = random.random((count, 2))
    values = field(*points.T, random.normal(size=count))
    with collected_warnings() as said:
        CheckedData(sl.Samples(points, values, ("x", "y", name)))
    return " ".join(said)


@pytest.mark.parametrize("count", [30, 5000])
@pytest.mark.parametrize("name", ["wind_dir", "Azimuth (°)", "z"])
@pytest.mark.parametrize(
    "field",
    [lambda x, y, e: (350 + 20 * x) % 360, lambda x, y, e: (320 + 80 * y + 5 * e) % 360],
    ids=["smooth", "noisy"],
)
def test_a_wrap_is_noticed_with_or_without_a_name(name, field, count):
    assert "wraps round north" in said_of(name, field, count)


@pytest.mark.parametrize(
    "field",
    [
        lambda x, y, e: np.degrees(np.arctan2(y - 0.5, x - 0.9)),
        lambda x, y, e: 45 * np.round((300 + 120 * x) / 45) % 360,
        lambda x, y, e: np.where(x == x.max(), 2, 340 + 19 * x),
    ],
    ids=["from -180", "points of the compass", "one site"],
)
def test_a_name_makes_less_evidence_enough(field):
    assert "sine and its cosine" in said_of("WindDirection", field, 3000)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("bearing", lambda x, y, e: 20 + 320 * x),
        ("height", lambda x, y, e: 360 * x),
        ("height", lambda x, y, e: 180 + 180 * np.sin(9 * x) * np.cos(9 * y)),
        ("noise", lambda x, y, e: 1e4 * e % 360),
        ("gold", lambda x, y, e: 355 * np.exp(e - e.max())),
    ],
)
def test_other_values_stay_silent(name, field, seed):
    assert "direction" not in said_of(name, field, seed=seed)


def test_the_remedy_works():
    points = sl.datasets.random_points(80)
    angles = np.radians((350 + 20 * points[:, 0]) % 360)
    sine, cosine = (sl.interpolate(points, f(angles))((0.5, 0.5)) for f in (np.sin, np.cos))
    assert np.degrees(np.arctan2(sine, cosine)) == pytest.approx(0, abs=0.01)


def test_other_values_are_checked_too():
    points = sl.datasets.random_points(80)
    with pytest.warns(sl.DataWarning, match="wraps round north"):
        sl.interpolate(points, points[:, 0]).with_values((350 + 20 * points[:, 0]) % 360)
