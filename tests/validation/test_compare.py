import numpy as np
import pytest
from scipy.interpolate import griddata
from scipy.spatial import ConvexHull

import surfacelab as sl
from surfacelab.threads import one_blas_thread
from tests.support import rms

POINTS = sl.datasets.random_points(120)
VALUES = sl.datasets.franke(1)(POINTS)


@one_blas_thread()  # for griddata, on a busy machine
def test_with_one_point_a_fold_it_is_leave_one_out_by_griddata():
    misses = [
        griddata(np.delete(POINTS, i, 0), np.delete(VALUES, i), POINTS[i])[0] - VALUES[i]
        for i in range(120)
    ]
    misses = np.delete(misses, ConvexHull(POINTS).vertices)  # these lie beyond the other points
    ranking = sl.compare(POINTS, VALUES, [sl.Linear(), "scipy-linear", "scipy-nearest"], folds=120)
    assert ranking["RMS error"][:2] == pytest.approx([rms(misses)] * 2)
    assert ranking["max error"][0] == pytest.approx(np.abs(misses).max())
    assert f"{np.isfinite(misses).sum()} held-out" in ranking.title


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_default_field_is_ranked_and_repeatable(dimension):
    points = sl.datasets.random_points(100, dimension=dimension)
    samples = sl.Samples(points * 10 + 5e6, np.sin(3 * points.sum(axis=1)))
    ranking = sl.compare(samples)
    assert ranking["RMS error"] == sorted(ranking["RMS error"]) == sl.compare(samples)["RMS error"]
    assert sum("SciPy" in name for name in ranking["method"]) >= 3
    assert isinstance(ranking.best, sl.Polyharmonic) and min(ranking["seconds"]) > 0


def test_a_repeated_site_is_not_predicted_from_its_twin():
    twice = sl.Samples(np.tile(POINTS, (2, 1)), np.tile(VALUES, 2))
    once = sl.compare(POINTS, VALUES, [sl.Linear()])
    assert sl.compare(twice, [sl.Linear()])["RMS error"] == once["RMS error"]


def test_a_method_that_fails_comes_last_with_its_reason():
    with pytest.warns(sl.DataWarning, match=r"Hermite\(\) could not be fitted"):
        ranking = sl.compare(POINTS, VALUES, [sl.Hermite(), sl.Linear()])
    assert ranking["method"] == ["Linear()", "Hermite()"] and np.isnan(ranking[1]["RMS error"])


@pytest.mark.parametrize(
    ("count", "methods", "cause"),
    [(3, None, "nothing to score"), (50, ["magic"], "not understood")],
)
def test_refusals(count, methods, cause):
    with pytest.raises(sl.DataError, match=cause):
        sl.compare(POINTS[:count], VALUES[:count], methods)
