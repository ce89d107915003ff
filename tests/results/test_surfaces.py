"""Several values at once. Each must be the surface that a fit to it alone gives."""

import pickle

import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import LinearNDInterpolator

import surfacelab as sl
from tests.support import SCHEMES, each

POINTS = sl.datasets.halton_points(50)
QUERIES = 1.3 * sl.datasets.random_points(40) - 0.15
TRACKS = np.c_[np.tile(np.linspace(0, 1, 90), 6), np.linspace(0, 1, 6).repeat(90)]


def columns_at(points, count=3):
    waves = np.sin(points @ np.random.default_rng(0).normal(0, 3, (points.shape[1], count)))
    waves[:, 0] = points[:, 0] > 0.5  # a cliff, which calls for other choices
    return waves


VALUES = columns_at(POINTS)
TABLE = pd.DataFrame(np.c_[POINTS, VALUES], columns=[*"xyuvw"])
UVW = ["x", "y", ["u", "v", "w"]]


def assert_each_is_its_own_fit(points, values, method, queries=QUERIES, **options):
    several = sl.interpolate(points, values, method, **options)
    found, grids = several(queries), several.grid(7)
    for position, column in enumerate(values.T):
        own = sl.interpolate(points, column, method, **options)
        for together in (found[:, position], several[position](queries)):
            assert_allclose(together, own(queries), atol=1e-7)
        assert_allclose(grids[position].values, own.grid(7).values, atol=1e-7)
        assert several[position].chosen == own.chosen
    assert_allclose(several.gradient(queries)[:, -1], own.gradient(queries), atol=1e-6)
    assert_allclose(pickle.loads(pickle.dumps(several))(queries), found, atol=1e-12)


@pytest.mark.filterwarnings("ignore:.*The surface runs from")
@each(
    "method",
    [
        *SCHEMES,
        *(maker(extrapolate=True) for maker in (sl.Linear, sl.Mann, sl.NaturalNeighbor)),
        sl.CloughTocher(sl.LeastSquares(2, basis="chebyshev"), "farin", extrapolate=True),
        sl.AkimaQuintic(sl.ConvexCombination("surface-angle"), extrapolate=True),
        sl.Polyharmonic(3, 0.5),
    ],
)
def test_each_value_gets_the_surface_of_a_fit_to_it_alone(method):
    assert_each_is_its_own_fit(POINTS, VALUES, method, np.r_[QUERIES, POINTS[:3]])


@pytest.mark.parametrize("order", [1, 2, 3, 5])
def test_so_do_splines_across_gaps(order):
    assert_each_is_its_own_fit(
        TRACKS, columns_at(TRACKS, 11)[:, ::-1][:, -4:], sl.Polyharmonic(order)
    )


@each("method", [sl.Linear(), sl.Linear(extrapolate=True), sl.Polyharmonic(3)])
def test_so_do_values_in_space(method):
    points = sl.datasets.random_points(210, dimension=3)
    assert_each_is_its_own_fit(points, columns_at(points, 2), method, np.c_[QUERIES, QUERIES[:, 0]])


def test_so_do_many_values_with_limits_on_the_globe():
    points = sl.datasets.random_points(250) * (360, 160) - (180, 80)
    values = columns_at(np.cos(np.radians(points)), 10).clip(0, 1)
    options = {"geographic": True, "limits": (0, 1)}
    assert_each_is_its_own_fit(points, values, sl.Polyharmonic(2), QUERIES * 70, **options)


def test_they_are_called_as_in_scipy():
    several = sl.interpolate(POINTS, VALUES, "linear")
    peer = LinearNDInterpolator(POINTS, VALUES)
    X, Y = np.meshgrid(np.linspace(0, 1, 5), np.linspace(0, 1, 4))
    for queries in [(QUERIES,), (X, Y), ((X, Y),), (0.5, 0.5), (np.empty((0, 2)),), (9, 9)]:
        assert several(*queries).shape == peer(*queries).shape
        assert_allclose(several(*queries), peer(*queries), atol=1e-12)
    assert sl.interpolate((X, Y), np.stack([X, Y], axis=-1))((0.3, 0.6)) == pytest.approx(
        [0.3, 0.6]
    )
    assert isinstance(sl.interpolate(POINTS, VALUES[:, :1]), sl.Surface)
    assert sl.interpolate(TABLE, columns=["x", "y", ["u"]])(QUERIES).shape == (40, 1)


def test_the_values_may_come_in_any_form_and_are_found_by_name(tmp_path):
    TABLE.to_csv(path := tmp_path / "flow.csv", index=False)
    expected = sl.interpolate(POINTS, VALUES, "linear")
    for several in (
        sl.interpolate(TABLE, "linear", columns=UVW),
        sl.interpolate(path, "linear", columns=[0, 1, range(2, 5)]),
        sl.interpolate(TABLE.to_xarray(), "linear", columns=UVW),
        sl.interpolate(POINTS, TABLE[[*"uvw"]], "linear"),
        sl.interpolate(tuple(POINTS.T), [TABLE.u, TABLE.v, TABLE.w], "linear"),
        sl.interpolate(POINTS, dict(zip("uvw", VALUES.T, strict=True)), "linear"),
    ):
        assert several.names == (*"xyuvw",) and len(several) == 3 and "v" in several
        assert_allclose(several(QUERIES), expected(QUERIES), atol=1e-12)
        assert several["v"] is several[1] is list(several)[-2]
    assert expected.names[2:] == ("value_0", "value_1", "value_2")


