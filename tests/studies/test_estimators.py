"""The studies that set estimators of derivatives side by side."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl

F = sl.datasets.franke(1)
HEIGHT = {"height": sl.ConvexCombination()}


@pytest.mark.parametrize("where", ["all", "inner", "boundary"])
def test_the_table_holds_the_mean_angle_at_the_chosen_sites(where):
    points = sl.datasets.whelan()
    on_side = np.isin(points, (0, 1)).any(axis=1)
    counted = {"all": slice(None), "inner": ~on_side, "boundary": on_side}[where]
    errors = [
        sl.studies.gradient_errors(points, sl.datasets.franke(n), HEIGHT["height"])[counted, 2]
        for n in range(1, 7)
    ]
    assert_allclose(sl.studies.estimator_table(HEIGHT, where=where)[0]["height"], np.mean(errors))


@pytest.mark.parametrize("order", [1, 2])
def test_true_derivatives_have_no_error(order):
    exact = {"exact": sl.studies.ExactDerivatives(F)}
    curves = sl.studies.estimator_curves(exact, order=order, counts=[20])
    assert_allclose(curves["exact, all"][1], 0, atol=1e-12)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.studies.estimator_table([sl.RenkaCline()]), "needs a name"),
        (lambda: sl.studies.estimator_table({"fit": sl.RenkaCline}), "parentheses"),
        (lambda: sl.studies.estimator_table(HEIGHT, where="hull"), "boundary"),
        (lambda: sl.studies.estimator_curves(HEIGHT, order=3), "order"),
        (lambda: sl.studies.estimator_curves(HEIGHT, counts=100), "list"),
        (lambda: sl.studies.estimator_curves(HEIGHT, counts=[3]), "count"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
