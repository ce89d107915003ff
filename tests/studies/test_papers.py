"""The papers' tables, computed afresh, against those in print."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.studies import barnhill_table
from surfacelab.studies.barnhill import printed_rows
from tests.support import in_hull, rms

CUBE = sl.datasets.random_points(216, dimension=3)
# Where measurement and the paper part. A local L jumps, and S₁ cannot cancel that; and our H is
# handed the multiquadric's analytic gradients, so it meets those too.
DEPARTURES = {
    "S₁ ⊕ L": {"smoothness": "C⁻¹"},
    **{
        name: {"interpolates": "values and gradients, on the grid"}
        for name in ["HM", "H(M ⊕ L)", "H(M ⊕ Q)"]
    },
}


@pytest.fixture(scope="module", params=[2, 3])
def measured(request):
    return {row["operator"]: row for row in barnhill_table(dimension=request.param)}


@pytest.mark.parametrize("row", list(printed_rows()), ids=lambda row: row[0])
def test_each_row_of_the_table_holds_and_no_more(measured, row):
    name, _, interpolates, precision, smoothness = row
    expected = {
        "interpolates": interpolates,
        "precision": precision,
        "smoothness": smoothness.replace("C∞", "C² or more"),
    }
    assert len(measured) == 21
    assert {column: measured[name][column] for column in expected} == expected | DEPARTURES.get(
        name, {}
    )


@pytest.mark.parametrize("example", [1, 2, 3])
def test_the_examples_rank_the_methods_as_the_paper_does(example):
    f, H, S = sl.datasets.trivariate(example), sl.Hermite(8), sl.Shepard(1, neighbors=12)
    errors = []
    for scheme in (H @ sl.Multiquadric(neighbors=20), H @ sl.delta_sum(S, H), H @ S):
        grid = sl.interpolate(CUBE, f(CUBE), scheme, gradients=f.gradient(CUBE)).grid(20)
        misses = grid.values - f(grid.points)
        errors.append(rms(misses[in_hull(CUBE, grid.points)]) / np.ptp(f(CUBE)))
    assert errors == sorted(errors)
    assert errors[0] < 0.01


@pytest.mark.parametrize("number", [2, 4])
@pytest.mark.parametrize("weight", ["area", "height", "angle"])
def test_oois_tables_match_to_six_decimals(number, weight):
    table = sl.studies.ooi_table(number)
    assert len(table) == 6
    assert [round(error, 6) for error in table[weight]] == table[f"{weight}, printed"]


def test_the_angle_as_described_beats_height_where_the_printed_one_does_not():
    row = sl.studies.ooi_table(2, angle="angle")[3]
    assert row["angle"] < row["height"] < row["angle, printed"]


def test_boundary_and_inner_errors_add_up_to_the_printed_table():
    tables = sl.studies.ooi_boundary_table(), sl.studies.ooi_table(3), sl.studies.ooi_table(2)
    for weight in ("area", "height", "angle"):
        both = (16 * np.array(tables[0][weight]) + 20 * np.array(tables[1][weight])) / 36
        assert_allclose(both, tables[2][f"{weight}, printed"], atol=1e-6)


def test_the_trend_of_akimas_tables():
    scores = {row["version"]: row["score"] for row in sl.studies.akima_table(1, draws=30)}
    assert scores["n1=0, n2=0"] > scores["n1=1, n2=1"] > scores["n1=2, n2=1"] < scores["n1=3, n2=1"]


def test_clarkes_errors_are_beaten_at_the_two_coarse_spacings():
    tables = [sl.studies.clarke_table(f, spacings=2, progress=False) for f in (1, 3, 5)]
    ratios = np.array([np.divide(row[1::2], row[2::2]) for t in tables for row in t.rows[:8]])
    assert np.exp(np.log(ratios).mean()) < 0.6
    assert (ratios <= 1).mean() > 0.8
    assert_allclose(tables[0].rows[8][1::2], tables[0].rows[8][2::2], rtol=0.05)  # Farin's, on F1
