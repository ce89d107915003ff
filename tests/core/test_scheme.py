"""The contract between a scheme and the library, as a user's own scheme meets it."""

from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from tests.support import numeric_gradient

POINTS = sl.datasets.random_points(40)
VALUES = sl.datasets.franke(1)(POINTS)
QUERIES = 0.3 + 0.4 * sl.datasets.random_points(9, seed=1)


class Bowl(sl.Interpolant):
    """The squared distance from the origin of the working coordinates."""

    def value(self, queries):
        return (queries**2).sum(axis=1)

    def hessian(self, queries):
        return np.tile(2 * np.eye(queries.shape[1]), (len(queries), 1, 1))

    def std(self, queries):
        return 1 + queries[:, 0]


class Returning(sl.Scheme):
    def __init__(self, fitted):
        self.fitted = fitted

    def fit(self, sites, values, gradients):
        return self.fitted


class Recording(sl.Scheme):
    capabilities = sl.Capabilities(gradients=True, errors=True, covariates=True)

    def fit_observations(self, observations):
        self.observations = observations
        return Bowl()


def test_a_users_interpolant_gives_second_derivatives_and_error_bars_in_the_users_units():
    points = POINTS * [1000, 2] + [50, 7]
    surface = sl.interpolate(points, VALUES, Returning(Bowl()), rescale=True)
    low, extent = points.min(axis=0), np.ptp(points, axis=0)
    queries = low + extent * QUERIES
    assert_allclose(surface.gradient(queries), 2 * QUERIES / extent, rtol=1e-7)
    assert_allclose(surface.hessian(queries)[0], np.diag(2 / extent**2))
    assert_allclose(surface.std(queries), 1 + QUERIES[:, 0])
    lower, upper = surface.interval(queries, level=0.95)
    assert_allclose(upper - lower, 2 * 1.959964 * surface.std(queries), rtol=1e-6)
    assert_allclose(surface.std_grid(3, mask=False).values[:, 0], [1, 1.5, 2])


def test_limits_keep_a_users_error_bars_and_level_the_cut():
    surface = sl.interpolate(POINTS, 0 * VALUES, Returning(Bowl()), limits=(0, 0.5))
    queries = np.array([(0.1, 0.1), (0.9, 0.9)])
    assert_allclose(surface.std(queries), [1.1, 1.9])
    assert_allclose(surface.hessian(queries), [2 * np.eye(2), np.zeros((2, 2))])


@pytest.mark.parametrize("question", ["hessian", "std"])
def test_what_a_plain_function_cannot_give_is_refused(question):
    surface = sl.interpolate(POINTS, VALUES, Returning(lambda queries: queries[:, 0]))
    assert_allclose(surface.gradient(QUERIES), np.tile([1, 0], (9, 1)), atol=1e-8)
    with pytest.raises(sl.DataError, match="This method gives no"):
        getattr(surface, question)(QUERIES)


@pytest.mark.parametrize("question", ["value", "gradient", "hessian", "std"])
def test_an_answer_in_the_wrong_shape_is_not_broadcast(question):
    wrong = type("Wrong", (Bowl,), {question: lambda self, queries: np.ones(1)})
    surface = sl.interpolate(POINTS, VALUES, Returning(wrong()))
    with pytest.raises(sl.DataError, match=r"turned 9 points into shape \(1,\); make it return"):
        getattr(surface, question, surface)(QUERIES)


def test_a_fit_that_returns_nothing_is_named():
    with pytest.raises(sl.DataError, match="returned a NoneType; make it return a function"):
        sl.interpolate(POINTS, VALUES, Returning(None))


def test_a_scheme_with_neither_kind_of_fit_is_told_what_to_add():
    with pytest.raises(TypeError, match=r"Empty has no fit\(sites, values, gradients\)"):
        sl.interpolate(POINTS, VALUES, type("Empty", (sl.Scheme,), {})())


def test_observations_are_clean_and_in_working_coordinates():
    scheme = Recording()
    points = [(0, 0), (10, 0), (0, 2), (0, 2), (5, np.nan)]
    with pytest.warns(sl.DataWarning):
        sl.interpolate(points, [1, 2, 3, 5, 9], scheme, gradients=np.ones((5, 2)), rescale=True)
    observations = scheme.observations
    assert_array_equal(observations.sites.points, [(0, 0), (1, 0), (0, 1)])
    assert_array_equal(observations.values, [1, 2, 4])
    assert_array_equal(observations.gradients, [(10, 2)] * 3)
    assert observations.errors is None and not observations.covariates


def test_a_subset_keeps_each_sites_errors_and_covariates():
    scheme = Recording()
    x, y = POINTS.T
    observations = sl.Observations(sl.Sites(POINTS), VALUES, POINTS, x, {"height": y})
    sl.on_subset(scheme, 20).fit_observations(observations)
    kept = scheme.observations
    assert len(kept.sites) == 20
    assert_array_equal(np.c_[kept.errors, kept.covariates["height"]], kept.sites.points)
    assert_array_equal(kept.gradients, kept.sites.points)


@pytest.mark.parametrize("extra", [{"errors": VALUES}, {"covariates": {"height": VALUES}}])
def test_a_stage_never_drops_errors_or_covariates_in_silence(extra):
    observations = sl.Observations(sl.Sites(POINTS), VALUES, **extra)
    with pytest.raises(sl.DataError, match=next(iter(extra))):
        sl.boolean_sum(sl.Shepard(), Recording()).fit_observations(observations)


def test_a_scheme_for_the_plane_never_sees_points_in_space():
    class Flat(Recording):
        capabilities = sl.Capabilities(three_d=False)

    with pytest.raises(sl.DataError, match="needs points in the plane"):
        sl.interpolate(sl.datasets.random_points(40, dimension=3), VALUES, Flat())


@pytest.mark.parametrize(
    "ours", [sl.Polyharmonic, sl.Kriging, sl.CloughTocher, sl.Shepard, sl.NaturalNeighbor]
)
def test_a_subclass_of_ours_may_override_fit_and_call_it(ours):
    @dataclass(frozen=True, repr=False)
    class Logarithmic(ours):
        def fit(self, sites, values, gradients):
            return super().fit(sites, np.log(values), gradients)

    surface = sl.interpolate(POINTS, VALUES + 1, Logarithmic())
    assert_allclose(surface(QUERIES), sl.interpolate(POINTS, np.log(VALUES + 1), ours())(QUERIES))
    assert_allclose(surface.gradient(QUERIES), numeric_gradient(surface, QUERIES), atol=1e-5)
