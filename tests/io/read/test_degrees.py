"""Degrees as people type them, and hemisphere letters in columns of their own."""

import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.io.read.text.angles import angle
from tests.io.read.support import DEGREES, heard, lines, saved, typed

# Whole tenths of a minute, which every spelling can hold, on both sides of both axes.
PLACES = np.random.default_rng(5).integers(-30_000, 30_000, (30, 2)) / 600
VALUES = np.arange(30) * 1.25 + 0.5
TRUTH = np.c_[PLACES, VALUES]


def rows(form, places=PLACES):
    values = np.resize(VALUES, len(places))
    cells = zip(places.tolist(), values.tolist(), strict=True)
    return [(typed(form, x, "EW"), typed(form, y, "NS"), v) for (x, y), v in cells]


def assert_reads(content, folder, truth=TRUTH, **options):
    samples, said = heard(saved(folder, content), **options)
    assert isinstance(samples, sl.Samples) and not said, (samples, said)
    assert_allclose(np.c_[samples.points, samples.values], truth, atol=1e-6)
    return samples


@pytest.mark.parametrize(
    ("cell", "degrees"),
    [
        ("2.199W", -2.199),
        ("51°30′12″N", 51 + 30 / 60 + 12 / 3600),
        ("51 30 12 N", 51 + 30 / 60 + 12 / 3600),
        ("N51°30.5'", 51 + 30.5 / 60),
        ("-0 30 0", -0.5),
        ("-2.5W", -2.5),
        ("s 33,5", -33.5),
        ("10d30'0\"S", -10.5),
        ("10d 30m 36s S", -10.51),
    ],
)
def test_one_angle(cell, degrees):
    assert angle(cell).degrees == pytest.approx(degrees)


@pytest.mark.parametrize(
    "cell", ["91N", "51°61'N", "51.5°30'N", "N51S", "5130.5N", "00212.5W", "2.2O", "20°C", ""]
)
def test_what_is_no_angle(cell):
    assert angle(cell) is None


@given(st.integers(-54_000, 54_000), st.sampled_from(DEGREES))
def test_any_angle_comes_back_from_any_spelling(tenths_of_minutes, form):
    degrees = tenths_of_minutes / 600
    assert angle(typed(form, degrees, "NS")).degrees == pytest.approx(degrees, abs=1e-6)


@pytest.mark.parametrize("form", DEGREES)
@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "], ids=repr)
@pytest.mark.parametrize("header", ["lat lon v\n", ""], ids=["named", "bare"])
def test_letters_put_the_longitude_first(tmp_path, form, delimiter, header):
    body = lines(rows(form), delimiter.join(["{1}", "{0}", "{2}"]))
    assert_reads(header.replace(" ", delimiter) + body, tmp_path)


@pytest.mark.parametrize("form", ["{sign}{d} {m} {s:.1f}", "{sign}{d}:{m:02}:{s:04.1f}"])
def test_signs_in_place_of_letters(tmp_path, form):
    assert_reads("lon,lat,v\n" + lines(rows(form), "{},{},{}"), tmp_path)


def test_decimal_commas(tmp_path):
    body = lines(rows("{L}{d}°{M:.1f}'"), "{};{};{}").replace(".", ",")
    assert_reads("lon;lat;v\n" + body, tmp_path)


@pytest.mark.parametrize("form", DEGREES[:4])
def test_a_frame_and_a_workbook_are_read_alike(tmp_path, form):
    frame = pd.DataFrame(rows(form), columns=["lon", "lat", "v"])
    assert_allclose(sl.interpolate(frame, "linear").points, PLACES, atol=1e-6)
    book = openpyxl.Workbook()
    for row in [("lon", "lat", "v"), *rows(form)]:
        book.active.append(row)
    book.save(stream := io.BytesIO())
    assert_reads(stream.getvalue(), tmp_path)


