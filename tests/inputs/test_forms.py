"""Every form in which people hold their data gives the same fit, and loses nothing in silence."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from surfacelab.schemes.by_name import parse_method
from surfacelab.schemes.registry import SHORT_NAMES

POINTS = sl.datasets.random_points(30)
X, Y = POINTS.T
Z = X + 2 * Y
FRAME = pd.DataFrame({"well": [f"W{i}" for i in range(30)], "east": X, "north": Y, "head": Z})
A, B = np.meshgrid(np.arange(6.0), np.arange(5.0))
FIELD = xr.DataArray(A + 2 * B, {"lat": B[:, 0], "lon": A[0]}, ("lat", "lon"), "heat")


def holds(surface, points, values):
    assert_array_equal(surface.points, points)
    assert_array_equal(surface.values, values)


@pytest.mark.parametrize(
    "table",
    [
        FRAME,
        FRAME.convert_dtypes(),
        FRAME.assign(head=list(map(repr, Z.tolist()))),
        FRAME.assign(id=range(30)),
        FRAME.set_index(["east", "north"]),
        FRAME.to_dict("list"),
        FRAME.to_records(index=False),
    ],
)
def test_a_table_stands_alone_and_a_method_may_follow(table):
    surface = sl.interpolate(table, "linear")
    holds(surface, POINTS, Z)
    assert (surface.names, surface.method) == (("east", "north", "head"), sl.Linear())


def test_columns_choose_alike_from_a_table_and_a_file(tmp_path):
    wide = FRAME.assign(salt=X * Y)
    wide.to_csv(path := tmp_path / "wells.csv", index=False)
    for source in (wide, path, str(path)):
        holds(sl.interpolate(source, columns=["North", 1, "salt"]), POINTS[:, ::-1], X * Y)
        with pytest.raises(sl.DataError, match="columns="):
            sl.interpolate(source)


@pytest.mark.parametrize("gap", [None, "dry", pd.NA, pd.NaT])
def test_a_table_keeps_its_rows_for_other_values(gap):
    holed = FRAME.astype({"head": object})
    holed.loc[4, "head"] = gap
    with pytest.warns(sl.DataWarning, match="index 4"):
        surface = sl.interpolate(holed)
    holds(surface.with_values(X), POINTS, X)


@pytest.mark.parametrize(
    ("points", "values"),
    [
        ((A, B), A + 2 * B),
        ([A, B], (A + 2 * B).ravel()),
        (np.meshgrid(A[0], B[:, 0], sparse=True), A + 2 * B),
        (np.stack([A, B], axis=-1), A + 2 * B),
        ((A.reshape(2, 3, 5), B.reshape(2, 3, 5)), (A + 2 * B).reshape(2, 3, 5)),
        ((FIELD.lon, FIELD.lat), FIELD),
        (xr.broadcast(FIELD.lon, FIELD.lat), FIELD),  # whose dimensions come in the other order
    ],
)
def test_coordinate_arrays_of_any_shape(points, values):
    holds(sl.interpolate(points, values), np.c_[A.ravel(), B.ravel()], (A + 2 * B).ravel())


def test_other_values_and_gradients_come_in_that_shape_too():
    slopes = np.stack([B, A], axis=-1)
    surface = sl.interpolate((A, B), A + B, "clough-tocher").with_values(A * B, gradients=slopes)
    assert surface((2.5, 1.25)) == pytest.approx(2.5 * 1.25)


@pytest.mark.parametrize("data", [FIELD, FIELD.T, FIELD.to_dataset().assign(other=-FIELD)])
def test_xarray_stands_alone(data):
    surface = sl.interpolate(data, columns=["lon", "lat", "heat"])
    assert surface.names == ("lon", "lat", "heat")
    assert surface((1.5, 3.5)) == pytest.approx(8.5)


def test_xarray_puts_x_and_y_first_by_their_names():
    assert sl.interpolate(FIELD).names == ("lon", "lat", "heat")
    deep = sl.interpolate(FIELD.expand_dims(depth=[0.0, 1, 2]))
    assert deep.names == ("lon", "lat", "depth", "heat") and deep((1, 2, 1)) == pytest.approx(5)


def test_only_a_table_names_the_axes():
    assert sl.interpolate((FRAME.east, FRAME.north), FRAME["head"]).names == ("x", "y", "head")
    assert sl.interpolate(FRAME[["east", "north"]], Z).names == ("east", "north", "z")


HIDDEN = np.ma.masked_equal(np.r_[-999, X[1:]], -999)


@pytest.mark.parametrize(
    "points",
    [
        (HIDDEN, Y),
        [HIDDEN, Y],
        (HIDDEN.reshape(5, 6), Y.reshape(5, 6)),
        list(zip(HIDDEN, Y, strict=True)),
        list(np.ma.column_stack([HIDDEN, Y])),
        (pd.Series([None, *X[1:]], dtype="Float64"), Y),
    ],
)
def test_a_masked_coordinate_stays_missing(points):
    with pytest.warns(sl.DataWarning, match="1 row .* index 0"):
        holds(sl.interpolate(points, Z), POINTS[1:], Z[1:])


@pytest.mark.parametrize("start", [np.datetime64("2020", "ns"), np.timedelta64(0, "ns")])
def test_not_a_time_is_never_a_number(start):
    times = start + (X * 1e15).astype("m8[ns]")
    times[0] = "NaT"
    with pytest.warns(sl.DataWarning) as said:
        surface = sl.interpolate((times, Y), Z, rescale=True)
    assert len(surface.points) == 29 and "nanoseconds" in str(said[0].message)
    for points, values in [(list(zip(times, Y, strict=True)), Z), (POINTS, list(times))]:
        with pytest.raises(sl.DataError, match="dates"):
            sl.interpolate(points, values)


class Kilometres:
    """As much of pint's Quantity as is needed to recognise one."""

    units = "kilometer"
    magnitude = property(lambda self: self.numbers)

    def __init__(self, numbers):
        self.numbers = numbers


