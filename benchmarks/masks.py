"""Masks on a 1000² grid: what each costs, against the evaluation that it saves."""

import numpy as np

import surfacelab as sl
from benchmarks.timing import alternate, rounded

COLUMNS = ["sites", "mask", "blanked", "mask ms", "whole grid ms", "saved ms", "mask / saved"]


def run():
    turns = np.linspace(0, 2 * np.pi, 5000)
    radii = 0.4 + 0.05 * np.sin(9 * turns) + 0.01 * np.sin(200 * turns)
    shore = 0.5 + radii[:, None] * np.c_[np.cos(turns), np.sin(turns)]
    rows = []
    for count, geographic in [(1000, False), (100_000, False), (1000, True)]:
        points = sl.datasets.random_points(count)
        values = rounded(sl.datasets.franke(1)(points))
        surface = sl.interpolate(points, values, geographic=geographic)
        reach = 0.47 / np.sqrt(count) * (111_195 if geographic else 1)  # which covers half
        label = f"{count:,}, on the globe" if geographic else f"{count:,}"
        rows += _rows(surface, label, reach, shore)
    formats = dict(zip(COLUMNS[2:], [".0%", ".0f", ".0f", ".0f", ".2f"], strict=True))
    yield sl.Table(COLUMNS, rows, __doc__, formats)


def _rows(surface, sites, reach, shore):
    box = [(0, 1), (0, 1)]

    def nodes(max_distance=None, outline=None):
        request = surface._domain.request(1000, None, box, False, max_distance, outline)
        return surface._domain.nodes(request, surface._fitted)

    masks = {"max_distance": lambda: nodes(reach), "outline": lambda: nodes(outline=shore)}
    costs, made = alternate(*masks.values(), rounds=3)
    fills = [lambda n=n: n.values(surface._fitted) for n in (nodes(), *made)]
    (whole, *parts), _ = alternate(*fills, rounds=3)
    for name, cost, part, mask in zip(masks, costs, parts, made, strict=True):
        times = 1e3 * np.array([cost, whole, whole - part])
        yield sites, name, 1 - mask.wanted.mean(), *times, cost / (whole - part)
