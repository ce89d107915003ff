"""Each format is read back by an independent reader, on a grid with no symmetry."""

import csv

import netCDF4
import numpy as np
import pandas as pd
import pytest
import rasterio
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from surfacelab.io.write.grids import WRITERS

pytestmark = pytest.mark.filterwarnings("ignore:numpy.* size changed")
ORIGIN = np.array([5e5, 6e6, -40])


def plane(*coordinates):
    return sum(f * (c - o) for f, c, o in zip((1, 100, -7), coordinates, ORIGIN, strict=False))


def fitted(dimension=2, names=()):
    points = sl.datasets.random_points(60, dimension=dimension) * [90, 50, 30][:dimension]
    points += ORIGIN[:dimension]
    return sl.interpolate(sl.Samples(points, plane(*points.T), names))


def assert_on_the_plane(grid, values, *coordinates):
    known = np.isfinite(values)
    assert 0 < known.sum() == np.isfinite(grid.values).sum() < grid.values.size
    assert_allclose(values[known], plane(*coordinates)[known], atol=1e-3)


@pytest.mark.parametrize("shape", [(9, 6), (7, 5, 4)])
def test_csv_npz_netcdf_and_xarray(tmp_path, shape):
    names = (*("east (m)", "north", "level")[: len(shape)], "Höhe/m")
    grid = fitted(len(shape), names).grid(shape)
    for suffix in (".csv", ".npz", ".NC"):
        grid.save(tmp_path / f"grid{suffix}")

    frame = pd.read_csv(tmp_path / "grid.csv")
    assert tuple(frame.columns) == names
    assert_on_the_plane(grid, frame[names[-1]].to_numpy(), *frame.to_numpy().T[:-1])

    with np.load(tmp_path / "grid.npz") as stored:
        axes = [stored[letter] for letter in "xyz"[: len(shape)]]
        assert_on_the_plane(grid, stored["values"], *np.meshgrid(*axes, indexing="ij"))
        assert tuple(stored["names"]) == names

    with netCDF4.Dataset(tmp_path / "grid.NC") as stored:
        variable = stored["H_he_m"]
        nodes = np.meshgrid(*(stored[name][:] for name in variable.dimensions), indexing="ij")
        assert_on_the_plane(grid, variable[:].filled(np.nan), *nodes[::-1])
        assert (stored["east_m"].long_name, variable.long_name) == (names[0], names[-1])

    frame = grid.to_xarray().to_dataframe().reset_index()
    assert tuple(frame.columns) == names
    assert_on_the_plane(grid, frame[names[-1]].to_numpy(), *frame.to_numpy().T[:-1])


@pytest.mark.parametrize("suffix", [".asc", ".nc", ".tif"])
@pytest.mark.parametrize("size", [{"spacing": 7}, {"shape": (9, 14)}])
def test_gdal_puts_every_value_in_its_place(tmp_path, suffix, size, recwarn):
    grid = fitted().grid(**size)
    grid.save(tmp_path / f"grid{suffix}")
    warned = any("not square" in str(warning.message) for warning in recwarn)
    assert warned == (suffix == ".asc" and "shape" in size)
    with rasterio.open(tmp_path / f"grid{suffix}") as raster:
        values = raster.read(1, masked=True).astype(float).filled(np.nan)
        x, y = raster.xy(*np.indices(values.shape).reshape(2, -1))
    assert_on_the_plane(grid, values.ravel(), np.array(x), np.array(y))


def test_a_real_minus_9999_is_not_taken_for_a_gap(tmp_path):
    values = np.array([(-9999.0, 1), (np.nan, 2)])
    sl.Grid((np.arange(2.0),) * 2, values, tuple("xyz")).save(tmp_path / "deep.asc")
    with rasterio.open(tmp_path / "deep.asc") as raster:
        assert raster.read(1, masked=True).tolist() == [[1, 2], [-9999, None]]


@pytest.mark.parametrize(
    "name", ["=1+1", "+A1", "@SUM(A1)", "-2+3", 'a,"b"', "<img src=x>", "a;=1"]
)
def test_names_stay_text_in_a_csv_and_come_back(tmp_path, name):
    grid = fitted(names=("x", "y", name)).grid(5, mask=False)
    grid.save(path := tmp_path / "grid.csv")
    header = next(csv.reader(path.read_text().splitlines()))
    assert header[2].lstrip("'") == name and header[2][0] not in "=+-@"
    again = sl.read_samples(path)
    assert again.names == grid.names
    assert_array_equal(again.values, grid.values.ravel())


def test_a_failure_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def fail(grid, path, reference):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setitem(WRITERS, ".csv", fail)
    for name, cause in [("a.csv", "No space"), ("a.asc", "one layer"), ("a.png", "extension")]:
        (tmp_path / name).write_text("old")
        with pytest.raises(sl.DataError, match=cause):
            fitted(3).grid(4).save(tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"] * 3
    with pytest.raises(sl.DataError, match="folder"):
        fitted().grid(4).save(tmp_path / "absent" / "a.nc")
