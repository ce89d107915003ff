"""The studies of coordinates, bases and noise."""

import numpy as np
import pytest

import surfacelab as sl
from surfacelab.polynomials import monomials
from tests.support import chebyshev_products


def test_the_table_of_bases_starts_from_plain_design_matrices():
    table = sl.studies.basis_table(4)
    for row, dimension in ((table[0], 2), (table[3], 3)):
        box = 2 * sl.datasets.grid_points(15, dimension=dimension) - 1
        assert row["chebyshev"] == pytest.approx(np.linalg.cond(chebyshev_products(box, 4)))
        assert row["monomial"] == pytest.approx(np.linalg.cond(monomials(box, 4)))


def test_the_condition_number_bounds_the_error_in_every_system():
    conditions, errors = map(sl.studies.coordinate_curves, ("condition", "error"))
    for name in conditions:
        assert (errors[name][1] < 1e-14 * conditions[name][1]).all()


def test_without_noise_the_noisy_columns_are_the_exact_ones():
    table = sl.studies.noise_table(0)
    assert table["noisy, weighted"] == table["exact, weighted"] != table["exact, unweighted"]


@pytest.mark.parametrize(
    ("name", "argument"),
    [("coordinate_curves", "cond"), ("basis_table", 10), ("noise_table", -1)],
)
def test_bad_input_is_refused(name, argument):
    with pytest.raises(sl.DataError):
        getattr(sl.studies, name)(argument)
