"""Arithmetic on grids against NumPy's on their values, grids on the same nodes, and pictures."""

import operator
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from rasterio.crs import CRS

import surfacelab as sl

POINTS = 10 * sl.datasets.grid_points(5)
NAMES = ("east", "north", "depth")
RAMP = sl.interpolate(sl.Samples(POINTS, POINTS[:, 0] - 5, NAMES, crs="EPSG:32633"))
LEVEL = RAMP.with_values(np.ones(25))
PLOT = [(2, 3), (8, 3), (8, 6), (2, 6)]
BOX = [(0, 10), (0, 10)]
GRID = RAMP.grid(spacing=(1, 0.5), bounds=BOX, outline=PLOT)
BLANK = np.isnan(GRID.values)


@pytest.mark.parametrize(
    ("work", "name"),
    [
        (lambda g: 2 * g, "2 * depth"),
        (lambda g: np.float64(2) * (g + 1), "2 * (depth + 1)"),
        (lambda g: g - g, "difference in depth"),
        (lambda g: 1 / (7 - g), "1 / (7 - depth)"),
        (lambda g: g**0, "depth ** 0"),
        (lambda g: g // 2 + g % 2, "(depth // 2) + (depth % 2)"),
        (lambda g: np.ones(BLANK.shape) - g, "array - depth"),
        (lambda g: sum([g, g]), "(0 + depth) + depth"),
        (operator.neg, "-depth"),
        (lambda g: np.square(g, dtype="f8"), "square(depth)"),
        (abs, "absolute(depth)"),
        (np.exp, "exp(depth)"),
        (lambda g: np.maximum(g, 0), "maximum(depth, 0)"),
        (lambda g: np.where(g > 0, g, 0), "where(depth > 0, depth, 0)"),
        (lambda g: np.where(g == 0, 5, 7), "where(depth == 0, 5, 7)"),
        (lambda g: np.clip(g, -1, None), "clip(depth, -1, None)"),
        (lambda g: np.round(g / 3, 1), "round(depth / 3, 1)"),
        (lambda g: (g > -1.5) & ~(g >= 1.5), "(depth > -1.5) and (not (depth >= 1.5))"),
        (lambda g: g != 0, "depth != 0"),
    ],
)
def test_the_result_is_numpys_and_keeps_the_blanks_the_place_and_the_outline(work, name):
    result = work(GRID)
    expected = np.where(BLANK, np.nan, work(GRID.values))
    assert isinstance(result, sl.Grid) and result.names == ("east", "north", name)
    assert_array_equal(result.values, expected)
    assert result.crs == "EPSG:32633" and not np.shares_memory(result.values, GRID.values)
    within = np.trapezoid(np.trapezoid(expected[2:9, 6:13], dx=0.5), dx=1)
    assert result.integral() == pytest.approx(within, abs=1e-12)


def test_other_functions_see_the_values():
    assert np.asarray(GRID) is GRID.values and not np.shares_memory(np.array(GRID), GRID.values)
    assert np.nanmean(GRID) == np.nanmean(GRID.values) and np.isnan(np.max(GRID))
    assert_array_equal(np.stack([GRID, GRID])[1], GRID.values)
    assert_array_equal(np.gradient(GRID, axis=0), np.gradient(GRID.values, axis=0))
    total = np.zeros(BLANK.shape)
    total += GRID
    assert_array_equal(total, GRID.values)


def test_a_comparison_serves_as_an_index_and_counts_no_blank():
    deep = GRID > 0.5
    assert_array_equal(GRID.values[deep], GRID.values[GRID.values > 0.5])
    assert np.sum(deep) == 3 * 7 and np.nanmean(deep) == pytest.approx(3 / 7)
    assert not np.any(GRID > 99) and len(np.where(deep)[0]) == 21
    assert np.nanmax(deep + deep) == 2
    with pytest.raises(sl.DataError, match="each node"):
        bool(deep)


def test_blanks_can_be_filled_on_purpose():
    whole = LEVEL.grid(like=GRID)
    patched = np.where(np.isnan(GRID), whole, 0 * GRID + 1)
    assert patched.integral() == pytest.approx(100)
    assert np.nan_to_num(whole + 0 * GRID).integral() == pytest.approx(18)
    assert np.isfinite(GRID).integral() == pytest.approx(18)
    assert np.isnan((whole + np.ma.masked_array(whole.values, BLANK)).values[BLANK]).all()


def test_a_grid_is_still_a_key_and_equals_only_itself():
    twin = same = replace(GRID)
    assert {GRID: 1, twin: 2}[GRID] == 1 and [None, 0, np.float64(1), twin, GRID].index(GRID) == 4
    assert (twin == GRID) is False and (twin != GRID) is True and GRID not in [1.5, twin]
    assert GRID and GRID != 0
    twin += 1
    assert twin is not same and np.nanmax(same) == np.nanmax(GRID)


def test_whole_numbers_do_not_wrap_round_and_a_long_name_ends():
    low = sl.Grid(GRID.axes, np.ones(BLANK.shape, np.uint8), NAMES)
    assert (low - 2 * low).values.max() == -1
    total = sum([GRID] * 50)
    assert len(total.names[-1]) <= 80 and len(total.footprint.regions) == 1


def test_cut_and_fill_within_two_outlines():
    before = LEVEL.grid(spacing=0.7, bounds=BOX, outline=PLOT)
    after = LEVEL.with_values(np.full(25, 3)).grid(like=before, outline=np.add(PLOT, (1.1, 1.2)))
    assert (after - before).integral() == pytest.approx(2 * 4.9 * 1.8)


@pytest.mark.parametrize("suffix", [".tif", ".nc", ".asc", ".npz", ".csv"])
def test_a_saved_grid_lies_on_the_same_nodes(tmp_path, suffix):
    far = sl.Samples(POINTS * 7.3 + (5e5, 6e6), np.ones(25), crs="EPSG:32633")
    grid = sl.interpolate(far).grid(spacing=10 / 3, mask=False)
    grid.save(path := tmp_path / f"a{suffix}")
    difference = sl.read_grid(path) - grid
    assert np.abs(difference.values).max() < 1e-6 and difference.crs == "EPSG:32633"


def test_rounded_nodes_pass_and_others_are_refused_with_the_remedy():
    x, y = 500000.1 + 10 * np.arange(4), 6640000.3 + 10 * np.arange(3)
    grid = sl.Grid((x, y), np.ones((4, 3)), NAMES)
    assert (grid - replace(grid, axes=(x.astype("f4"), y.astype("f4")))).integral() == 0
    for other in (GRID, replace(grid, axes=(x + 0.2, y)), replace(grid, axes=(x, y + 5))):
        for work in (operator.sub, np.maximum, np.allclose, lambda a, b: np.where(a > 0, a, b)):
            with pytest.raises(sl.DataError, match=r"different nodes.*like="):
                work(grid, other)


@pytest.mark.parametrize("other", [np.ones((21, 11)), np.ones((2, 11, 21)), GRID.to_xarray()])
def test_an_array_that_may_not_fit_is_refused(other):
    with pytest.raises(sl.DataError, match="x first"):
        GRID + other


def test_text_is_no_operand():
    with pytest.raises(TypeError):
        GRID + "1"


UTM = CRS.from_epsg(32633)


@pytest.mark.parametrize(
    "crs", [None, UTM.to_wkt(), UTM.to_wkt(version="WKT1_ESRI"), "EPSG:32633+5773"]
)
def test_one_system_in_other_words_is_accepted(crs):
    other = replace(GRID, crs=crs)
    assert (GRID - other).crs == RAMP.grid(like=other).crs == "EPSG:32633"


@pytest.mark.parametrize(
    "place", [{"crs": "EPSG:32634"}, {"crs": "EPSG:25833"}, {"crs": None, "geographic": True}]
)
def test_another_system_is_refused(place):
    other = replace(GRID, **place)
    for work in (lambda: GRID - other, lambda: other - GRID, lambda: RAMP.grid(like=other)):
        with pytest.raises(sl.DataError, match=r"systems differ.*EPSG:32633"):
            work()


@pytest.mark.parametrize("method", ["linear", "kriging", "bspline", "polyharmonic"])
def test_like_gives_exactly_those_nodes_and_none_of_the_blanks(method):
    surface = RAMP.with_method(method)
    grid = surface.grid(like=GRID)
    assert all(map(np.array_equal, grid.axes, GRID.axes))
    assert_allclose(grid.values, surface(GRID.points), atol=1e-9)
    if method == "kriging":
        assert_array_equal(np.isnan(surface.std_grid(like=GRID, outline=PLOT)), BLANK)


def test_like_lends_its_place_to_data_that_have_none():
    template = replace(GRID, crs="EPSG:4269", geographic=True)
    grid = sl.interpolate(POINTS, np.ones(25)).grid(like=template)
    assert (grid.crs, grid.geographic) == ("EPSG:4269", True)


def test_like_takes_an_xarray_in_any_order():
    x, y = GRID.axes
    raster = xr.DataArray(np.zeros((1, 21, 11)), {"band": [1], "y": y[::-1], "x": x})
    for array in (raster, GRID.to_xarray(), GRID.to_xarray().T):
        assert all(map(np.array_equal, RAMP.grid(like=array).axes, GRID.axes))
    with pytest.raises(sl.DataError, match="systems differ"):
        RAMP.grid(like=replace(GRID, crs="EPSG:32634").to_xarray())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        *(({"like": GRID, key: 5}, "by itself") for key in ("shape", "spacing", "bounds")),
        ({"like": "dem.tif"}, "read_grid"),
        ({"like": sl.Grid((np.arange(2),) * 3, np.ones((2, 2, 2)), "xyzv")}, "is 3-D"),
        ({"like": replace(GRID, axes=(GRID.axes[0] ** 2, GRID.axes[1]))}, "even steps"),
        ({"like": replace(GRID, axes=(-GRID.axes[0], GRID.axes[1]))}, "even steps"),
        ({"like": xr.DataArray(np.ones((2, 2)))}, "no coordinates"),
        ({"like": xr.DataArray(np.ones((2, 2)), {"p": [0, 1], "q": [0, 1]})}, "is x"),
        ({"spacing": (1, 2, 3)}, "does not suit 2-D"),
        *(({"spacing": bad}, "cannot be used") for bad in ((1, 0), (1, None), "10", [[1, 2]])),
        ({"spacing": (1e-9, 1)}, "asks for over"),
    ],
)
def test_bad_nodes_get_a_sentence(arguments, cause):
    with pytest.raises(sl.DataError, match=cause):
        RAMP.grid(**arguments)


def test_a_picture_shows_the_values_and_the_blanks():
    (sheet,) = GRID.plot().data
    assert_allclose(np.transpose(sheet.z), GRID.values, atol=1e-6)
    assert sheet.colorbar.title.text == "depth"
    assert np.nanmax((GRID > 0).plot().data[0].z) == 1


def test_a_large_grid_is_drawn_from_few_nodes_out_to_its_edges():
    axis = np.arange(9000.0)
    (sheet,) = sl.Grid((axis, axis), np.broadcast_to(axis, (9000, 9000)), NAMES).plot().data
    assert np.shape(sheet.z) == (250, 250) and np.max(sheet.z) == np.max(sheet.x) == 8999


def test_a_3d_grid_is_drawn_as_isosurfaces_and_a_slice():
    axis = np.linspace(0, 1, 80)
    grid = sl.Grid((axis,) * 3, np.broadcast_to(axis, (80, 80, 80)), tuple("xyzv"))
    *meshes, plane, _ = grid.plot().data
    assert len(meshes) == 4 and np.shape(plane.z) == (50, 50)
    for mesh in meshes:
        assert_allclose(mesh.z, float(mesh.name), atol=1e-5)
