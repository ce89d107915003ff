"""`covariates=`: as columns and as maps, at the sites and at the queries."""

import pickle

import geopandas
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pyproj import Transformer
from scipy.interpolate import RegularGridInterpolator

import surfacelab as sl
from surfacelab.inputs.maps import Bilinear

METHOD = sl.Kriging("exponential", 3, 1, 0.1)
POINTS = 10 * sl.datasets.halton_points(30)
QUERIES = 1 + 8 * sl.datasets.random_points(12)
AXES = np.linspace(0, 10, 41), np.linspace(0, 10, 21)


def ground(x, y):
    """Bilinear, so that a grid holds it exactly."""
    return 100 * x * y


DEM = sl.Grid(AXES, ground(*np.meshgrid(*AXES, indexing="ij")), ("x", "y", "elevation"))
ELEVATION, THERE = ground(*POINTS.T), ground(*QUERIES.T)
WARMTH = 20 - 0.0065 * ELEVATION + np.sin(POINTS[:, 0])
TABLE = pd.DataFrame({"x": POINTS[:, 0], "y": POINTS[:, 1], "elevation": ELEVATION, "t": WARMTH})
BY_COLUMN = sl.interpolate(POINTS, WARMTH, METHOD, covariates={"elevation": ELEVATION})
EXPECTED = BY_COLUMN(QUERIES, covariates={"elevation": THERE})


def saved(grid, path):
    grid.save(path)
    return path


MAPS = {
    "a grid": lambda _: DEM,
    "a GeoTIFF": lambda folder: saved(DEM, folder / "dem.tif"),
    "a path as text": lambda folder: str(saved(DEM, folder / "dem.nc")),
    "a DataArray, north up": lambda _: DEM.to_xarray().T[::-1],
    "a surface": lambda _: sl.interpolate(POINTS, ELEVATION, sl.Polyharmonic(5)),
    "f(x, y)": lambda _: ground,
    "f(points)": lambda _: lambda points: ground(*points.T),
}


@pytest.mark.parametrize("kind", MAPS)
def test_any_map_gives_the_surface_of_its_numbers_in_one_call(kind, tmp_path):
    dem = MAPS[kind](tmp_path)
    surface = sl.interpolate(POINTS, WARMTH, METHOD, covariates={"elevation": dem})
    assert_allclose(surface(QUERIES), EXPECTED, atol=1e-7)
    assert_allclose(BY_COLUMN(QUERIES, covariates={"elevation": dem}), EXPECTED, atol=1e-7)
    assert_allclose(
        sl.interpolate(POINTS, WARMTH, METHOD, covariates=[dem])(QUERIES), EXPECTED, 1e-7
    )

    grid = surface.grid(9, mask=False)
    assert_allclose(grid.values, surface(grid.points), atol=1e-12)
    for later in (dem, ground(*grid.points.T).T):
        given = BY_COLUMN.grid(9, mask=False, covariates={"elevation": later})
        assert_allclose(given.values, grid.values, atol=1e-6)


def test_a_column_may_come_from_any_table_and_so_may_the_queries(tmp_path):
    TABLE.to_csv(path := tmp_path / "stations.csv", index=False)
    shapes = geopandas.points_from_xy(*POINTS.T)
    frame = geopandas.GeoDataFrame(TABLE[["elevation", "t"]], geometry=shapes)
    places = pd.DataFrame({"elevation": THERE, "y": QUERIES[:, 1], "x": QUERIES[:, 0], "id": 1})
    for data in (TABLE, TABLE.to_dict("list"), path, frame):
        surface = sl.interpolate(data, METHOD, covariates=["elevation"])
        assert surface.names == ("x", "y", "t")
        assert_allclose(surface(places), EXPECTED)
    for given in (places, THERE, list(THERE), places["elevation"]):
        assert_allclose(surface(QUERIES, covariates=given), EXPECTED)


def test_columns_and_maps_mix_and_what_is_given_at_the_queries_comes_first():
    table = TABLE.assign(river=np.cos(POINTS[:, 1]))
    covariates = {"river": "river", "elevation": DEM}
    surface = sl.interpolate(table, METHOD, columns=["x", "y", "t"], covariates=covariates)
    arrays = sl.interpolate(POINTS, WARMTH, METHOD, covariates=table[["river", "elevation"]].values)
    for elevation, override in [(THERE, {}), (0 * THERE, {"elevation": 0})]:
        expected = arrays(QUERIES, covariates=np.c_[np.ones(12), elevation])
        assert_allclose(surface(QUERIES, covariates={"river": 1} | override), expected)


def test_maps_are_kept_by_other_values_by_pickles_and_for_a_plot():
    surface = BY_COLUMN.with_maps({"elevation": DEM})
    assert_allclose(pickle.loads(pickle.dumps(surface))(QUERIES), EXPECTED)
    with pytest.warns(sl.DataWarning, match="Left out 1 row"):
        assert np.isfinite(surface.with_values(np.r_[np.nan, WARMTH[1:]])(QUERIES)).all()
    drawn, given = surface.plot(12), BY_COLUMN.plot(12, covariates={"elevation": DEM})
    assert drawn.to_json() == given.to_json()


def test_a_grid_is_read_as_scipy_reads_it_out_to_the_edge_of_its_cells():
    rng = np.random.default_rng(0)
    for axes in (AXES, (*AXES, np.arange(3.0))):
        values = rng.random([len(axis) for axis in axes])
        places = rng.random((50, len(axes))) * [axis[-1] for axis in axes]
        found = Bilinear(sl.Grid(axes, values, ()), in_degrees=False)(places)
        assert_allclose(found, RegularGridInterpolator(axes, values)(places))
    edge = Bilinear(DEM, in_degrees=False)(np.array([(10.1, 5), (10.2, 5), (np.inf, 5)]))
    assert_allclose(edge, [5000, np.nan, np.nan])


