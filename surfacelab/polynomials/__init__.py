"""Polynomials in the forms that the methods use."""

from surfacelab.polynomials.lagrange import end_slope, inner_slope, lagrange_quadratic

__all__ = ["end_slope", "inner_slope", "lagrange_quadratic"]
