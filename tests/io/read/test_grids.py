"""Grids and matrices are read as their nodes."""

import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray as xr
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.io.read.formats.raster import Raster
from surfacelab.io.read.text import decoding
from tests.io.read.support import TABLE, assert_holds, heard, lines, saved

X, Y = np.array([10, 12.5, 15, 17.5, 20]), np.array([-3, -0.5, 2, 4.5])
VALUES = X[:, None] ** 2 + Y  # which no transposition or flip leaves alone
VALUES[1, 2] = np.nan


def assert_nodes(samples, axes=(X, Y), values=VALUES):
    assert isinstance(samples, sl.Samples), samples
    nodes = np.stack([*np.meshgrid(*axes, indexing="ij"), values], axis=-1)[~np.isnan(values)]
    table = np.column_stack([samples.points, samples.values])
    assert_allclose(table[np.lexsort(samples.points.T[::-1])], nodes, rtol=1e-14)


@pytest.mark.parametrize("suffix", [".asc", ".nc", ".npz"])
@pytest.mark.parametrize("names", [("east (m)", "Höhe", "T"), ("north", "east", "id")])
def test_our_own_grids_come_back(tmp_path, suffix, names):
    sl.Grid((X, Y), VALUES, names).save(path := tmp_path / f"grid{suffix}")
    assert_nodes(samples := sl.read_samples(path))
    assert samples.names == (("x", "y", "z") if suffix == ".asc" else names)
    assert "1 node with no value" in samples.notes[-1]


@pytest.mark.parametrize("suffix", [".nc", ".npz"])
def test_a_volume_comes_back(tmp_path, suffix):
    axes = X, Y, np.array([1.0, 2, 3])
    values = VALUES[..., None] * axes[2]
    sl.Grid(axes, values, ("a", "b", "c", "d")).save(path := tmp_path / f"grid{suffix}")
    assert_nodes(sl.read_samples(path), axes, values)


@pytest.mark.parametrize("engine", ["scipy", "netcdf4"])
@pytest.mark.parametrize("order", [("time", "lat", "lon"), ("lon", "lat", "time")])
def test_what_xarray_packs_is_unpacked(tmp_path, engine, order):
    array = xr.DataArray(VALUES[..., None], {"lon": X, "lat": Y, "time": [0.0]}, name="t")
    packed = {"t": {"dtype": "int16", "scale_factor": 0.25, "_FillValue": -99}}
    array.transpose(*order).to_netcdf(path := tmp_path / "t.nc", engine=engine, encoding=packed)
    assert_nodes(sl.read_samples(path))


def test_points_and_several_variables_in_netcdf(tmp_path):
    array = xr.DataArray(VALUES, {"x": X, "y": Y})
    xr.Dataset({"t": array, "s": 2 * array}).to_netcdf(path := tmp_path / "a.nc", engine="scipy")
    assert "2 measurements ('t', 's')" in str(heard(path)[0])
    assert_nodes(sl.read_samples(path, ["x", "y", "s"]), values=2 * VALUES)
    xr.Dataset({"x": ("n", X), "y": ("n", X)}).to_netcdf(path, engine="scipy")
    assert "do not lie on a grid" in str(heard(path)[0])


def test_the_esri_grid_that_gdal_writes(tmp_path):
    place = rasterio.Affine(2.5, 0, X[0] - 1.25, 0, -2.5, Y[-1] + 1.25)
    path = tmp_path / "grid.asc"
    with rasterio.open(path, "w", "AAIGrid", 5, 4, 1, None, place, "float64", -9999) as image:
        image.write(np.nan_to_num(VALUES.T[::-1], nan=-9999), 1)
    assert_nodes(sl.read_samples(path))


@pytest.mark.parametrize(
    ("header", "rows", "gap"),
    [
        ("NCOLS 5\nNROWS 4\nXLLCENTER 10\nYLLCENTER -3\nCELLSIZE 2.5\n", VALUES.T[::-1], "-9999"),
        ("DSAA\n5 4\n10 20\n-3 4.5\n97 404.5\n", VALUES.T, "1.70141e38"),
        (
            "north: 5.75\nsouth: -4.25\neast: 21.25\nwest: 8.75\nrows: 4\ncols: 5\n",
            VALUES.T[::-1],
            "*",
        ),
    ],
)
def test_text_grids_whose_rows_run_on_over_lines(tmp_path, header, rows, gap):
    content = header + lines(rows.reshape(-1, 2), "{} {}").replace("nan", gap)
    assert_nodes(sl.read_samples(saved(tmp_path, content)))


FRAME = pd.DataFrame(VALUES.T, Y, X)
MATRICES = {
    "pandas": FRAME.to_csv(),
    "north first": FRAME[::-1].to_csv(),
    "a corner": FRAME.to_csv(index_label="y\\x"),
    "x down the side": FRAME.T.to_csv(index_label="lon/lat"),
    "a pivot table": FRAME.T.to_csv(index_label="easting"),
    "a title": "Depths in the lake\n\n" + FRAME.to_csv(sep=";", decimal=","),
    "spaces": FRAME.to_string(),
    "delimiters at the ends": FRAME.to_csv(lineterminator=",\n"),
}


