"""SciPy's tables of distances, for the packages that may not import `scipy.spatial` themselves.

``cdist(a, b)`` has a row for each point of a and a column for each point of b. ``pdist(a)`` lists
each pair within a once, and `squareform` turns such a list into a symmetric matrix.
"""

from scipy.spatial.distance import cdist, pdist, squareform

__all__ = ["cdist", "pdist", "squareform"]
