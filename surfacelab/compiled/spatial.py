"""Qhull's hull and triangulation, the k-d tree, and tables of distances."""

from scipy.spatial import ConvexHull, Delaunay, KDTree, QhullError
from scipy.spatial.distance import cdist, pdist, squareform

__all__ = ["ConvexHull", "Delaunay", "KDTree", "QhullError", "cdist", "pdist", "squareform"]
