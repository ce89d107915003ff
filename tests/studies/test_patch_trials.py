"""The trials of patches, and the summaries of the papers' tables."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import Delaunay

import surfacelab as sl
from surfacelab.studies import clarke_contests, curvature_table, patch_fit_table
from tests.support import rms


def test_each_entry_is_that_of_a_surface_built_alone():
    f, points = sl.datasets.franke(1), sl.datasets.random_points(120)
    mesh, fit = Delaunay(points), sl.LeastSquares(4)
    inner = ~np.isin(mesh.simplices, mesh.convex_hull).any(axis=1)
    centres = points[mesh.simplices[inner]].mean(axis=1)
    patches = sl.CloughTocher(derivatives=fit), sl.Mann(5, 1, fit), sl.Mann(9, 2, fit)
    surfaces = [LinearNDInterpolator(mesh, f(points))]
    surfaces += [sl.interpolate(points, f(points), patch) for patch in patches]
    expected = [rms(surface(centres) - f(centres)) for surface in surfaces]
    assert_allclose(patch_fit_table(f, points, (2, 4))["inner, fit 4"], expected, rtol=1e-8)


def test_a_lattice_has_no_slivers():
    table = patch_fit_table(sl.datasets.franke(4), sl.datasets.grid_points(6), [2])
    assert np.isnan(table["slivers, fit 2"]).all() and np.isfinite(table["inner, fit 2"]).all()


def test_only_clough_tocher_flaws_the_curvature_of_a_quintic():
    f = sl.datasets.KnownFunction("quintic", lambda x, y: x**3 * y**2 + x**2 - y**4)
    farin, *mann = curvature_table(f, sl.datasets.grid_points(6, jitter=0.3))["K, worst"]
    assert max(mann) < 1e-7 and farin > 1e-2


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("number", [3, 6])
def test_flaws_come_with_the_mesh_and_not_with_the_joins(number, seed):
    even, random = (
        curvature_table(sl.datasets.franke(number), points)["K, worst"]
        for points in (
            sl.datasets.grid_points(15, jitter=0.3, seed=seed),
            sl.datasets.random_points(225, seed=seed),
        )
    )
    assert even[4] < 2 * even[2] and random[4] < 2 * random[2]
    assert random[4] > 20 * even[4]


def test_contests_on_errors_with_known_ratios():
    methods = [f"mono d{n}-d{m}" for n in (5, 9) for m in (3, 4, 5, 9)] + ["MFarin"]
    errors = [1, 2, 2, 2, 8, 2, 2, 2, 4]
    columns = [f"F{n}{kind}" for n in range(1, 7) for kind in ("", ", printed")]
    rows = [(method, *[e, 1 / e] * 6) for method, e in zip(methods, errors, strict=True)]
    table = clarke_contests(sl.Table(["method", *columns], rows))
    assert (table["wins"], table["wins, printed"]) == ([36, 6, 0, 0, 0], [0, 0, 6, 0, 0])
    assert_allclose(table["ratio"], [0.5, 0.25, 2, 1, 1])
    assert_allclose(table["ratio, printed"], [2, 4, 0.5, 1, 1])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: patch_fit_table(np.sum, sl.datasets.whelan(), ()), "give degrees"),
        (lambda: curvature_table(np.sum, sl.datasets.whelan()), "KnownFunction"),
        (lambda: clarke_contests(sl.Table(["method"], [])), "clarke_errors"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
