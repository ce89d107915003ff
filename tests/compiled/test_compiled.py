"""Each wrapper asks SciPy for what its docstring says."""

import numpy as np
from numpy.testing import assert_allclose

from surfacelab import compiled

K = np.array([[4.0, 2, 0], [2, 5, 1], [0, 1, 3]])
RIGHT = np.array([1.0, -2, 3])


def test_the_factor_is_lower_triangular_and_solves_the_equations():
    L, failed = compiled.cholesky(K)
    assert not failed
    assert_allclose(L, np.linalg.cholesky(K))
    assert_allclose(L @ compiled.solve_lower(L, RIGHT), RIGHT)
    assert_allclose(K @ compiled.solve_cholesky(L, RIGHT), RIGHT)
    assert_allclose(compiled.invert_lower(L) @ L, np.eye(3), atol=1e-15)


def test_a_matrix_that_is_not_positive_definite_has_no_factor():
    assert compiled.cholesky(-K)[1]


def test_sparse_matrices_act_as_full_ones():
    rows, columns = np.nonzero(K)
    assert_allclose(K @ compiled.solve_sparse(K[rows, columns], rows, columns, RIGHT), RIGHT)
    matrix = compiled.matrix_by_rows(np.array([[1.0, 2], [3, 4]]), np.array([[0, 2], [1, 2]]), 3)
    assert_allclose(matrix @ np.eye(3), [[1, 0, 2], [0, 3, 4]])


def test_no_unknown_is_negative():
    assert_allclose(compiled.nonnegative_least_squares(np.eye(3), RIGHT), [1, 0, 3])
