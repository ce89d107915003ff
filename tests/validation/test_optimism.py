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
