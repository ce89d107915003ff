"""The tables of the C¹ triangle schemes agree with what theory says of them."""

import pytest

import surfacelab as sl
from surfacelab.studies.smooth_patches import _has_creases


def test_each_scheme_is_exact_up_to_its_own_degree_and_no_further():
    for row, highest in zip(sl.studies.patch_precision_table(), (2, 3, 4), strict=True):
        for degree in range(2, 6):
            assert (row[f"degree {degree}"] == "exact") == (degree <= highest)
        assert row["creases"] == "none"


def test_the_creases_of_flat_plates_are_seen():
    points = sl.datasets.whelan()
    plates = sl.interpolate(points, sl.datasets.franke(1)(points), sl.Linear())
    assert _has_creases(plates, sl.Triangulation(points))


def test_the_estimator_decides_the_second_column_alone():
    usual = sl.studies.patch_error_table()
    perfect = sl.studies.patch_error_table(sl.studies.ExactDerivatives(sl.datasets.franke(1)))
    assert perfect["estimated"] == perfect["exact"] == usual["exact"] != usual["estimated"]


def test_what_is_no_estimator_is_refused():
    with pytest.raises(sl.DataError, match="derivatives"):
        sl.studies.patch_error_table(sl.Linear())
