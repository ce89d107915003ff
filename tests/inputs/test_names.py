"""Names win wherever there are names, and a frame's text is read as a file's is."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from surfacelab.errors import collected_warnings

U, V = sl.datasets.random_points(30).T
FRAME = pd.DataFrame({"lon": 10 + 4 * U, "lat": 58 + 2 * V, "depth": U + 2 * V})
PLACES = FRAME[["lon", "lat"]].to_numpy()
FIELD = xr.DataArray(
    np.random.default_rng(0).random((5, 5)),
    {"y": np.arange(5.0), "x": np.arange(5) / 3},
    ("y", "x"),
)


@pytest.mark.parametrize(
    "arguments",
    [
        {"points": FRAME, "columns": ["lat", "lon", "depth"]},
        {"points": FRAME[["lat", "lon"]], "values": FRAME.depth},
        {"points": (FRAME.lat, FRAME.lon), "values": FRAME.depth},
        {"points": sl.Samples(PLACES[:, ::-1], FRAME.depth, ("Breite", "Länge", "Tiefe"))},
    ],
)
def test_on_the_globe_a_latitude_that_comes_first_is_still_the_latitude(arguments):
    with pytest.warns(sl.DataWarning, match="as the longitude"):
        surface = sl.interpolate(**arguments, geographic=True)
    assert_allclose(surface.points, PLACES)
    assert_allclose(surface.with_values(V)(PLACES), V, atol=1e-9)


def test_the_order_that_is_asked_for_holds_on_a_flat_map_and_for_bare_letters():
    assert_array_equal(sl.interpolate(FRAME, columns=[1, 0, 2]).points, PLACES[:, ::-1])
    gauss_krueger = FRAME.set_axis(["Y", "X", "depth"], axis=1)
    assert_allclose(
        sl.interpolate(gauss_krueger, columns=[0, 1, 2], geographic=True).points, PLACES
    )


@pytest.mark.parametrize(
    "query",
    [
        FRAME[["lat", "lon"]].rename(columns=str.upper),
        FRAME[["lat", "lon"]].set_axis(["Latitude", "Longitude"], axis=1),
        FRAME[["depth", "lat", "lon"]],
        FRAME[["lat", "lon"]].to_dict("list"),
        FRAME[["lat", "lon"]].to_records(index=False),
        FRAME[["lon", "lat"]].set_axis(["a", "b"], axis=1),
    ],
)
def test_a_query_is_matched_by_its_names(query):
    assert_allclose(sl.interpolate(FRAME)(query), FRAME.depth)


def test_a_query_in_3d_is_matched_by_its_names():
    table = FRAME.assign(z=U * V, heat=U - V)
    surface = sl.interpolate(table, columns=["lon", "lat", "z", "heat"])
    query = table[["z", "lat", "lon"]].set_axis(["height", "Latitude", "Longitude"], axis=1)
    assert_allclose(surface(query), U - V, atol=1e-9)


def test_bare_arrays_have_names_only_on_the_globe():
    query = FRAME[["lat", "lon"]]
    assert_allclose(sl.interpolate(PLACES[:, ::-1], U)(query), U)
    assert_allclose(sl.interpolate(PLACES, U, geographic=True)(query), U)


def test_named_arrays_in_another_order_earn_a_warning():
    surface = sl.interpolate(FRAME)
    assert_allclose(surface(FRAME.lon, FRAME.lat), FRAME.depth)
    with pytest.warns(sl.DataWarning, match="gives lat, lon, but the surface takes lon, lat"):
        surface(FRAME.lat, FRAME.lon)


@pytest.mark.parametrize(
    "other",
    [
        FIELD.T,
        FIELD[::-1],
        FIELD.roll(x=2, roll_coords=True).T,
        FIELD.expand_dims("time").transpose("x", "time", "y"),
        FIELD.assign_coords(x=FIELD.x.astype("f4")).T,
        FIELD.rename(x="column").T,
        FIELD.to_numpy(),
    ],
)
@pytest.mark.parametrize(
    "first",
    [(-FIELD,), ((FIELD.x, FIELD.y), -FIELD), (FIELD.to_dataset(name="a"),)],
    ids=["alone", "with its axes", "a dataset"],
)
def test_other_values_are_lined_up_by_their_dimensions(first, other):
    surface = sl.interpolate(*first, method="linear").with_values(other)
    assert_array_equal(surface.values, FIELD.to_numpy().ravel())


def test_the_dimensions_are_remembered_after_values_with_a_gap():
    with pytest.warns(sl.DataWarning, match="Left out"):
        holed = sl.interpolate(FIELD, "linear").with_values(FIELD.where(FIELD > 0.1))
    assert_array_equal(holed.with_values(FIELD.T).values, FIELD.to_numpy().ravel())


def test_values_at_other_coordinates_earn_a_warning():
    with pytest.warns(sl.DataWarning, match="other coordinates along x"):
        sl.interpolate(FIELD).with_values(FIELD.assign_coords(x=FIELD.x + 1))


def test_an_axis_in_the_index_is_a_column():
    indexed = FRAME.set_index("lon")
    assert_array_equal(sl.interpolate(indexed, columns=["lon", "lat", "depth"]).points, PLACES)
    with pytest.raises(sl.DataError, match=r"columns=\['lon', 'lat'"):
        sl.interpolate(indexed.assign(salt=U))


@pytest.mark.parametrize(
    "cells",
    [
        ["1,021", "0,641", "2,500"],
        ["1.021,5", "641", "2.500"],
        ["1,021.5", "641", "2,500"],
        ["−3", "(4)", "1.5D+02"],
        ["1 021", "NA", "<0.5"],
        ["1,021", "2,641", "2,500"],
    ],
    ids=" ".join,
)
@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_a_frames_text_follows_the_rules_for_a_file(tmp_path, cells, dtype):
    column = pd.Series([None, *np.resize(cells, 29)], dtype=dtype)
    frame = pd.DataFrame({"x": np.arange(30), "y": (99 * V).astype(int), "z": column})
    frame.to_csv(path := tmp_path / "a.txt", sep="\t", index=False)
    results = []
    for data in (frame, path):
        with collected_warnings():
            try:
                results.append(sl.interpolate(data, "nearest").values.tolist())
            except sl.DataError as error:
                results.append("may be a decimal mark" in str(error))
    assert results[0] == results[1] and results[0]


def test_stored_numbers_among_text_stay_as_they_are():
    cells = [1.021, "0,5", "1,234", True, *U[4:]]
    surface = sl.interpolate(FRAME.assign(depth=pd.Series(cells, dtype=object)))
    assert surface.values[:4].tolist() == [1.021, 0.5, 1.234, 1]


def test_a_row_of_totals_in_a_frame_is_not_fitted():
    frame = FRAME.assign(well=[f"W{i}" for i in range(29)] + ["Mean"])
    with collected_warnings() as said:
        assert len(sl.interpolate(frame).values) == 29
    assert "index 29 has a label such as Total or Mean" in said[0]


@pytest.mark.parametrize(("shift", "is_told"), [(0, True), (-50, False)])
def test_a_crs_in_degrees_earns_a_warning_where_a_flat_map_is_out_of_shape(shift, is_told):
    samples = sl.Samples(PLACES + np.array([0, shift]), U, ("lon", "lat", "v"), crs="EPSG:4326")
    with collected_warnings() as said:
        assert sl.interpolate(samples, geographic=True).grid(5).crs == "EPSG:4326"
        assert not said
        sl.interpolate(samples)
    assert ["geographic=True" in message for message in said] == [True] * is_told