@pytest.mark.parametrize("name", MATRICES)
def test_a_matrix_with_its_axes(tmp_path, name):
    assert_nodes(sl.read_samples(saved(tmp_path, MATRICES[name])))


def test_a_matrix_in_a_workbook(tmp_path):
    FRAME.to_excel(path := tmp_path / "matrix.xlsx", startrow=2, startcol=1)
    assert_nodes(sl.read_samples(path))


@pytest.mark.parametrize("corner", ["0", "5"])
def test_a_number_in_the_corner_leaves_a_doubt(tmp_path, corner):
    samples, said = heard(saved(tmp_path, FRAME.to_csv(index_label=corner)))
    assert_nodes(samples)
    assert "if its rows are points" in said


def test_a_first_point_with_an_odd_name_is_not_the_top_of_a_matrix(tmp_path):
    table = TABLE + np.array([900_000, 300_000, 0])
    path = saved(tmp_path, "BM" + lines(table, "{i},{},{},{}"))
    assert_holds(heard(path, [1, 2, 3])[0], table)
    assert "matrix" not in str(heard(path))


def test_a_corner_that_names_both_axes_makes_a_matrix_in_any_order(tmp_path):
    shuffled = FRAME.iloc[[2, 0, 3, 1], [1, 0, 4, 2, 3]]
    assert_nodes(sl.read_samples(saved(tmp_path, shuffled.to_csv(index_label="y\\x"))))


def test_text_in_a_matrix_is_reported_with_its_line(tmp_path):
    samples, said = heard(saved(tmp_path, FRAME.to_csv(na_rep="dry")))
    assert_nodes(samples)
    assert "'dry' in place of a number, on line 4" in said


def test_a_table_under_numbers_can_still_be_read_by_its_columns(tmp_path):
    path = saved(tmp_path, pd.DataFrame(np.c_[TABLE, TABLE]).to_csv())
    for columns in ([1, 2, 3], ["0", "1", "2"]):
        assert_holds(heard(path, columns)[0], TABLE)
    path = saved(tmp_path, "depth,2019,2020,2021\n" + lines(TABLE, "{i},{},{},{}"))
    for columns in ([1, 2, 3], ["2019", "2020", "2021"], [2019, 2020, 2021]):
        assert_holds(heard(path, columns)[0], TABLE)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n",
            "4 numbers but holds 3",
        ),
        ("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 a\n", "'a' among"),
        ("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\n1 2\n", "cellsize"),
        (b"CDF\x01\0\0", "not a sound NetCDF"),
        (lines(np.tile(TABLE, 3), "{} " * 9), "If the file is a matrix"),
    ],
)
def test_a_grid_that_cannot_be_read_says_why(tmp_path, content, cause):
    with pytest.raises(sl.DataError, match=cause):
        sl.read_samples(saved(tmp_path, content))


def test_an_archive_of_other_arrays_is_refused_and_never_unpickled(tmp_path):
    np.savez(path := tmp_path / "other.npz", points=TABLE)
    assert "holds 'points'" in str(heard(path)[0])
    np.savez(path, x=X, y=Y, values=VALUES.astype(object))
    assert "not a sound" in str(heard(path)[0])


def test_an_esri_grid_with_oblong_cells(tmp_path):
    header = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 2\ndy 6\n"
    assert_holds(sl.read_samples(saved(tmp_path, header + "7 8\n")), [(1, 3, 7), (3, 3, 8)])


def test_a_saved_grid_has_no_sheets(tmp_path):
    sl.Grid((X, Y), VALUES, ("x", "y", "z")).save(path := tmp_path / "grid.npz")
    assert "not a workbook" in str(heard(path, sheet="Sheet1")[0])


def test_values_that_do_not_match_their_axes_are_refused():
    with pytest.raises(sl.DataError, match="do not lie on a grid"):
        Raster.of([X, Y], VALUES.T, "xyz").nodes()


def test_variables_on_other_axes_are_passed_over(tmp_path):
    variables = {"t": (("lon", "lat"), VALUES), "casts": (("lon", "cast"), np.ones((5, 2)))}
    dataset = xr.Dataset(variables, {"lon": X, "lat": Y, "cast": [1.0, 2.0]})
    dataset.to_netcdf(path := tmp_path / "t.nc")
    assert_nodes(sl.read_samples(path))


def test_the_axis_attribute_orders_the_axes_and_a_long_name_is_preferred(tmp_path):
    axes = {"a": ("a", X, {"axis": "X", "long_name": "along"}), "b": ("b", Y, {"axis": "Y"})}
    dataset = xr.Dataset({"t": (("a", "b"), VALUES, {"long_name": "heat"})}, axes)
    dataset.to_netcdf(path := tmp_path / "t.nc")
    assert_nodes(samples := sl.read_samples(path))
    assert samples.names == ("along", "b", "heat")


def test_numbers_beyond_those_declared_are_counted_in_any_block(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK", 1)
    content = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n" + "1 2\n" * 100
    assert "declares 4 numbers but holds 200" in str(heard(saved(tmp_path, content))[0])


def test_the_points_of_a_vtk_file_may_fill_many_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK", 1)
    top = "# vtk DataFile Version 3.0\nhill\nASCII\nDATASET POLYDATA\nPOINTS 24 float\n"
    assert_holds(heard(saved(tmp_path, top + lines(TABLE)))[0], TABLE)
