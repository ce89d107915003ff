"""K-d trees, which find the points near a place without measuring the distance to them all."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import KDTree
from surfacelab.geometry.graphs import connected_groups


def kd_tree(points: Array, balanced: bool = True) -> KDTree:
    """Return a k-d tree of points (n, d). One that is not balanced is quicker to build."""
    return KDTree(points, balanced_tree=balanced)


def within_reach(tree: KDTree, places: Array, reach: float) -> Array:
    """Mark the places (m, d) that are nearer than `reach` to some point of a tree."""
    # The search stops at that distance, and reports infinity if it has found nothing.
    distances, _ = tree.query(places, distance_upper_bound=reach)
    return np.isfinite(distances)


def pairs_within(tree: KDTree, places: Array, reach: float) -> tuple[Array, Array, Array]:
    """List each place (m, d) with each point of a tree near it: their rows, and the distance."""
    near = np.flatnonzero(within_reach(tree, places, reach))
    pairs = kd_tree(places[near], balanced=False).sparse_distance_matrix(
        tree, reach, output_type="ndarray"
    )
    return near[pairs["i"]], pairs["j"], pairs["v"]


def linked_groups(points: Array, reach: float, norm: float = 2) -> Array:
    """Return a group number for each point, shape (n,).

    Two points share a group if steps of at most `reach` lead from one to the other by way of other
    points. With ``norm=np.inf``, the length of a step is its largest coordinate.
    """
    first, second = kd_tree(points).query_pairs(reach, p=norm, output_type="ndarray").T
    return connected_groups(len(points), first, second)
