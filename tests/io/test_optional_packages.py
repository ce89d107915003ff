"""A package that is missing is told from one that is installed but fails to load."""

import sys

import numpy as np
import pytest

import surfacelab as sl

GRID = sl.Grid((np.arange(2.0), np.arange(2.0)), np.eye(2), ("x", "y", "z"))


def read_netcdf4(folder):
    (folder / "a.nc").write_bytes(b"\x89HDF\r\n\x1a\n" + bytes(100))
    sl.read_samples(folder / "a.nc")


each_use = pytest.mark.parametrize(
    ("package", "use"),
    [
        ("rasterio", lambda folder: GRID.save(folder / "a.tif")),
        ("rasterio", lambda folder: GRID.save(folder / "a.asc", crs=32633)),
        ("xarray", lambda folder: GRID.to_xarray()),
        ("netCDF4", read_netcdf4),
    ],
)


@each_use
def test_a_missing_package_is_to_be_installed(tmp_path, monkeypatch, package, use):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(sl.DataError, match=f"install it with pip install {package}"):
        use(tmp_path)


@each_use
@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("raise ImportError('libexpat.so.1: cannot open shared object file')", "libexpat.so.1"),
        ("import its_lost_dependency", "its_lost_dependency"),
        ("raise ValueError('numpy.dtype size changed,\\n rebuild.')", "size changed, rebuild"),
    ],
)
def test_a_broken_package_shows_its_cause(tmp_path, monkeypatch, package, use, code, cause):
    (tmp_path / f"{package}.py").write_text(code)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, package, raising=False)
    with pytest.raises(sl.DataError, match=f"installed but fails to load .*{cause}") as caught:
        use(tmp_path)
    assert "pip install" not in str(caught.value)