def test_each_has_its_own_gaps_and_they_still_share_a_grid(tmp_path):
    table = TABLE.copy()
    table.loc[table.x < 0.4, "u"] = -9999
    table.loc[table.y > 0.7, "w"] = np.nan
    table.to_csv(path := tmp_path / "flow.csv", index=False)
    with pytest.warns(sl.DataWarning) as caught:
        several = sl.interpolate(path, columns=UVW, missing=-9999)
    assert [str(warning.message)[:15] for warning in caught] == [
        "For u: Left out",
        "For w: Left out",
    ]

    grids = several.grid(spacing=0.1)
    assert_allclose(grids.axes[0], sl.interpolate(POINTS, VALUES[:, 1]).grid(spacing=0.1).axes[0])
    for position, name in enumerate("uvw"):
        own = sl.interpolate(table[table[name] > -9][["x", "y", name]])
        assert_allclose(several(QUERIES)[:, position], own(QUERIES), atol=1e-12)
        assert_allclose(grids[name].values, own.grid(like=grids).values, atol=1e-12)
    square = [(0.4, 0.1), (0.9, 0.1), (0.9, 0.6), (0.4, 0.6)]
    within = several.grid(30, outline=square)["w"].integral()
    assert within == pytest.approx(own.grid(30, outline=square).integral())


def test_errors_covariates_and_gradients_are_shared_or_given_for_each():
    table = TABLE.assign(a=0.1 + POINTS[:, 0], b=1.1 - POINTS[:, 0], c=0.3)
    method = sl.Kriging("exponential", 0.5, 1, 0.1)
    hill = {"hill": sl.datasets.franke(1)}
    for errors, last in [("a", table.a), (["a", "c", "b"], table.b), (table[[*"acb"]], table.b)]:
        several = sl.interpolate(table, method, columns=UVW, errors=errors, covariates=hill)
        own = sl.interpolate(POINTS, VALUES[:, 2], method, errors=last, covariates=hill)
        assert_allclose(several.grid(5)["w"].values, own.grid(5).values)
        assert_allclose(several.std(QUERIES)[:, 2], own.std(QUERIES))
    slopes = np.random.default_rng(0).random((50, 3, 2))
    for method in (sl.CloughTocher(), sl.AkimaQuintic()):
        several = sl.interpolate(POINTS, VALUES, method, gradients=slopes)
        assert_allclose(several.gradient(POINTS), slopes, atol=1e-8)


def test_a_subclass_is_fitted_in_its_own_way():
    class Doubled(sl.CloughTocher):
        def fit(self, sites, values, gradients):
            return super().fit(sites, 2 * values, gradients)

    assert_allclose(sl.interpolate(POINTS, VALUES, Doubled())(POINTS), 2 * VALUES, atol=1e-12)


@pytest.mark.parametrize("suffix", [".nc", ".tif", ".csv"])
def test_they_are_saved_as_one_file(suffix, tmp_path):
    names = ["u (m/s)", "u [m/s]", "2020"]
    table = TABLE.set_axis(["x", "y", *names], axis=1)
    grids = sl.interpolate(table, "linear", columns=["x", "y", names]).grid((9, 6))
    grids.save(path := tmp_path / f"flow{suffix}", crs=None if suffix == ".csv" else "EPSG:32633")
    for name in names:
        assert_array_equal(sl.read_grid(path, name).values, grids[name].values)
    if suffix == ".tif":
        with rasterio.open(path) as image:
            assert list(image.descriptions) == names and image.crs.to_epsg() == 32633
            assert_array_equal(image.read()[:, ::-1].T, grids.values)
    if suffix == ".nc":
        with xarray.open_dataset(path, decode_coords="all") as stored:
            assert [each.long_name for each in stored.data_vars.values()] == names
            assert_array_equal(stored.to_dataarray().T, grids.values)
    assert_array_equal(grids.to_xarray()["2020"], grids["2020"].values)


def test_a_hundred_warnings_are_cut_short():
    values = np.where(np.eye(50), np.nan, 1.0)
    with pytest.warns(sl.DataWarning) as caught:
        sl.interpolate(POINTS, values, "nearest")
    assert len(caught) < 8


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.interpolate(TABLE.assign(v=np.nan), columns=UVW), "'v'"),
        (lambda: sl.interpolate(TABLE, columns=UVW, limits=(0, 1)), "For v: v is outside"),
        (lambda: sl.interpolate(TABLE, columns=["x", "y", ["u", "u"]]), "'u' is chosen twice"),
        (lambda: sl.interpolate(TABLE, columns=["x", "y", ["u", "q"]]), "no column 'q'"),
        (lambda: sl.interpolate(TABLE, columns=["x", "y", []]), "is empty"),
        (lambda: sl.interpolate(POINTS, VALUES[1:]), r"shape \(49, 3\)"),
        (lambda: sl.interpolate(POINTS, VALUES, gradients=POINTS), "points, values, coordinates"),
        (lambda: sl.interpolate(TABLE, columns=UVW)["q"], "^There is no value 'q'; choose from u,"),
        (
            lambda: sl.interpolate(POINTS, VALUES).grid(5).save("a.asc"),
            "one value, and there are 3",
        ),
        (lambda: sl.Grids([]), "one Grid or more"),
    ],
)
def test_bad_input_gets_a_sentence(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
