"""Polynomials in the forms that the methods use."""

from surfacelab.polynomials.bernstein import bernstein, bernstein_triangle
from surfacelab.polynomials.bezier_curve import BezierCurve
from surfacelab.polynomials.bezier_triangle import BezierTriangle
from surfacelab.polynomials.indices import exponents, net_indices
from surfacelab.polynomials.lagrange import end_slope, inner_slope, lagrange_quadratic
from surfacelab.polynomials.monomial import Polynomial, monomials, taylor

__all__ = [
    "BezierCurve",
    "BezierTriangle",
    "Polynomial",
    "bernstein",
    "bernstein_triangle",
    "end_slope",
    "exponents",
    "inner_slope",
    "lagrange_quadratic",
    "monomials",
    "net_indices",
    "taylor",
]
