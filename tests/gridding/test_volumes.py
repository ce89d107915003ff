"""Volumes within an outline, against Shapely's areas and exact integrals."""

import pickle

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad

import surfacelab as sl
from surfacelab.core.coordinates import Coordinates
from surfacelab.geometry import trapezoids
from surfacelab.geometry.globe import RADIUS
from surfacelab.gridding.shares import cell_shares
from tests.support import seeds

POINTS = 10 * sl.datasets.grid_points(5)
LEVEL = sl.interpolate(POINTS, np.ones(25))
RAMP = LEVEL.with_values(1 + POINTS @ (0.1, 0.2))
BOX = [(0, 10), (0, 10)]
UNIT = sl.datasets.random_points(60)


def rectangle(west, east, south, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def star(rng, centre, radius):
    turns = np.pi / 5 * (np.arange(10) + rng.random(10))
    return centre + radius * rng.uniform(0.3, 1, (10, 1)) * np.c_[np.cos(turns), np.sin(turns)]


def polygons(seed):
    """Overlapping polygons with holes. Half the time they share sides, and follow cells' edges."""
    rng = np.random.default_rng(seed)
    if seed % 2:
        corners = rng.integers(-2, 16, (5, 2)) / 2
        boxes = [shapely.box(*corner, *(corner + rng.integers(4, 9, 2) / 2)) for corner in corners]
        return [box - box.centroid.buffer(0.5, cap_style="square") for box in boxes]
    centres = rng.uniform(1, 9, (4, 2))
    return [shapely.Polygon(star(rng, centre, 4), [star(rng, centre, 0.8)]) for centre in centres]


def as_shape(parts):
    rings = [ring for part in parts for ring in (part.exterior, *part.interiors)]
    signs = [sign for part in parts for sign in [1] + [-1] * len(part.interiors)]
    return trapezoids.Shape([np.array(ring.coords) for ring in rings], np.array(signs))


@settings(max_examples=30)
@given(seeds, st.sampled_from([20, 2**17]))
def test_each_share_is_shapelys(seed, batch):
    x, y = np.linspace(0, 10, 11), np.array([0, 0.5, 1.5, 3, 3.1, 6, 9])
    cells = shapely.box(x[:-1, None], y[:-1], x[1:, None], y[1:])
    first, second = polygons(seed), polygons(seed + 2)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(trapezoids, "_MOST_PIECES", batch)
        for outlines in ([first], [first, second]):
            common = shapely.intersection_all([shapely.union_all(parts) for parts in outlines])
            exact = shapely.area(shapely.intersection(cells, common)) / shapely.area(cells)
            shares = cell_shares(list(map(as_shape, outlines)), x, y, Coordinates())
            assert_allclose(shares, exact, rtol=0, atol=1e-12)


@given(seeds, st.sampled_from([0, 6e6]), st.sampled_from([0.5, 1, 0.7, (0.3, 1.1)]))
def test_a_slab_holds_its_area_within_the_bounds(seed, offset, spacing):
    parts = polygons(seed)
    moved = [shapely.transform(part, lambda corners: corners + offset) for part in parts]
    level = sl.interpolate(POINTS + offset, np.ones(25))
    grid = level.grid(spacing=spacing, bounds=np.add(BOX, offset), outline=moved)
    exact = (shapely.union_all(parts) & shapely.box(0, 0, 10, 10)).area
    assert grid.integral() == pytest.approx(exact, rel=1e-8 if offset else 1e-12)
    near = shapely.dwithin(shapely.union_all(parts), shapely.points(grid.points - offset), 1e-6)
    assert np.isnan(grid.values[~near]).all()


@pytest.mark.parametrize("shift", [0, 0.25, 0.5, 1e-12, -1e-12])
def test_a_plot_along_or_between_the_nodes(shift):
    plot = np.add(rectangle(2, 8, 3, 6), shift)
    assert LEVEL.grid(11, bounds=BOX, outline=plot).integral() == pytest.approx(18, rel=1e-12)


def test_along_the_nodes_a_plane_is_exact():
    grid = RAMP.grid(11, bounds=BOX, outline=rectangle(2, 8, 3, 6))
    assert grid.integral() == pytest.approx(18 * RAMP((5, 4.5)), rel=1e-12)


def test_the_error_falls_as_the_square_of_the_spacing():
    outline = shapely.Polygon(star(np.random.default_rng(1), 5, 5), [rectangle(4.5, 5.3, 4.6, 5.7)])
    exact = outline.area * RAMP(outline.centroid.coords[0])
    spacings = np.array([0.2, 0.1, 0.05, 0.025])
    errors = []
    for h in spacings:
        boxes = [np.add([(-1, 10), (-1, 10)], h * shift[:, None]) for shift in UNIT[:5]]
        grids = [RAMP.grid(spacing=h, bounds=box, outline=outline) for box in boxes]
        errors.append(max(abs(grid.integral() - exact) for grid in grids))
    assert np.polyfit(np.log(spacings), np.log(errors), 1)[0] > 1.9


def test_a_thin_outline_keeps_its_area_and_a_rough_volume_is_announced():
    strip = shapely.LineString([(0, 0), (2, 2), (9.5, 2.9)]).buffer(0.02)
    grid = LEVEL.grid(12, bounds=[(-1, 10)] * 2, outline=strip)
    assert grid.integral() == pytest.approx(strip.area, rel=1e-12)
    with pytest.warns(sl.DataWarning, match="volume is rough.*finer spacing="):
        RAMP.grid(like=grid, outline=strip).integral()


def test_an_outline_that_holds_no_node_is_announced():
    with pytest.warns(sl.DataWarning, match="No node"):
        grid = LEVEL.grid(11, bounds=BOX, outline=rectangle(1, 9, 2.2, 2.4))
    with pytest.warns(sl.DataWarning, match="100% of the outline"):
        assert grid.integral() == 0


def test_nodes_that_are_blank_for_another_reason_still_count_as_zero():
    grid = LEVEL.grid(11, bounds=BOX, outline=rectangle(0.3, 9.7, 0.3, 9.7))
    grid.values[5:] = np.nan
    assert grid.integral() == pytest.approx(4.2 * 9.4)
    assert pickle.loads(pickle.dumps(grid)).integral() == grid.integral()


@pytest.mark.parametrize("spacing", [0.7, (3, 0.9), 20])
def test_whole_cells_do_not_carry_the_volume_past_the_bounds(spacing):
    grid = LEVEL.grid(spacing=spacing, bounds=[(1, 9), (2, 7)], mask=False)
    assert grid.axes[0][-1] > 9 and grid.integral() == pytest.approx(40)
    assert LEVEL.grid(like=grid, mask=False).integral() == pytest.approx(40)
    assert LEVEL.grid(spacing=spacing, mask=False).integral() == pytest.approx(100)


def test_a_prism_holds_its_area_times_its_height():
    points = sl.datasets.grid_points(3, dimension=3) * (10, 10, 4)
    parts = polygons(4)
    grid = sl.interpolate(points, np.ones(27)).grid(spacing=(0.6, 0.7, 1.5), outline=parts)
    assert grid.integral() == pytest.approx(4 * shapely.union_all(parts).area, rel=1e-12)


SHORE, ISLAND, POND = rectangle(0, 8, 0, 8), rectangle(2, 6, 2, 6), rectangle(3, 4, 3, 4)


@pytest.mark.parametrize(
    ("outline", "area"),
    [
        ([shapely.Polygon(SHORE), ISLAND], 48),
        ([POND, ISLAND, shapely.Polygon(SHORE)], 49),
        ([shapely.Polygon(SHORE, [ISLAND]), POND], 49),
        ([shapely.Polygon(SHORE), shapely.LinearRing(ISLAND)], 48),
        ([shapely.Polygon(SHORE), shapely.box(1, 1, 9, 7), ISLAND], 64 + 6 - 16),
        ([shapely.Polygon(SHORE), SHORE], 64),
        ([shapely.Polygon(SHORE), shapely.Polygon(ISLAND)], 64),
        ([SHORE, rectangle(0, 2, 2, 4)], 60),
    ],
)
def test_a_ring_on_enclosed_ground_is_a_hole(outline, area):
    assert LEVEL.grid(24, outline=outline).integral() == pytest.approx(area, rel=1e-12)


def around(pole):
    points = np.c_[360 * UNIT[:, 0] - 180, np.sign(pole) * (90 - 25 * np.sqrt(UNIT[:, 1]))]
    return sl.interpolate(points, np.ones(60), "nearest", geographic=True)


def parallel(latitude, start=-180, step=30):
    return [(start + turn, latitude) for turn in range(0, 12 * step, step)]


def zone(south, north, width=360):
    return RADIUS**2 * np.radians(width) * np.diff(np.sin(np.radians([south, north])))[0]


@pytest.mark.parametrize("pole", [90, -90])
@pytest.mark.parametrize("size", [{"shape": 41}, {"spacing": (7, 0.9)}])
@pytest.mark.parametrize(
    ("rings", "area"),
    [
        ([parallel(70, 0), parallel(80, 45)], zone(70, 80)),
        ([parallel(80, 170, -30), parallel(70)], zone(70, 80)),
        ([parallel(70), parallel(80, 10), parallel(85, 99)], zone(70, 80) + zone(85, 90)),
        ([rectangle(-180, 180, 70, 80)], zone(70, 80)),
        ([[*parallel(70), (180, 70), (180, 80), (-180, 80)]], zone(70, 80)),
        ([[*parallel(70), (180, 70), *parallel(80, 180, -30), (-180, 80)]], zone(70, 80)),
        ([parallel(70), rectangle(170, -170, 75, 80)], zone(70, 90) - zone(75, 80, 20)),
        ([parallel(70, 0), rectangle(-50, -30, 75, 80)], zone(70, 90) - zone(75, 80, 20)),
    ],
)
def test_holes_and_bands_round_a_pole(pole, size, rings, area):
    rings = [np.multiply(ring, (1, np.sign(pole))) for ring in rings]
    assert around(pole).grid(outline=rings, **size).integral() == pytest.approx(area, rel=1e-10)


def test_a_polygons_hole_round_a_pole_is_blank_up_to_the_pole():
    band = {"type": "Polygon", "coordinates": [parallel(70, 0), parallel(80, 45)]}
    grid = around(90).grid(21, outline=band)
    assert (np.isfinite(grid.values) == (grid.axes[1] <= 80)).all()
    assert grid.integral() == pytest.approx(zone(70, 80), rel=1e-10)


@pytest.mark.parametrize("west", [10, 170])
def test_slanting_sides_on_the_globe(west):
    level = sl.interpolate((west, 30) + 30 * UNIT, np.ones(60), geographic=True)
    triangle = [(west, 30), ((west + 210) % 360 - 180, 30), (west, 65)]
    width = lambda y: np.radians(30) * (65 - np.degrees(y)) / 35 * np.cos(y)  # noqa: E731
    exact = RADIUS**2 * quad(width, *np.radians([30, 65]))[0]
    assert level.grid((9, 7), outline=triangle).integral() == pytest.approx(exact, rel=1e-12)


@pytest.mark.parametrize("spacing", [7, 10, 50, 0.7, 100])
@pytest.mark.parametrize("ends", [(-90, 90), (-89, 90), (-90, 88), (10, 90)])
def test_latitudes_are_evenly_spaced_and_reach_the_bounds(spacing, ends):
    level = sl.interpolate(4 * UNIT, np.ones(60), "nearest", geographic=True)
    grid = level.grid(spacing=(10, spacing), bounds=[(0, 20), ends], mask=False)
    assert_allclose(np.diff(grid.axes[1]), spacing)
    assert np.abs(grid.axes[1]).max() <= 90
    assert grid.integral() == pytest.approx(zone(*ends, 20))
