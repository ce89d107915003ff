import json
from importlib import import_module

import numpy as np
import pytest
import rasterio
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

import surfacelab as sl
from surfacelab.course.exercises.lesson18 import (
    after_the_drop,
    crossing_x,
    jump_at,
    kilometres_east,
    section_area,
)
from surfacelab.schemes.kriging.scheme import known_models

LAB = import_module("surfacelab.labs.soundings")


def readout(gap=100, to_shore=False, zeros=False, limit=False):
    shown = LAB._view(gap, to_shore, zeros, limit).readout
    return [float(shown[name].split()[0]) for name in ("volume", "RMS error", "in truth")]


def test_the_lab(lesson):
    volume, error, truth = readout()
    lesson.says("first map is #% too small", 100 * (1 - volume / truth))
    lesson.says("leaves the volume at # million", readout(gap=50)[0])
    lesson.says("brings the volume to #,", readout(to_shore=True)[0])
    lesson.says("leaps from # m to # m", error, readout(to_shore=True)[1])
    best = readout(100, True, True, True)
    lesson.claims("both come right", best[1] < error and abs(best[0] - truth) < 0.04)
    assert readout(limit=True)[0] == volume


def test_every_row_is_accounted_for(lesson):
    rows, read = len(lesson.lines) - 4, len(lesson.survey)
    lesson.says("has # rows of data. The notes account for #, and # are", rows, rows - read, read)
    lesson.says("kriged from # soundings on ten tracks", len(lesson.depths))
    assert len(set(lesson.track)) == 10


def test_blunders(lesson):
    z = [6, 7, 15, 8, 9]
    lesson.says("**jumps** by #.", jump_at(z, 2))
    lesson.claims("does not jump at all", jump_at(z, 1) == 0)
    lesson.says("The mean of those three is #,", np.mean(z[:3]))
    order, survey = np.argsort(-abs(lesson.jumps)), lesson.survey
    doubled = survey.values[order[:2]] / lesson.lake.depth(survey.points[order[:2]])
    lesson.claims("we remove those two", np.allclose(doubled, 2, atol=0.1))
    assert set(np.flatnonzero(~lesson.good)) == set(order[:2])
    lesson.claims("only their neighbours", (abs(order[2:4] - order[:2]) == 1).all())
    eastings = survey.points[order[4] - 1 : order[4] + 2, 0]
    lesson.claims("turned onto a new track", np.ptp(eastings) > 80)


def test_small_examples(lesson):
    lesson.says(r"0.75 \times 2 = #$", crossing_x((7, 0), (9, 4), 3))
    lesson.says("gives $s = #$", CubicSpline(range(4), [5, 0, 0, 5], bc_type="natural")(1.5))
    lesson.says("`h` of 10, it is #.", section_area(np.array([2, 6, 4]), 10))
    lesson.says("360 = #$ km", 2 * np.pi * 6371 / 360)
    lesson.says("a degree east is only # km", kilometres_east(0, 1, 60))


def test_the_loops_equal_the_library(lesson):
    grid = lesson.surface.grid(spacing=200, bounds=lesson.box, outline=lesson.outline)
    bare = sl.Grid(grid.axes, grid.values, grid.names)
    assert lesson.ours == pytest.approx(bare.integral(), rel=1e-12)
    fine = sl.Grid(lesson.depth_map.axes, lesson.depth_map.values, grid.names)
    assert after_the_drop(fine.values, 5, 0)[1] == pytest.approx(fine.integral())
    lesson.claims("The volume has settled", abs(fine.integral() - lesson.volume) < 5e3)


def test_the_map_of_error_bars(lesson):
    bars, east = lesson.doubt_map.values, lesson.doubt_map.axes[0]
    lesson.says("the error bar is # to # m", *np.nanquantile(bars, [0.25, 0.75]))
    lesson.claims("In the reeds it passes 1 m", east[(bars > 1).any(axis=1)].min() > 512_400)
    kept = abs(lesson.jumps) < 3
    points = np.vstack([lesson.survey.points[kept], lesson.edge])
    spoilt = sl.interpolate(points, np.r_[lesson.z[kept], 0 * lesson.edge[:, 0]], "kriging")
    west = lesson.island.mean(axis=0) - (150, 0)
    usual = np.nanmedian(spoilt.std_grid(40, outline=lesson.outline).values)
    lesson.claims("a blot appears west of the island", spoilt.std(west) > 3 * usual)
    assert lesson.surface.std(west) < 2 * np.nanmedian(bars)


def test_the_error_bar_of_the_volume(lesson):
    bars, volume = lesson.doubt_map.values[lesson.wet], lesson.volume
    bound = lesson.doubt_map.integral() / volume
    lesson.says("some #% of the volume", 100 * bound)
    lesson.says("With # nodes", len(bars), within=0.02)
    lesson.claims("leave less than 0.1%", 25 * np.linalg.norm(bars) / volume < 1e-3)
    # Equation (1) of lesson 17, for the mean over the lake in place of one point.
    gamma = known_models(lesson.surface.chosen)[0][1].semivariance
    sites, places = lesson.data.points, lesson.depth_map.points[::6, ::6][lesson.wet[::6, ::6]]
    matrix = np.pad(gamma(cdist(sites, sites)), (0, 1), constant_values=1)
    matrix[-1, -1] = 0
    right = np.append(gamma(cdist(sites, places)).mean(axis=1), 1)
    variance = right @ np.linalg.solve(matrix, right) - gamma(cdist(places, places)).mean()
    share = np.sqrt(variance) * 25 * len(bars) / volume
    lesson.claims("well between the two", 3e-3 < share < bound / 2)
    lesson.claims("agree to within 0.02", np.ptp(lesson.halves) < 2e4)
    lesson.says("both are some # below", (volume - np.mean(lesson.halves)) / 1e6, within=0.15)
    lesson.says("about #% of the water is missing", 100 * 0.3 * 25 * len(bars) / volume)
    lesson.says("holds # ± # million", volume / 1e6, bound * volume / 1e6)
    assert abs(lesson.truth.integral() - 3.6e6) < 1e5 and 0.85 < lesson.coverage < 0.97


def test_what_is_handed_in(lesson):
    blanked = lesson.depth_map.points[lesson.wet & np.isnan(lesson.chart.values)]
    lesson.claims("spares the gaps between the tracks", np.mean(blanked[:, 0] > 512_400) > 0.9)
    assert lesson.in_file == pytest.approx(lesson.depths.max(), abs=0.2)
    with rasterio.open(lesson.folder / "error_bar.tif") as image:
        lesson.claims("where our lake lies", abs(image.lnglat()[1] - 60) < 0.5)
    contours = json.loads((lesson.folder / "contours.geojson").read_text())
    assert {line["properties"]["level"] for line in contours["features"]} == set(range(2, 18, 2))


def test_the_moved_lake_holds_as_much(lesson):
    assert "geographic=True" in str(lesson.caught[0].message)
    grid = lesson.on_globe.grid(100, outline=lesson.rings)
    assert grid.integral() == pytest.approx(lesson.volume, rel=3e-3)
