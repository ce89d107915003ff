"""Directions that run along no line of a lattice, for breaking ties.

On a lattice, many sites are equally far from a place, or lie exactly on the side of a box. Rounding
would then decide between them, and the result would depend on the units and on the origin. A step
in a skew direction lets position decide.
"""

import numpy as np

# 1/g, 1/g² and 1/g³, where g⁴ = g + 1. No sum of small whole multiples of these is zero.
SKEW = np.array([0.8191725134, 0.6710436067, 0.5497004779])

# The fractional parts of its multiples spread evenly between 0 and 1, and never repeat.
GOLDEN_RATIO = 0.6180339887

# For sorting by x. The slight tilt puts sites of equal x in the order of y, and then of z.
NEARLY_X = np.array([1, 0.0137035999, 0.0007297353])