def test_a_long_file_is_read_in_blocks(tmp_path):
    places = np.tile(PLACES, (1500, 1))
    body = lines(rows("{D:.7f},{L}", places), "{},{},{},W{i}")
    truth = np.c_[places, np.resize(VALUES, len(places))]
    assert_reads("lon,EW,lat,NS,v,well\n" + body, tmp_path, truth)


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("lon,EW,lat,NS,v", "{0},{1},{2},{3},{4}"),
        ("lat,h,lon,h,v", "{2},{3},{0},{1},{4}"),
        ("", "{2},{3},{0},{1},{4}"),
        ("", "{3},{2},{1},{0},{4}"),
        ("id,N/S,lat,E/W,lon,v", "{i},{3},{2},{1},{0},{4}"),
        ("lon,lat,v,lat_ref,lon_ref", "{0},{2},{4},{3},{1}"),
        ("lon EW lat NS v", "{0} {1} {2} {3} {4}"),
    ],
)
def test_a_column_of_letters_gives_the_sign(tmp_path, header, form):
    table = [(*x.split(), *y.split(), v) for x, y, v in rows("{D:.7f} {L}")]
    samples = assert_reads(f"{header}\n" + lines(table, form), tmp_path)
    assert "Took the signs of" in " ".join(samples.notes)


def test_letters_hold_for_columns_that_are_asked_for_and_in_a_frame(tmp_path):
    table = [(x, *typed("{D:.7f} {L}", y, "NS").split(), v) for x, y, v in TRUTH.tolist()]
    path = saved(tmp_path, "lon,lat,hemisphere,v\n" + lines(table, "{},{},{},{}"))
    assert_allclose(sl.read_samples(path, ["lon", "lat", "v"]).points, PLACES, atol=1e-6)
    assert_allclose(sl.interpolate(pd.read_csv(path), "linear").points, PLACES, atol=1e-6)


def test_a_row_without_its_letter_is_left_out(tmp_path):
    body = lines(rows("{D:.7f},{L}"), "{},{},{}") + "3.5,,4.5,N,1\n"
    samples, said = heard(saved(tmp_path, "lon,EW,lat,NS,v\n" + body))
    assert len(samples) == len(TRUTH) and "line 32" in said


@pytest.mark.parametrize(("name", "cell"), [("bank", "S"), ("hemisphere", "SW"), ("EW", "O")])
def test_letters_that_may_be_hemispheres_are_shown(tmp_path, name, cell):
    body = lines(np.abs(TRUTH), f"{{}},{{}},{cell},{{}}")
    samples, said = heard(saved(tmp_path, f"lon,lat,{name},v\n" + body))
    assert samples.points.min() >= 0 and f"{name!r} holds letters such as {cell!r}" in said


@pytest.mark.parametrize("header", ["x,y,bank,v", "lon,lat,wind,v"])
def test_other_letters_change_nothing(tmp_path, header):
    letters = "NS" if "bank" in header else "NESW"
    table = [(x, y, letters[i % len(letters)], v) for i, (x, y, v) in enumerate(np.abs(TRUTH))]
    assert_reads(f"{header}\n" + lines(table, "{},{},{},{}"), tmp_path, np.abs(TRUTH))


def test_watts_are_not_degrees_west(tmp_path):
    error, _ = heard(saved(tmp_path, "x,y,power\n" + lines(TRUTH, "{},{},{}W")))
    assert "'power' holds text such as '0.5W'" in str(error)


def test_minutes_in_columns_of_their_own_are_not_mapped(tmp_path):
    body = lines(rows("{d},{M:.1f},{L}"), "{},{},{}")
    error, _ = heard(saved(tmp_path, "lon_deg,lon_min,EW,lat_deg,lat_min,NS,v\n" + body))
    assert "5 columns of numbers" in str(error)


def test_such_a_table_is_not_passed_over_in_an_archive(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        archive.writestr("typed.csv", lines(rows("{L}{d}°{M:.1f}'"), "{},{},{}"))
        archive.writestr("plain.csv", lines(TRUTH))
    assert "'typed.csv'" in str(heard(path)[0])
