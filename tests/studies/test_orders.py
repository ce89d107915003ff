"""Measured orders and stability, against what theory and SciPy give."""

import numpy as np
import pytest
from scipy.interpolate import RBFInterpolator
from scipy.spatial import Delaunay

import surfacelab as sl

BOWL = sl.datasets.KnownFunction("bowl", lambda x, y: x**2 + y**2)


def test_flat_plates_on_a_bowl_have_order_two_but_for_the_slivers():
    (regular,) = sl.studies.order_table({"linear": sl.Linear()}, BOWL)
    (scattered,) = sl.studies.order_table({"linear": sl.Linear()}, BOWL, "random")
    assert regular["from values alone"] == pytest.approx(2, abs=0.05)
    assert scattered["median error"] == pytest.approx(2, abs=0.15)
    assert scattered["largest"] < 0.5 < 1.5 < scattered["largest in the middle"]


def test_stability_agrees_with_scipys_weights():
    (row,) = sl.studies.stability_table(sl.Shepard(), [4])
    assert row["random, largest"] == pytest.approx(1)  # a convex combination

    points = sl.datasets.random_points(16)
    hardy = RBFInterpolator(points, np.eye(16), kernel="multiquadric", epsilon=1 / 0.3, degree=-1)
    weights = hardy(points[Delaunay(points).simplices].mean(axis=1))
    (row,) = sl.studies.stability_table(sl.Multiquadric(r=0.3**2), [4])
    assert row["random, largest"] == pytest.approx(np.abs(weights).sum(axis=1).max())


def test_bad_input_is_refused():
    with pytest.raises(sl.DataError, match="random"):
        sl.studies.order_table({}, BOWL, "scattered")
    with pytest.raises(sl.DataError, match="side"):
        sl.studies.stability_table(sl.Linear(), [1])
