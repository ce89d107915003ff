"""The README's figures for accuracy, to their last digit, measured as in benchmarks/accuracy.py."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import griddata
from scipy.stats import gmean

import surfacelab as sl
from tests.support import in_hull, rms

README = Path(__file__).parents[1] / "README.md"


def assert_the_readme_says(phrase, *values):
    """Find a phrase that has a number for each #, which must be its value rounded."""
    pattern = re.escape(phrase).replace(re.escape("#"), r"(\d+\.\d+)")
    found = re.search(pattern, " ".join(README.read_text("utf-8").split()))
    assert found, f"The README no longer says {phrase!r}."
    for printed, value in zip(found.groups(), values, strict=True):
        decimals = len(printed.partition(".")[2])
        assert f"{value:.{decimals}f}" == printed


def error_over_griddatas(points, values, nodes, truth):
    """The default's RMS error inside the hull, over that of griddata's cubic."""
    ours = sl.interpolate(points, values)(nodes) - truth
    theirs = griddata(points, values, nodes, method="cubic") - truth
    inside = in_hull(points, nodes)
    return rms(ours[inside]) / rms(theirs[inside])


def test_on_frankes_six_functions():
    points = sl.datasets.random_points(1000)
    nodes = sl.datasets.grid_points(100)
    functions = map(sl.datasets.franke, range(1, 7))
    ratios = [error_over_griddatas(points, f(points), nodes, f(nodes)) for f in functions]
    assert_the_readme_says("# of the RMS error of `griddata`'s cubic", gmean(ratios))


def test_on_real_terrain():
    land = sl.datasets.terrain_grid()
    ratios = [
        error_over_griddatas(known.points, known.values, land.points, land.values)
        for known in map(sl.datasets.terrain, (300, 1500, 6000))
    ]
    assert_the_readme_says("# to # of it on real terrain", min(ratios), max(ratios))


@pytest.mark.parametrize("errors", [[0.0, np.nan], []])
def test_a_surface_with_holes_or_no_values_cannot_pass_for_accurate(errors):
    with pytest.raises(AssertionError):
        rms(errors)
