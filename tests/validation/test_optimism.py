import numpy as np
import pytest

import surfacelab as sl


@pytest.mark.parametrize("wobble", [0, 0.001, 0.003])
def test_lines_earn_the_same_advice_whether_or_not_they_are_straight(wobble):
    points = sl.datasets.survey_lines(9, 60, wobble=wobble)
    with pytest.warns(sl.DataWarning, match="along lines"):
        sl.compare(points, points[:, 0], "scipy-nearest")


def test_round_clusters_are_not_taken_for_lines():
    random = np.random.default_rng(0)
    points = np.repeat(random.random((8, 2)), 50, axis=0) + random.normal(0, 0.015, (400, 2))
    with pytest.warns(sl.DataWarning, match="in clusters"):
        sl.compare(points, points[:, 0], "scipy-nearest")


LINES = sl.datasets.survey_lines(8, 150)
UNIT = sl.datasets.random_points(30)
HOLES = np.c_[UNIT.repeat(10, axis=0), np.tile(np.linspace(0, 1, 10), 30)]
TOWNS = UNIT[:8].repeat(50, axis=0) + np.random.default_rng(0).normal(0, 0.005, (400, 2))
TOO_SMALL = {
    "blocks in degrees": (LINES + np.array([10, 50]), {"blocks": 0.2, "geographic": True}),
    "blocks of a few sites": (LINES, {"blocks": 0.02}),
    "blocks within towns": (TOWNS, {"blocks": 0.002}),
    "a group for each row": (LINES, {"groups": np.arange(1200)}),
    "groups across the tracks": (
        LINES,
        {"groups": np.random.default_rng(0).integers(9, size=1200)},
    ),
    "groups by depth": (HOLES, {"groups": HOLES[:, 2]}),
}


@pytest.mark.parametrize("case", TOO_SMALL)
def test_blocks_or_groups_that_leave_close_neighbours_earn_the_warning_too(case):
    points, options = TOO_SMALL[case]
    with pytest.warns(sl.DataWarning, match="too hopeful for the gaps, even in"):
        sl.compare(points, points[:, 0], "nearest", **options)


@pytest.mark.parametrize(
    ("points", "options"),
    [
        (LINES, {"blocks": 0.25}),
        (LINES, {"blocks": np.True_}),
        (HOLES, {"blocks": 0.001}),
        (HOLES, {"groups": np.arange(300) // 10}),
        (TOWNS, {"groups": np.arange(400) // 50}),
        (sl.datasets.random_points(300), {"blocks": 0.001}),
    ],
)
def test_fair_blocks_and_groups_earn_none(points, options):
    assert " in " in sl.compare(points, points[:, 0], "nearest", **options).title
