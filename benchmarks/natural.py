"""Natural neighbours: fit 10,000 random points and evaluate 500² nodes, against startinpy."""

import numpy as np
import startinpy

import surfacelab as sl
from benchmarks.timing import alternate, rounded

COLUMNS = ["ours ms", "peer ms", "times faster", "largest difference"]


def run():
    points = sl.datasets.random_points(10_000)
    values = rounded(sl.datasets.franke(1)(points))

    def ours():
        return sl.interpolate(points, values, sl.NaturalNeighbor()).grid(500)

    nodes = ours().points.reshape(-1, 2)

    def theirs():
        mesh = startinpy.DT()
        mesh.snap_tolerance = 1e-12  # or it merges sites within 0.001 of each other
        mesh.insert(np.column_stack([points, values]))
        # With "precompute" it took some 600 times as long.
        return mesh.interpolate({"method": "NNI", "precompute": False}, nodes)

    (our_time, time), (grid, heights) = alternate(ours, theirs)
    difference = np.nanmax(abs(grid.values.ravel() - heights))
    row = 1e3 * our_time, 1e3 * time, time / our_time, difference
    formats = dict(zip(COLUMNS, [".0f", ".0f", ".1f", ".1e"], strict=True))
    yield sl.Table(COLUMNS, [row], __doc__, formats)
