"""K₀ and K₁, the modified Bessel functions of the second kind."""

from scipy.special import k0, k1

__all__ = ["k0", "k1"]
