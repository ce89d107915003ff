"""On any layout of sites, every scheme gives finite values there, or has a right to refuse."""

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import surfacelab as sl
from surfacelab.errors import collected_warnings, message_of
from surfacelab.messages import remedy_key
from surfacelab.schemes.registry import METHODS, SHORT_NAMES
from tests.schemes.support import Layout, layouts
from tests.support import each

# Messages about the data are expected. NumPy's RuntimeWarning stays an error.
pytestmark = pytest.mark.filterwarnings("ignore::surfacelab.DataWarning")

ON_THE_MENU = [entry.maker() for entry in METHODS if entry.title]
COMPARED = [scheme for entry in METHODS for scheme in entry.compared]
VARIANTS = [
    sl.Linear(extrapolate=True),
    sl.NaturalNeighbor(extrapolate=True),
    sl.CloughTocher(sl.RenkaCline(), "farin", extrapolate=True),
    sl.CloughTocher(sl.ConvexCombination()),
    sl.AkimaQuintic(sl.Akima1978()),
    sl.Shepard(2, neighbors=9),
    sl.Multiquadric(r=1e-4, neighbors=12),
]
MULTISTAGE = [
    sl.Hermite(4) @ sl.Shepard(1),
    sl.Hermite(4) @ sl.Linear(extrapolate=True),
    sl.boolean_sum(sl.Shepard(), sl.LocalPolynomial(2)),
    sl.boolean_sum(sl.Shepard(), sl.on_subset(sl.CloughTocher(), 12)),
    sl.boolean_sum(sl.Nearest(), sl.on_subset(sl.Linear(), 12)),
    sl.delta_sum(sl.Shepard(1), sl.Hermite(4)),
]
SCHEMES = list(
    dict.fromkeys([*ON_THE_MENU, *SHORT_NAMES.values(), *COMPARED, *VARIANTS, *MULTISTAGE])
)

# Rare layouts, each of which needs one of the guards against rounding.
HARD = {
    "needles": Layout("lattice", 2, 7, 6621, 1e4, is_turned=True),
    "a flat ear": Layout("wall", 2, 15, 8226, 1e-4, is_turned=True),
    "a folded triangle": Layout("scattered", 2, 7, 2558, 1e-3, True, repeat_gap=1e-12),
    "no area": Layout("holes", 2, 300, 1143, repeat_gap=1e-12),
    "flat upon flat": Layout("levels", 2, 120, 4511, is_turned=True, repeat_gap=1e-12),
    "a site left outside": Layout("rings", 2, 15, 5168, 1e4, repeat_gap=1e-12),
    "a dent in the rim": Layout("lines", 2, 40, 2047, 1e4, True, True, 1e-6, 0.05),
    "repeats with no direction": Layout("wall", 2, 40, 6858, 0.01, False, True, 1e-9, 0.05),
    "repeats along one track": Layout("line_and_ties", 2, 40, 9806, 100, True, True, 1e-9, 0.05),
    "repeats beyond a face": Layout("lattice", 3, 4, 4222, 1e4, True, repeat_gap=1e-12),
    "repeats in a rod": Layout("rings", 3, 120, 2265, 1e4, True, False, 1e-9, 0.05),
}


def assert_finite_at_the_sites(scheme, layout):
    points, values = layout.data()
    try:
        surface = sl.interpolate(points, values, scheme)
    except sl.DataError as error:
        # A multiquadric's width is the caller's, and no one width suits every layout.
        if isinstance(scheme, sl.Multiquadric) and remedy_key(message_of(error)) == "too_wide":
            return
        raise
    assert np.isfinite(surface(points)).all()
    assert np.isfinite(surface.gradient(points)).all()


def dimensions_of(scheme):
    return (2, 3) if scheme.capabilities.three_d else (2,)


@pytest.mark.slow
@each("scheme", SCHEMES)
def test_every_scheme_is_finite_at_the_sites_of_any_layout(scheme):
    @settings(max_examples=15)
    @given(layouts(dimensions_of(scheme)))
    def holds(layout):
        assert_finite_at_the_sites(scheme, layout)

    holds()


@each("scheme", [sl.Linear(), sl.NaturalNeighbor(), sl.Mann(), sl.AkimaQuintic(sl.Akima1978())])
def test_triangles_are_finite_at_the_sites_of_the_hardest_layouts(scheme):
    for layout in HARD.values():
        if layout.dimension in dimensions_of(scheme):
            assert_finite_at_the_sites(scheme, layout)


@settings(max_examples=100)
@given(layouts())
@example(HARD["a flat ear"])
def test_flat_pieces_meet_the_data_unless_they_warn_of_sites_left_out(layout):
    assume(layout.repeat_gap != 1e-12)  # such repeats are all but lost in the rounding
    with collected_warnings() as messages:
        surface = sl.interpolate(*layout.data(), sl.Linear())
    assume("no_triangles" not in map(remedy_key, messages))
    assert_allclose(surface(surface.points), surface.values, atol=1e-3)


@given(layouts())
def test_a_multiquadric_that_is_as_narrow_as_the_least_gap_is_not_refused(layout):
    assume(layout.repeat_gap is None)
    points, values = layout.data()
    gaps = pdist(points)
    assume(gaps.min() > 1e-7 * gaps.max())
    surface = sl.interpolate(points, values, sl.Multiquadric(r=gaps.min() ** 2))
    assert_allclose(surface(points), values, atol=1e-4)


@each("dimension", [2, 3])
@each("count", [40, 300])
def test_the_few_sites_off_a_track_fix_the_slope_across_it(dimension, count):
    points, _ = Layout("line_and_ties", dimension, count, seed=815).data()
    slope = np.arange(1, dimension + 1)
    found = sl.estimate_derivatives(points, points @ slope)
    assert_allclose(found.gradient - slope, 0, atol=1e-6)