@pytest.mark.parametrize(
    "call",
    [
        lambda: sl.interpolate((Kilometres(X), Y), Z)(POINTS),
        lambda: sl.interpolate(Kilometres(POINTS), Z)(POINTS),
        lambda: sl.interpolate(POINTS, Kilometres(Z))(POINTS),
        lambda: sl.interpolate(POINTS, Z)(X, Kilometres(Y)),
    ],
)
def test_units_are_not_dropped_in_silence(call):
    with pytest.warns(sl.DataWarning, match="kilometer"):
        assert_allclose(call(), Z)


@pytest.mark.parametrize("name", SHORT_NAMES)
def test_a_method_by_its_name(name):
    assert sl.interpolate(POINTS, Z, name.upper()).method == SHORT_NAMES[name]


def test_every_exported_scheme_can_be_written_out():
    for maker in (getattr(sl, name) for name in sl.__all__ if name[0].isupper()):
        if issubclass(maker, sl.Scheme) and maker is not sl.Scheme:
            assert parse_method(f"{maker.__name__}()") == maker()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: sl.interpolate(X, Y, Z), r"as \(x, y\)"),
        (lambda: sl.interpolate((A, B), (A + B).T), "one shape"),
        (lambda: sl.interpolate((X, Y[1:]), Z), "one shape"),
        (lambda: sl.interpolate(POINTS, Z, columns=[0, 1, 2]), "columns="),
        (lambda: sl.interpolate("wells.csv", Z), "own values"),
        (lambda: sl.interpolate(FRAME, columns=["east", "north", "well"]), "text"),
        (lambda: sl.interpolate(FRAME, columns=["east", "north", "depth"]), "no column"),
        (lambda: sl.interpolate(FRAME[["east", "north"]]), "2 columns"),
        (lambda: sl.interpolate({"x": X, "y": Y, "z": Z[1:]}), "length"),
        (lambda: sl.interpolate(pd.DataFrame()), "empty"),
    ],
)
def test_a_mistake_gets_one_sentence(call, cause):
    with pytest.raises(sl.DataError, match=cause) as caught:
        call()
    assert ". " not in str(caught.value)
