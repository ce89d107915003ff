"""A score must be one that the map can live up to, whatever the pattern of the sites."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy.interpolate import griddata

import surfacelab as sl
from surfacelab.inputs.checked import CheckedData
from surfacelab.threads import one_blas_thread
from surfacelab.validation.folds import split_into_folds
from surfacelab.validation.near_duplicates import near_duplicate_labels
from tests.support import in_hull, rms

F = sl.datasets.franke(1)
LINES = sl.datasets.survey_lines(9, 120)
TRACK = np.unique(LINES[:, np.argmin([len(np.unique(c)) for c in LINES.T])], return_inverse=True)[1]


def score(*data, **options):
    return sl.compare(*data, methods=["linear"], **options)["RMS error"][0]


def repeated(count, times, jitter, dimension=2, seed=0):
    rng = np.random.default_rng(seed)
    station = rng.permutation(np.repeat(np.arange(count), times))
    scatter = jitter * rng.normal(size=(len(station), dimension))
    return rng.random((count, dimension))[station] + scatter, station


@pytest.mark.parametrize(
    ("times", "jitter", "dimension"), [(2, 1e-6, 2), (3, 3e-3, 2), (40, 1e-4, 2), (4, 3e-3, 3)]
)
def test_noise_that_is_repeated_nearby_is_not_predicted(times, jitter, dimension):
    points, station = repeated(80, times, jitter, dimension)
    noise = np.random.default_rng(1).normal(size=80)[station]
    ranking = sl.compare(points * 100 + 5e5, noise, ["scipy-nearest"])
    assert ranking["RMS error"][0] > noise.std() and "near-repeats" in ranking.title


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 999), st.integers(2, 9), st.sampled_from([None, True, 0.2, "groups"]))
def test_no_site_is_fitted_while_its_twin_is_predicted(seed, times, manner):
    # Only some of the stations are repeated.
    points, station = repeated(100, np.where(np.arange(100) % 5, 1, times), 1e-5, seed=seed)
    data = CheckedData(sl.Samples(points, np.zeros(len(points))))
    by = (None, np.arange(len(points)) % 7) if manner == "groups" else (manner, None)
    for rest, fold in split_into_folds(data, 5, seed, *by).folds:
        assert not set(station[rest]) & set(station[fold])


@pytest.mark.parametrize(
    "points",
    [
        *(sl.datasets.random_points(n, dimension=d) for n in (40, 300, 3000) for d in (2, 3)),
        sl.datasets.survey_lines(15, 15),
        np.indices((5, 5, 5)).reshape(3, -1).T,
    ],
    ids=lambda points: str(points.shape),
)
def test_ordinary_sites_are_dealt_singly_and_earn_no_warning(points):
    assert_array_equal(near_duplicate_labels(sl.Sites(points)), np.arange(len(points)))
    assert sl.compare(points, points[:, 0], "scipy-nearest").title.endswith("points")


def test_lines_holes_and_clusters_earn_advice_and_following_it_silences_it():
    rng = np.random.default_rng(0)
    holes = np.column_stack(
        [np.repeat(rng.random((30, 2)), 5, axis=0), np.tile(np.arange(5), 30) / 4]
    )
    clusters = np.repeat(rng.random((8, 2)), 50, axis=0) + 0.015 * rng.normal(size=(400, 2))
    for points, pattern in [(LINES, "lines"), (holes, "holes"), (clusters, "clusters")]:
        with pytest.warns(sl.DataWarning, match=f"{pattern}.*blocks=True.*groups="):
            sl.compare(points, points[:, 0], "scipy-nearest")
        assert "blocks" in sl.compare(points, points[:, 0], "scipy-nearest", blocks=True).title


@one_blas_thread()  # for griddata, on a busy machine
def test_blocks_come_near_the_true_error_between_lines_where_random_folds_do_not():
    queries = sl.datasets.random_points(3000)
    misses = griddata(LINES, F(LINES), queries) - F(queries)
    true = rms(misses[in_hull(LINES, queries)])
    with pytest.warns(sl.DataWarning):
        assert score(LINES, F(LINES)) < true / 2
    assert true / 2 < score(LINES, F(LINES), blocks=True) < 2 * true


@one_blas_thread()
def test_one_group_a_fold_is_leaving_out_each_track_by_griddata():
    points = LINES + 1e-3 * np.random.default_rng(0).normal(size=LINES.shape)  # no ties
    values = F(points)
    misses = np.concatenate(
        [
            griddata(points[k != TRACK], values[k != TRACK], points[k == TRACK])
            - values[k == TRACK]
            for k in range(9)
        ]
    )
    expected = rms(misses[np.isfinite(misses)])
    assert score(points, values, groups=TRACK, folds=9) == pytest.approx(expected)


@pytest.mark.parametrize("rescale", [False, True])
def test_blocks_are_whole_and_in_the_callers_units(rescale):
    points = sl.datasets.random_points(300, dimension=3) * [900, 600, 500] + 1e4
    square = ((points - points.min(axis=0))[:, :2] // 150) @ [1, 100]
    data = CheckedData(sl.Samples(points, np.zeros(300)), rescale=rescale)
    for rest, fold in split_into_folds(data, 5, 0, 150, None).folds:
        assert not set(square[rest]) & set(square[fold])


@pytest.mark.parametrize("labels", [TRACK, np.char.add("L", TRACK.astype(str))], ids=["1", "L1"])
def test_groups_come_from_a_column_of_a_table_or_a_file(tmp_path, labels):
    frame = pd.DataFrame({"x": LINES[:, 0], "y": LINES[:, 1], "Run": labels, "depth": F(LINES)})
    frame.loc[[3, 500], "depth"] = np.nan
    frame.to_csv(path := tmp_path / "runs.csv", index=False)
    kept = frame["depth"].notna().to_numpy()
    expected = pytest.approx(score(LINES[kept], F(LINES)[kept], groups=TRACK[kept]))
    with pytest.warns(sl.DataWarning, match="Left out 2 rows"):
        for data in (frame, frame.to_dict("list"), path):
            assert score(data, groups="run") == expected
            assert score(data, groups=2, columns=[0, 1, 3]) == expected


def test_data_and_methods_as_people_have_them(tmp_path):
    x, y = np.meshgrid(np.linspace(0, 1, 9), np.linspace(0, 1, 8))
    x, z = x + 0.1 * y**2, np.sin(3 * x + y)
    frame = pd.DataFrame({"east": x.ravel(), "north": y.ravel(), "head": z.ravel(), "salt": 1.5})
    frame.to_csv(path := tmp_path / "wells.csv", index=False)
    expected = sl.compare(np.c_[x.ravel(), y.ravel()], z.ravel(), [sl.Shepard(neighbors=12)])
    for ranking in [
        sl.compare((x, y), z, "shepard"),
        sl.compare(frame.iloc[:, :3], ["Shepard(neighbors=12)"]),
        sl.compare(path, "shepard", columns=["east", "north", "head"]),
    ]:
        assert ranking["RMS error"] == pytest.approx(expected["RMS error"])


def test_limits_and_the_globe():
    points = sl.datasets.random_points(200)
    rain = np.maximum(F(points) - 0.5, 0)
    free, limited = (sl.compare(points, rain, "mann", limits=ends) for ends in (None, (0, None)))
    assert limited["RMS error"] < free["RMS error"]
    # The same survey, at Greenwich and across 180°.
    home = 10 * points - [5, 60]
    away = np.column_stack([(home[:, 0] + 360) % 360 - 180, home[:, 1]])
    assert score(away, rain, geographic=True) == pytest.approx(score(home, rain, geographic=True))
    assert "200,000 m" in sl.compare(away, rain, "linear", geographic=True, blocks=2e5).title


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"blocks": 0}, "greater than 0"),
        ({"blocks": "big"}, "finite number"),
        ({"blocks": 5}, "smaller blocks"),
        ({"groups": [1, 2]}, "one label for each"),
        ({"groups": 0 * TRACK}, "more groups"),
        ({"groups": "track"}, "not a table"),
        ({"groups": TRACK, "blocks": True}, "not by both"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(sl.DataError, match=cause):
        score(LINES, F(LINES), **options)


def test_a_file_with_groups_takes_the_options_of_the_reader(tmp_path):
    depth = np.where(np.arange(len(LINES)) == 200, -9999, F(LINES))
    frame = pd.DataFrame({"x": LINES[:, 0], "y": LINES[:, 1], "Bahn ü": TRACK, "depth": depth})
    frame.to_csv(path := tmp_path / "a.csv", index=False, sep=";", decimal=",", encoding="cp850")
    options, kept = {"missing": -9999, "decimal": ",", "encoding": "cp850"}, depth > -9999
    with pytest.warns(sl.DataWarning, match="Left out 1 row"):
        found = score(path, groups="Bahn ü", **options)
    assert found == pytest.approx(score(LINES[kept], depth[kept], groups=TRACK[kept]))
    with pytest.raises(sl.DataError, match="for reading a file"):
        score(frame, **options)


@pytest.mark.parametrize("rescale", [False, True])
def test_blocks_on_the_globe_are_in_metres(rescale):
    points = sl.datasets.random_points(300) * [4, 2]  # on the equator, 445 km by 222 km
    data = CheckedData(sl.Samples(points, np.zeros(300)), rescale=rescale, geographic=True)
    splits = split_into_folds(data, 8, 0, 112_000, None)
    assert splits.manner == "in blocks 112,000 m wide" and len(splits.folds) == 8
    for rest, _ in splits.folds:
        block = np.delete(points, rest, axis=0)
        assert (np.ptp(block, axis=0) > 0.7).all() and (np.ptp(block, axis=0) < 1.02).all()
