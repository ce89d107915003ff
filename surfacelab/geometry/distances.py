"""Tables of distances, under SciPy's names.

``cdist(a, b)`` has a row for each point of a and a column for each point of b. ``pdist(a)`` lists
each pair within a once, and `squareform` turns such a list into a symmetric matrix.
"""

from surfacelab.compiled import cdist, pdist, squareform

__all__ = ["cdist", "pdist", "squareform"]
