"""Each step of the B-spline fit, against SciPy or a dense matrix."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import NdBSpline
from scipy.stats import binned_statistic_2d

from surfacelab.schemes.bspline import equations
from surfacelab.schemes.bspline.basis import curve_matrix, refined, surface_matrix
from surfacelab.schemes.bspline.bending import LARGEST_ROW_SUM, bending_force
from surfacelab.schemes.bspline.blocks import SortedSites
from surfacelab.schemes.bspline.chebyshev import chebyshev
from surfacelab.schemes.bspline.choice import sampled_strips
from surfacelab.schemes.bspline.lattice import MOST_COEFFICIENTS, Lattice

COEFFICIENTS = np.random.default_rng(0).normal(size=(9, 6))
PLACES = np.random.default_rng(1).random((2, 5000)) * [[6], [3]]  # several chunks


def scipy_spline(coefficients):
    knots = tuple(np.arange(-3.0, count + 1) for count in coefficients.shape)
    return NdBSpline(knots, coefficients, 3)


@pytest.mark.parametrize("orders", [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)])
def test_the_basis_is_scipys(orders):
    found = surface_matrix(PLACES, COEFFICIENTS.shape, orders) @ COEFFICIENTS.ravel()
    assert_allclose(found, scipy_spline(COEFFICIENTS)(PLACES.T, nu=orders), atol=1e-13)


def test_two_curves_make_a_grid():
    x, y = PLACES[:, :7]
    found = curve_matrix(x, 9) @ COEFFICIENTS @ curve_matrix(y, 6).T
    nodes = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1)
    assert_allclose(found, scipy_spline(COEFFICIENTS)(nodes), atol=1e-13)


def test_halving_the_cells_changes_no_value():
    fine = refined(COEFFICIENTS, (15, 8))
    kept = PLACES.T[PLACES[1] < 2.5]
    assert fine.shape == (15, 8)
    assert_allclose(scipy_spline(fine)(2 * kept), scipy_spline(COEFFICIENTS)(kept), atol=1e-13)


@pytest.mark.parametrize("shape", [(4, 4), (5, 9), (30, 4)], ids=str)
def test_the_force_is_half_the_gradient_of_the_energy(shape):
    def energy(c):
        c_xy = np.diff(np.diff(c, axis=0), axis=1)
        return (np.diff(c, 2, 0) ** 2).sum() + 2 * (c_xy**2).sum() + (np.diff(c, 2, 1) ** 2).sum()

    c, direction = np.random.default_rng(2).normal(size=(2, *shape))
    expected = (energy(c + direction) - energy(c - direction)) / 4  # exact for a quadratic
    assert (bending_force(c) * direction).sum() == pytest.approx(expected, rel=1e-9)


def test_the_bound_on_a_row_of_the_energy_is_sharp():
    rows = [bending_force(unit.reshape(7, 7)) for unit in np.eye(49)]
    assert np.abs(rows).sum(axis=(1, 2)).max() == LARGEST_ROW_SUM


@pytest.mark.parametrize("steps", [5, 8])
def test_chebyshev_shrinks_the_errors_that_it_aims_at_and_lets_none_grow(steps):
    eigenvalues = np.linspace(0, 1, 400)
    error = chebyshev(lambda x: -3 * eigenvalues * x, np.ones(400), np.full(400, 3.0), steps)
    assert np.abs(error).max() <= 1
    assert np.abs(error[eigenvalues >= 2.5 / steps**2]).max() < 0.1


def test_the_blocks_of_every_level_hold_scipys_binned_means():
    places = np.random.default_rng(3).random((2, 3000)) ** 2
    values = np.random.default_rng(4).normal(size=3000)
    sites = SortedSites(places)
    blocks = sites.blocks(values, 6)
    for level in range(6, 0, -1):
        edges = np.linspace(0, 1, 2**level + 1)
        means = binned_statistic_2d(*places, [values, *places], bins=[edges, edges]).statistic
        centroids = blocks.places_in_cells(level)
        i, j = centroids.astype(int)
        assert_array_equal([len(blocks), sites.occupied(level)], np.isfinite(means[0]).sum())
        assert_allclose([blocks.means(), *centroids / 2**level], means[:, i, j], atol=1e-13)
        blocks = blocks.coarser()


def test_many_steps_reach_the_penalised_least_squares_solution(monkeypatch):
    monkeypatch.setattr(equations, "_STEPS_IF_SMALL", 40)
    places = PLACES[:, :30]
    means = np.sin(places.sum(axis=0))
    units = np.eye(COEFFICIENTS.size).reshape(-1, *COEFFICIENTS.shape)
    design = np.transpose([scipy_spline(unit)(places.T) for unit in units])
    penalty = np.array([bending_force(unit).ravel() for unit in units])
    expected = np.linalg.solve(design.T @ design + 0.1 * penalty, design.T @ means)
    found = COEFFICIENTS
    for _ in range(12):
        found = equations.improved(found, places, means, 0.1)
    assert_allclose(found.ravel(), expected, atol=1e-6)


@pytest.mark.parametrize("height", [129, 131, 200])
def test_strips_leave_no_seam(height, monkeypatch):
    rng = np.random.default_rng(5)
    places = rng.random((2, 5000)) * [[height - 3], [27]]
    places = places[:, (places[0] < 70) | (places[0] > 120) | (height < 200)]  # and a gap
    problem = np.zeros((height, 30)), places, rng.normal(size=places.shape[1]), 0.003
    monkeypatch.setattr(equations, "_SMALL", 0)
    in_one_piece = equations.improved(*problem)
    monkeypatch.setattr(equations, "_IN_A_STRIP", 0)
    difference = np.abs(equations.improved(*problem) - in_one_piece).max()
    assert 0 < difference < 0.01 * np.abs(in_one_piece).max()


def test_sampled_strips_include_the_worst_and_their_weights_keep_the_total():
    rng = np.random.default_rng(6)
    strip = rng.integers(16, size=3000)
    squares = rng.random(3000) * np.where(strip == 13, 10, strip != 2)
    picked, weights = sampled_strips(strip, squares)
    assert 13 in picked and len(set(picked)) < 5
    assert_array_equal(weights > 0, np.isin(strip, picked))
    assert (weights * squares).sum() == pytest.approx(squares.sum())


@pytest.mark.parametrize("count", [1_100_000, 2_500_000, 4_000_000])
@pytest.mark.parametrize("aspect", [1, 1.3, 0.6, 2, 40])
def test_for_many_sites_some_level_has_a_cell_for_each_whatever_the_box(count, aspect):
    box = np.array([(5, 5 + aspect), (-1, 0)])
    lattice = Lattice(box, count)
    finest = lattice.finest_within(min(2 * count, MOST_COEFFICIENTS))
    assert np.prod(np.subtract(lattice.shape(finest), 3)) == pytest.approx(count, rel=0.02)
    assert 0 < lattice.places(box.T).min() < lattice.places(box.T).max() < 1
