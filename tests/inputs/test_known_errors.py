"""`errors=`: what it gains, the forms that it takes, and what is refused."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import RBFInterpolator
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import Matern

import surfacelab as sl
from tests.support import rms

FRANKE = sl.datasets.franke(1)
QUERIES = 0.05 + 0.9 * sl.datasets.random_points(500, seed=9)


def mixed(count, seed=0):
    rng = np.random.default_rng(seed)
    points = rng.random((count, 2))
    errors = rng.choice([0.01, 0.3], count)
    return points, FRANKE(points) + errors * rng.normal(size=count), errors


POINTS, VALUES, ERRORS = mixed(60)


def test_data_of_mixed_quality_are_fitted_as_well_as_by_a_gaussian_process():
    points, values, errors = mixed(250)
    peer = GaussianProcessRegressor(1.0 * Matern(0.3, nu=2.5), alpha=errors**2).fit(points, values)
    best = rms(peer.predict(QUERIES) - FRANKE(QUERIES))
    for method, allowed in {"kriging": 1.3, "smooth": 2, "bspline": 2}.items():
        surface = sl.interpolate(points, values, method, errors=errors)
        assert rms(surface(QUERIES) - FRANKE(QUERIES)) < allowed * best, method
        again = sl.interpolate(points, values, surface.chosen, errors=errors)
        assert_allclose(again(QUERIES), surface(QUERIES), atol=1e-9)
    assert rms(sl.interpolate(points, values, "smooth")(QUERIES) - FRANKE(QUERIES)) > 4 * best


@pytest.mark.parametrize("method", ["smooth", "bspline"])
@pytest.mark.parametrize("layout", ["scattered", "on tracks", "by region"])
def test_errors_help_on_any_layout(method, layout):
    rng = np.random.default_rng(0)
    points, _, errors = mixed(1500)
    if layout == "on tracks":
        points[:, 1] = np.linspace(0, 1, 12).repeat(125)
    if layout == "by region":
        errors = np.where(points[:, 0] < 0.5, 0.005, 0.2)
    values = FRANKE(points) + errors * rng.normal(size=1500)
    near = QUERIES[QUERIES[:, 0] < 0.5]
    known, ignored = (sl.interpolate(points, values, method, errors=e) for e in (errors, None))
    assert rms(known(near) - FRANKE(near)) < 0.5 * rms(ignored(near) - FRANKE(near))
    assert rms(known(QUERIES) - FRANKE(QUERIES)) < 1.1 * rms(ignored(QUERIES) - FRANKE(QUERIES))


@pytest.mark.parametrize("with_errors", [False, True])
def test_a_given_smoothing_equals_scipys_over_all_the_rows(with_errors):
    site = np.r_[0:60, 0:20, 0:5]
    values = VALUES[site] + 0.1 * np.sin(np.arange(85))
    errors = (0.1 + POINTS[site, 0]) if with_errors else None
    surface = sl.interpolate(POINTS[site], values, sl.Polyharmonic(3, 2.0), errors=errors)
    smoothing = np.full(85, 2.0 * surface.sites.spacing**3)
    if with_errors:
        smoothing *= (errors / np.median(errors[:60])) ** 2
    peer = RBFInterpolator(POINTS[site], values, kernel="cubic", smoothing=smoothing)
    assert_allclose(surface(QUERIES), peer(QUERIES), atol=1e-8)


@pytest.mark.parametrize("method", ["kriging", "smooth", "bspline"])
@pytest.mark.parametrize("errors", [0, 1e-200, 1e90, np.r_[0, 0, ERRORS[2:]]], ids=range(4))
def test_extreme_errors_and_exact_data_give_a_surface(method, errors):
    for values in (POINTS @ [1, 2], 1e-60 * VALUES, np.zeros(60)):
        surface = sl.interpolate(POINTS, values, method, errors=errors)
        assert np.isfinite(surface.with_method(surface.chosen)(QUERIES)).all()


@pytest.mark.parametrize("method", ["kriging", "smooth", "bspline"])
@pytest.mark.parametrize("count", [100, pytest.param(700, marks=pytest.mark.slow)])
@pytest.mark.filterwarnings("ignore:.*far from its other values")
def test_a_huge_error_is_as_good_as_leaving_the_row_out(method, count):
    rng = np.random.default_rng(0)
    points = rng.random((count, 2))
    errors = rng.choice([0.01, 1e7], count, p=[0.6, 0.4])
    values = FRANKE(points) + np.minimum(errors, 1e5) * rng.normal(size=count)
    weighted = sl.interpolate(points, values, method, errors=errors)
    without = sl.interpolate(points[errors < 1], values[errors < 1], method)
    assert rms(weighted(QUERIES) - FRANKE(QUERIES)) < 1.4 * rms(without(QUERIES) - FRANKE(QUERIES))


def test_a_column_by_name_is_the_same_as_its_numbers(tmp_path):
    table = pd.DataFrame({"x": POINTS[:, 0], "sigma": ERRORS, "y": POINTS[:, 1], "z": VALUES})
    table.to_csv(path := tmp_path / "a.csv", index=False)
    expected = sl.interpolate(POINTS, VALUES, "smooth", errors=ERRORS)
    for data in (table, path, table.to_xarray().set_coords(["x", "y"]).drop_vars("index")):
        surface = sl.interpolate(data, "smooth", errors="sigma")
        assert_allclose(surface(QUERIES), expected(QUERIES), atol=1e-9)
        assert_allclose(surface.errors, ERRORS)


def test_labelled_errors_are_spread_as_the_values_are():
    table = pd.DataFrame({"x": POINTS[:, 0], "y": POINTS[:, 1], "sigma": ERRORS}).to_xarray()
    readings = table.sigma.copy(data=VALUES).expand_dims(day=4)
    surface = sl.interpolate((table.x, table.y), readings, "smooth", errors=table.sigma)
    assert_allclose(surface.errors, ERRORS / 2)


def test_other_values_keep_the_errors_unless_given_their_own():
    surface = sl.interpolate(POINTS, VALUES, "smooth", errors=ERRORS)
    assert_allclose(surface.with_values(2 * VALUES)(QUERIES), 2 * surface(QUERIES), atol=1e-9)
    assert_allclose(surface.with_values(VALUES, errors=0.5).errors, 0.5)
    with pytest.warns(sl.DataWarning, match="Left out 1 row"):
        assert_allclose(surface.with_values(np.r_[np.nan, VALUES[1:]]).errors, ERRORS[1:])


def test_a_row_whose_error_is_missing_is_left_out_and_the_callers_array_stays_its_own():
    errors = np.r_[np.nan, ERRORS[1:]]
    with pytest.warns(sl.DataWarning, match="Left out 1 row with NaN"):
        assert len(sl.interpolate(POINTS, VALUES, "smooth", errors=errors).points) == 59
    sl.interpolate(POINTS, VALUES, "smooth", errors=ERRORS)
    assert ERRORS.flags.writeable


@pytest.mark.parametrize(
    ("method", "errors", "words"),
    [
        (None, ERRORS, 'cannot weigh.*"kriging", "smooth" or "bspline"'),
        ("linear", 0.1, "cannot weigh"),
        ("smooth", -ERRORS, r"negative at index 0 \(-0.*59 other rows"),
        ("smooth", ERRORS[1:], r"60 points, but the errors have shape \(59,\)"),
        ("smooth", ERRORS * np.nan, "No row with a value has a known error"),
        ("smooth", 1e200, "too large"),
        ("smooth", "sigma", "not a table or a file"),
        ("smooth", [{}] * 60, "not a rectangular table"),
    ],
)
def test_bad_errors_get_a_sentence(method, errors, words):
    with pytest.raises(sl.DataError, match=words):
        sl.interpolate(POINTS, VALUES, method, errors=errors)


def test_a_subclass_with_a_fit_of_its_own_never_loses_the_errors_in_silence():
    class Mine(sl.Kriging):
        def fit(self, sites, values, gradients):
            return super().fit(sites, 2 * values, gradients)

    with pytest.raises(sl.DataError, match="cannot weigh"):
        sl.interpolate(POINTS, VALUES, Mine(), errors=ERRORS)
