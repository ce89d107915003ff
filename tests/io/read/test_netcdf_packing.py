"""Every version of NetCDF is unpacked as the netCDF4 library unpacks it."""

import warnings
from tempfile import TemporaryDirectory

import netCDF4
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.errors import collected_warnings


def write(path, version, stored, fill=None, **attributes):
    with netCDF4.Dataset(path, "w", format=version) as file:
        for name, count in zip("xy", stored.shape, strict=True):
            file.createDimension(name, count)
            file.createVariable(name, "f8", (name,))[:] = np.arange(count)
        variable = file.createVariable("t", stored.dtype, ("x", "y"), fill_value=fill)
        variable[:] = stored
        variable.setncatts(attributes)
    return path


def assert_as_netcdf4(path):
    with netCDF4.Dataset(path) as file, warnings.catch_warnings(action="ignore"):
        expected = np.ma.filled(file["t"][:].astype(float), np.nan)
    with collected_warnings():  # of values that look like codes
        assert_allclose(sl.read_grid(path).values, expected, rtol=1e-6)


@pytest.mark.parametrize("version", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF4"])
@settings(max_examples=60, deadline=None, derandomize=True)
@given(data=st.data(), kind=st.sampled_from(["i1", "i2", "i4", "f4", "f8"]))
def test_any_mixture_of_attributes(version, data, kind):
    stored = np.arange(-60, 60, 5).reshape(4, 6).astype(kind)
    stored[0, 1] = netCDF4.default_fillvals[kind]
    one = st.sampled_from(list(stored[1:].ravel()))
    two = st.tuples(one, one).map(np.sort)
    optional = {
        "fill": one,
        "missing_value": one | two,
        "valid_range": two,
        "valid_min": one,
        "valid_max": one,
        "scale_factor": st.sampled_from([0.25, np.float32(-2)]),
        "add_offset": st.just(1000.0),
    }
    attributes = data.draw(st.fixed_dictionaries({}, optional=optional))
    if data.draw(st.booleans()):
        # netCDF4 itself fails to mask unsigned numbers that have no fill value.
        attributes = {"_Unsigned": "true", "fill": stored[1, 0]} | attributes
    with TemporaryDirectory() as folder:
        assert_as_netcdf4(write(f"{folder}/a.nc", version, stored, **attributes))


@pytest.mark.parametrize("fill", [None, False])
@pytest.mark.parametrize("kind", ["u1", "u2", "u4", "i8", "u8"])
def test_the_default_fill_of_the_newer_types(tmp_path, kind, fill):
    stored = np.array([[1, 2], [3, netCDF4.default_fillvals[kind]]], kind)
    assert_as_netcdf4(write(tmp_path / "a.nc", "NETCDF4", stored, fill))


def test_all_256_unsigned_bytes_as_gdal_marks_them(tmp_path):
    numbers = np.arange(256).reshape(16, 16)
    marks = {"_Unsigned": "true", "valid_range": np.int16([0, 255])}
    path = write(tmp_path / "a.nc", "NETCDF3_CLASSIC", numbers.astype("i1"), **marks)
    assert_allclose(sl.read_grid(path).values, numbers)


@pytest.mark.filterwarnings("ignore:.*cannot be safely cast")
def test_a_missing_value_in_double_precision_marks_single_ones(tmp_path):
    stored = np.float32([[1, 2], [3, -999.9]])
    path = write(tmp_path / "a.nc", "NETCDF3_CLASSIC", stored, missing_value=-999.9)
    assert len(sl.read_samples(path)) == 3
