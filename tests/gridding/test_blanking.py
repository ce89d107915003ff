"""Masks against a search of every node, and volumes against exact integrals."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import cdist
from skimage.measure import points_in_poly

import surfacelab as sl
from tests.support import SCHEMES, each, jittered, seeds

POINTS = 10 * sl.datasets.grid_points(5)
PLANE = sl.interpolate(POINTS, 1 + POINTS @ (0.1, 0.2))
LEVEL = PLANE.with_values(np.ones(25))


def square(left, bottom, side):
    return ((left, bottom) + side * np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])).tolist()


def star(seed):
    rng = np.random.default_rng(seed)
    turns = np.pi / 6 * (np.arange(12) + rng.random(12))
    return 5 + rng.uniform(1, 7, (12, 1)) * np.c_[np.cos(turns), np.sin(turns)]


def kept(grid):
    return np.isfinite(grid.values)


@settings(max_examples=20)
@given(seeds)
def test_an_outline_keeps_the_nodes_inside_it(seed):
    grid = PLANE.grid((41, 37), bounds=[(-3, 9), (0, 13)], outline=star(seed)[:: seed % 2 or -1])
    assert_array_equal(kept(grid).ravel(), points_in_poly(grid.points.reshape(-1, 2), star(seed)))


@pytest.mark.parametrize("offset", [0, 5e6])
def test_nodes_on_the_edge_are_kept(offset):
    surface = sl.interpolate(POINTS + offset, np.ones(25))
    rings = [np.add(ring, offset) for ring in ([(0, 0), (9, 0), (0, 9)], square(0.9, 0.9, 1.8))]
    i, j = np.indices((31, 31))
    island = (i > 3) & (i < 9) & (j > 3) & (j < 9)
    assert_array_equal(kept(surface.grid(31, outline=rings)), (i + j <= 30) & ~island)


LAKE, ISLAND, POND, OTHER = square(0, 0, 6), square(1, 1, 4), square(2, 2, 1), square(7, 7, 3)
PARTS = {"type": "MultiPolygon", "coordinates": [[LAKE, ISLAND], [POND], [OTHER]]}
FEATURES = [
    {"type": "Feature", "properties": {"name": "Sø"}, "geometry": geometry}
    for geometry in (
        {"type": "Polygon", "coordinates": [[[*p, 9] for p in LAKE], ISLAND]},
        {"type": "GeometryCollection", "geometries": [{"type": "Polygon", "coordinates": [POND]}]},
        {"type": "Polygon", "coordinates": [OTHER]},
        {"type": "Polygon", "coordinates": [square(8, 8, 1)]},  # an overlap is no hole
        {"type": "Point", "coordinates": [4, 4]},
        None,
    )
]


@pytest.mark.parametrize(
    "outline",
    [
        PARTS,
        PARTS["coordinates"],
        [POND, OTHER[:-1], np.array(ISLAND), LAKE[::-1]],
        np.array(
            [*LAKE, (np.nan, np.nan), *ISLAND, (np.nan, np.nan), *POND, (np.nan,) * 2, *OTHER]
        ),
        {"type": "MultiLineString", "coordinates": [LAKE, ISLAND, POND, OTHER]},
        SimpleNamespace(__geo_interface__=PARTS),
        *("utf-8", "utf-8-sig", "utf-16", "latin-1"),
    ],
)
def test_holes_and_parts_in_every_form(outline, tmp_path):
    if isinstance(outline, str):
        text = json.dumps({"type": "FeatureCollection", "features": FEATURES}, ensure_ascii=False)
        (tmp_path / "lake.geojson").write_text(text, outline)
        outline = tmp_path / "lake.geojson"
    grid = LEVEL.grid(10, bounds=[(0.5, 9.5)] * 2, outline=outline)
    assert kept(grid).sum() == 36 - 16 + 1 + 9 and kept(grid)[2, 2] and not kept(grid)[3, 3]


@pytest.mark.slow
@settings(max_examples=25)
@given(seeds)
def test_max_distance_keeps_the_nodes_near_a_site(seed):
    rng = np.random.default_rng(seed)
    dimension, reach = 2 + (seed % 3 == 0), rng.uniform(0.03, 0.6)
    points = rng.random((rng.integers(8, 600), dimension)) * (1, 2, 1)[:dimension]
    surface = sl.interpolate(points, points[:, 0], sl.Shepard(), rescale=True)
    grid = surface.grid((82, 55, 6)[:dimension], max_distance=reach, mask=False)
    nearest = cdist(grid.points.reshape(-1, dimension), points).min(axis=1)
    assert_array_equal(kept(grid).ravel(), nearest <= reach)


@each("method", SCHEMES)
def test_blanking_changes_no_value(method):
    surface = sl.interpolate(points := jittered(), sl.datasets.franke(1)(points), method)
    whole, box = surface.grid(30, bounds=[(0, 1)] * 2), [(0, 1)] * 2
    part = surface.grid(30, bounds=box, max_distance=0.08, outline=square(0.2, 0.2, 0.6))
    assert 100 < kept(part).sum() < 18**2
    assert_allclose(part.values[kept(part)], whole.values[kept(part)], atol=1e-10)


def test_two_outlines_of_one_size_are_not_confused():
    surface = PLANE.with_method(sl.Linear())
    for left in (1, 6):
        grid = surface.grid(11, bounds=[(0, 10)] * 2, outline=square(left, 1, 2))
        assert_array_equal(grid.points[kept(grid)].min(axis=0), (left, 1))


def test_an_outline_replaces_the_hull_unless_both_are_asked_for():
    shore = square(-2, -2, 14)
    assert LEVEL.grid(15, outline=shore).integral() == pytest.approx(14**2)
    assert kept(LEVEL.grid(15, outline=shore, mask=True)).sum() == 11**2
    with pytest.warns(sl.DataWarning, match=f"{15**2 - 11**2} nodes .* extrapolate=True"):
        LEVEL.with_method(sl.Linear()).grid(15, outline=shore)
    assert kept(LEVEL.with_method(sl.Mann(extrapolate=True)).grid(15, outline=shore)).all()


def test_the_uncertainty_and_the_picture_are_blanked_alike():
    surface = PLANE.with_method(sl.Kriging("exponential", 5, 1, 0))
    blanking = {"outline": star(1), "max_distance": 1.2}
    wanted = kept(surface.grid(30, **blanking))
    assert_array_equal(kept(surface.std_grid(30, **blanking)), wanted)
    assert_array_equal(np.isfinite(surface.plot(30, **blanking).data[0].z).T, wanted)


def test_a_picture_is_hemmed_to_its_outline():
    sheet = PLANE.plot(30, outline=[(5, -1), (11, 5), (5, 11), (-1, 5)]).data[0]
    reach = (np.abs(sheet.x - 5) + np.abs(sheet.y - 5))[np.isfinite(sheet.z)]
    assert reach.max() < 6 + 1e-5 and np.isclose(reach, 6).sum() > 100


def test_volumes_approach_exact_integrals():
    turns = np.linspace(0, 2 * np.pi, 721)
    rim = 5 + 4 * np.c_[np.cos(turns), np.sin(turns)]
    bowl = sl.interpolate(POINTS, 16 - ((POINTS - 5) ** 2).sum(axis=1), sl.LocalPolynomial(2))
    assert bowl.grid(100, outline=rim).integral() == pytest.approx(np.pi * 4**4 / 2, rel=1e-3)
    assert PLANE.grid(200, outline=rim).integral() == pytest.approx(2.5 * np.pi * 16, rel=3e-3)
    assert PLANE.grid((3, 7)).integral() == pytest.approx(250)


def test_in_3d_an_outline_is_a_prism():
    points = sl.datasets.grid_points(3, dimension=3) * (10, 10, 4)
    grid = sl.interpolate(points, points[:, 2]).grid((5, 6, 7), outline=square(1, 2, 3))
    assert grid.integral() == pytest.approx(9 * 4**2 / 2)


@pytest.mark.parametrize(
    ("outline", "cause"),
    [
        *(
            (bad, "no polygon")
            for bad in ([], 3, [(0, 0), (1, 1)], np.ones((5, 4)), {}, FEATURES[4])
        ),
        ({"type": "Polygon", "coordinates": [1, 2]}, "no polygon"),
        ({"type": "LineString", "coordinates": LAKE[:-1]}, "no polygon"),
        ([("a", "b")] * 3, "real numbers"),
        ([(0, 0), (1, np.nan), (0, 1)], "NaN"),
        ([(0, 0), (1, 1), (2, 2)], "no area"),
        ([(0, 0), (5, 5), (5, 0), (0, 5)], "crosses itself"),
        (np.random.default_rng(0).permutation(star(0)), "crosses itself"),
        (square(14, 58, 1), "data's coordinates"),
        ("absent.geojson", "cannot be opened"),
        (__file__, "not GeoJSON"),
    ],
)
def test_a_bad_outline_gets_one_sentence(outline, cause):
    with pytest.raises(sl.DataError, match=cause) as caught:
        PLANE.grid(outline=outline)
    assert ". " not in str(caught.value)


def test_a_bad_distance_is_refused_and_a_tiny_one_explained():
    for distance in (0, -1, np.nan, "far"):
        with pytest.raises(sl.DataError, match="max_distance"):
            PLANE.grid(max_distance=distance)
    with pytest.warns(sl.DataWarning, match="units of max_distance="):
        PLANE.grid(5, bounds=[(0.1, 2)] * 2, max_distance=1e-3)