def test_where_a_covariate_is_blank_so_is_everything():
    holed = DEM + np.where(np.hypot(*(DEM.points - (5, 5.5)).T).T < 0.6, np.nan, 0)
    surface = BY_COLUMN.with_maps({"elevation": holed})
    blank = np.isnan(holed.values)
    for evaluate in (surface.grid, surface.std_grid):
        assert_array_equal(np.isnan(evaluate(like=DEM, mask=False).values), blank)
    draws = surface.simulate_grid(like=DEM, mask=False, count=2)
    assert_array_equal(np.isnan(draws[1].values), blank)
    assert np.isnan(surface.gradient((5, 5.5))).all() and np.isnan(surface.exceedance((5, 5.5), 0))
    assert np.isfinite(surface.gradient((10.125, 5))).all()
    assert np.isnan(BY_COLUMN.interval((5, 5), covariates={"elevation": np.nan})).all()
    with pytest.warns(sl.DataWarning, match="map is blank at .* a volume will fall short"):
        assert surface.block([(3, 3), (7, 3), (7, 7), (3, 7)]).area < 15.5
    with pytest.warns(sl.DataWarning, match="map is blank at every node"):
        surface.grid(3, bounds=[(20, 30), (0, 9)], mask=False)


def test_a_station_that_lacks_a_covariate_is_left_out_by_name(tmp_path):
    table = TABLE.astype({"elevation": object})
    table.loc[[4, 7, 9], "elevation"] = [-999, None, "unknown"]
    table.to_csv(path := tmp_path / "a.csv", index=False)
    with pytest.warns(sl.DataWarning) as caught:
        surface = sl.interpolate(path, METHOD, covariates="elevation", missing=-999)
    first, second = (str(warning.message) for warning in caught)
    assert "elevation holds text such as 'unknown' in 1 row, on line 11" in first
    assert "elevation has no value for 3 rows, first at index 4" in second
    assert len(surface.points) == 27


def test_a_map_in_another_crs_or_across_the_date_line_is_looked_up_where_it_lies():
    degrees = np.linspace(179, 181, 21), np.linspace(-18, -16, 21)
    dem = sl.Grid(degrees, 1000 * np.add.outer(*degrees), ("lon", "lat", "h"), True, "EPSG:4326")
    places = POINTS / 10 + (179.5, -17.5)
    wrapped = np.c_[(places[:, 0] + 180) % 360 - 180, places[:, 1]]
    metres = np.column_stack(
        Transformer.from_crs(4326, 32760, always_xy=True).transform(*wrapped.T)
    )
    for samples, geographic in [
        (sl.Samples(wrapped, WARMTH), True),
        (sl.Samples(metres, WARMTH, crs="EPSG:32760"), False),
    ]:
        surface = sl.interpolate(samples, METHOD, covariates=[dem], geographic=geographic)
        assert_allclose(surface.covariates["h"], 1000 * places.sum(axis=1))
        assert np.isfinite(surface.grid(5).values).any()


def test_a_scheme_of_ones_own_gets_the_covariates_as_further_columns():
    class Regression(sl.Scheme):
        capabilities = sl.Capabilities(covariates=True)

        def fit_observations(self, observations):
            line = np.polyfit(observations.covariates["elevation"], observations.values, 1)
            return lambda queries: np.polyval(line, queries[:, 2])

    surface = sl.interpolate(POINTS, 2 * ELEVATION, Regression(), covariates={"elevation": ground})
    assert_allclose(surface(QUERIES), 2 * THERE)
    assert_allclose(surface.gradient(QUERIES), 200 * QUERIES[:, ::-1], rtol=1e-6)


def fit(covariates, method=METHOD):
    return sl.interpolate(TABLE, method, columns=["x", "y", "t"], covariates=covariates)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fit(["elevation"], None), 'cannot use covariates; use the method "kriging"'),
        (lambda: fit(["height"]), "no column 'height'; choose from 'x'"),
        (lambda: fit(["t"]), "'t' is chosen twice"),
        (lambda: fit(["elevation", "elevation"]), "given twice"),
        (lambda: fit({"e": "absent.tif"}), "absent.tif"),
        (lambda: fit({"e": ELEVATION[1:]}), r"the values of e have shape \(29,\)"),
        (lambda: fit({"e": lambda points: points}), r"turned 30 points into shape \(30, 2\)"),
        (lambda: fit({"e": lambda x, y, z: z}), "takes 3 arguments"),
        (lambda: fit({"e": DEM * np.nan}), "map of e has no value at any site"),
        (lambda: fit({"e": sl.Grid([[0, 1]] * 3, np.ones((2, 2, 2)), "xyzv")}), "is 3-D"),
        (lambda: BY_COLUMN(QUERIES), "elevation is not known at the queries"),
        (lambda: BY_COLUMN.grid(), "elevation is not known between the sites"),
        (lambda: BY_COLUMN.block(covariates={"elevation": THERE}), "are no map"),
        (lambda: BY_COLUMN(QUERIES, covariates={"height": THERE}), "no covariate 'height'"),
        (lambda: BY_COLUMN(QUERIES, covariates=ELEVATION), r"the queries need \(12,\)"),
        (lambda: fit(None)(QUERIES, covariates=THERE), "fitted without covariates"),
    ],
)
def test_bad_covariates_get_a_sentence(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
