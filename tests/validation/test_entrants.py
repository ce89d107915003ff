"""`compare`, with errors, covariates and several values."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl

RNG = np.random.default_rng(0)
X, Y, HEIGHT, NOISE = RNG.random((4, 80))
SIGMA = RNG.choice([0.01, 0.5], 80)
TABLE = pd.DataFrame({"x": X, "y": Y, "height": HEIGHT, "noise": NOISE, "sigma": SIGMA}).assign(
    t=np.sin(4 * X) + 2 * HEIGHT,
    z=np.sin(4 * X) * Y + SIGMA * RNG.normal(size=80),
    farm=np.arange(80) % 4,
)
KRIGING = sl.Kriging("matern3/2", anisotropy=None)


def scores(ranking):
    return dict(zip(ranking["method"], ranking["RMS error"], strict=True))


def test_it_tells_which_covariate_helps():
    options = {"columns": [*"xyt"], "folds": 3}
    ranking = sl.compare(TABLE, [KRIGING, "linear"], covariates=["height", "noise"], **options)
    found = {name.removeprefix(repr(KRIGING)): error for name, error in scores(ranking).items()}
    assert set(found) == {"", " with height, noise", " with height", " with noise", "Linear()"}
    assert 10 * found[" with height"] < found[""] == pytest.approx(found[" with noise"], rel=0.03)
    assert ranking.best == KRIGING and "height" in ranking.covariates
    assert found[""] == scores(sl.compare(TABLE, [KRIGING], **options))[repr(KRIGING)]


def test_kriging_is_among_the_usual_methods_if_there_are_covariates():
    ranking = sl.compare(TABLE, columns=[*"xyt"], covariates="height", folds=2)
    assert ranking["method"][0] == "Kriging() with height" and not ranking.note


def test_known_errors_are_used_where_they_can_be_and_do_not_drown_the_score():
    methods = ["smooth", "linear"]
    weighted = scores(sl.compare(TABLE, methods, columns=[*"xyz"], errors="sigma"))
    assert 2 * weighted["Polyharmonic(smoothing='auto') with errors"] < weighted["Linear()"]


@pytest.mark.filterwarnings("ignore:.*Left out")
@pytest.mark.parametrize("groups", [None, "farm", TABLE.farm.to_numpy()], ids=range(3))
@pytest.mark.parametrize("in_file", [False, True])
def test_several_values_are_each_ranked_as_they_would_be_alone(groups, in_file, tmp_path):
    data = TABLE.assign(t=TABLE.t.where(X < 0.9))
    if in_file:
        data.to_csv(tmp_path / "a.csv", index=False)
        data = tmp_path / "a.csv"
    methods = ["nearest", "linear"]
    both = sl.compare(data, methods, columns=["x", "y", ["t", "z"]], groups=groups)
    alone = [sl.compare(data, methods, columns=["x", "y", name], groups=groups) for name in "tz"]
    assert both["value"] == [*"ttzz"] and both.best == sl.Linear()
    assert_allclose(both["RMS error"], [error for own in alone for error in own["RMS error"]])
