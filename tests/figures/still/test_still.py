"""Stills are read back as a viewer would read them: by their tick labels and their pixels."""

import re
from base64 import b64decode
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import plotly.graph_objects as go
import pytest
from PIL import Image

import surfacelab as sl
from surfacelab.figures.still import as_image, can_draw, draw
from surfacelab.figures.theme import plain
from surfacelab.widgets import Plot, Sketch
from tests.figures.still.support import (
    GREEN,
    HOSTILE,
    PINK,
    assert_only_text,
    every,
    images_in,
    label_at,
    path_of,
    spots,
    svg_of,
)

RED_TO_BLUE = [[0, "#ff0000"], [1, "#0000ff"]]


def figure(*traces, **layout):
    return {"data": list(traces), "layout": layout}


def drawn(*traces, **layout):
    assert can_draw(figure(*traces, **layout))
    return ElementTree.fromstring(draw(figure(*traces, **layout), 600, 450))


def dots(color=PINK, **columns):
    kind = "scatter3d" if "z" in columns else "scatter"
    return {"type": kind, "mode": "markers", "marker": {"color": color}, **columns}


def color_at(root, x, y, which=0):
    image = every(root, "image")[which]
    picture = Image.open(BytesIO(b64decode(image.get("href").split(",")[1]))).convert("RGBA")
    left, top, width, height = (float(image.get(key)) for key in ("x", "y", "width", "height"))
    at = (x - left) / width * picture.width, (y - top) / height * picture.height
    return np.array(picture.getpixel(tuple(map(int, at))))


@pytest.mark.parametrize("span", [[0, 10], [10, 0]])
def test_a_point_lies_where_linear_axes_say(span):
    root = drawn(dots(x=[2.5], y=[175]), xaxis={"range": span}, yaxis={"range": [100, 200]})
    x = 0.75 * label_at(root, "0")[0] + 0.25 * label_at(root, "10")[0]
    y = 0.25 * label_at(root, "100")[1] + 0.75 * label_at(root, "200")[1]
    np.testing.assert_allclose(spots(root), [[x, y]], atol=0.1)
    assert label_at(root, "200")[1] < label_at(root, "100")[1]
    assert (label_at(root, "0")[0] < label_at(root, "10")[0]) == (span[0] == 0)


def test_a_point_lies_where_logarithmic_axes_say_and_zero_lies_nowhere():
    root = drawn(
        dots(x=[200, 200, -1], y=[1e-3, 0, 1e-3]),
        xaxis={"type": "log", "range": [1, 5]},
        yaxis={"type": "log", "range": [-6, -1]},
    )
    x = np.interp(np.log10(2), [0, 1], [label_at(root, "10²")[0], label_at(root, "10³")[0]])
    np.testing.assert_allclose(spots(root), [[x, label_at(root, "10⁻³")[1]]], atol=0.1)


def test_a_map_is_not_stretched():
    root = drawn(dots(x=[0, 3], y=[0, 1]), yaxis={"scaleanchor": "x"})
    across, down = np.ptp(spots(root), axis=0)
    assert across / down == pytest.approx(3, rel=0.01)


def test_bars_stand_over_their_names_in_proportion():
    root = drawn({"type": "bar", "x": ["a", "b"], "y": [1, 3], "marker": {"color": PINK}})
    a, b = (bar for bar in every(root, "rect") if bar.get("fill") == PINK)
    assert float(b.get("height")) == pytest.approx(3 * float(a.get("height")), abs=0.1)
    middle = float(b.get("x")) + float(b.get("width")) / 2
    assert middle == pytest.approx(label_at(root, "b")[0], abs=0.1)


def cube(eye):
    axes = {f"{letter}axis": {"range": [0, 1]} for letter in "xyz"}
    return axes | {"aspectmode": "cube", "camera": {"eye": dict(zip("xyz", eye, strict=True))}}


def sheet(z, **more):
    unlit = {"ambient": 1, "diffuse": 0, "specular": 0}
    x = np.linspace(0, 1, len(z))
    style = {"colorscale": RED_TO_BLUE, "showscale": False, "lighting": unlit}
    return {"type": "surface", "x": x, "y": x, "z": z} | style | more


@pytest.mark.parametrize("eye", [(0, -2, 1), (2, 1, 1), (-1, 2, 0.5)])
def test_the_corners_of_a_box_are_seen_from_the_eye(eye):
    corners = np.indices((2, 2, 2)).reshape(3, -1).T
    colors = [f"#00000{index}" for index in range(8)]
    root = drawn(dots(colors, **dict(zip("xyz", corners.T, strict=True))), scene=cube(eye))
    seen = np.vstack([spots(root, color) for color in colors])
    # A pinhole camera, from where the sphere round the box fills a view of 45°.
    turn, rise = np.arctan2(eye[1], eye[0]), np.arctan2(eye[2], np.hypot(*eye[:2]))
    x, y, z = (corners - 0.5).T
    right, forth = y * np.cos(turn) - x * np.sin(turn), x * np.cos(turn) + y * np.sin(turn)
    up, near = z * np.cos(rise) - forth * np.sin(rise), z * np.sin(rise) + forth * np.cos(rise)
    expected = np.column_stack([right, -up]) / (0.75**0.5 / np.sin(np.pi / 8) - near)[:, None]
    expected *= np.ptp(seen[:, 0]) / np.ptp(expected[:, 0])
    np.testing.assert_allclose(seen - seen[0], expected - expected[0], atol=0.3)
    assert (seen > 0).all() and (seen < [600, 450]).all() and np.ptp(seen[:, 1]) > 300


def test_a_raised_corner_hides_what_is_behind_it():
    z = np.zeros((5, 5))
    z[:2, :2] = 0.8
    top, behind = dots(GREEN, x=[0.12], y=[0.12], z=[0.8]), dots(x=[0.6], y=[0.6], z=[0])
    for eye, hidden in [((-2, -2, 1), True), ((2, 2, 1), False)]:
        root = drawn(sheet(z), top, behind, scene=cube(eye), showlegend=False)
        np.testing.assert_allclose(color_at(root, *spots(root, GREEN)[0])[:3], [0, 0, 255], atol=12)
        assert len(spots(root)) == (not hidden)
    np.testing.assert_allclose(color_at(root, *spots(root)[0])[:3], [255, 0, 0], atol=12)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("opacity", "color"), [(1, [0, 0, 255]), (0.5, [128, 0, 128])])
def test_the_nearer_sheet_covers_the_farther_in_any_order(order, opacity, color):
    low, high = (sheet(np.full((2, 2), z), cmin=0.3, cmax=0.6) for z in (0.3, 0.6))
    sheets = [low, high | {"opacity": opacity}][::order]
    root = drawn(*sheets, dots(x=[0.5], y=[0.5], z=[0.6]), scene=cube((0, -0.5, 2)))
    np.testing.assert_allclose(color_at(root, *spots(root)[0])[:3], color, atol=6)


@pytest.mark.parametrize("bar", [{}, {"orientation": "h"}])
def test_cells_and_the_colour_bar_follow_the_scale(bar):
    cells = {"type": "heatmap", "z": [[100, 125], [np.nan, 900]], "zmin": 100, "zmax": 200}
    root = drawn(
        cells | {"colorscale": RED_TO_BLUE, "colorbar": bar | {"tickvals": [125]}},
        dots(["#001", "#002", "#003", "#004"], x=[0, 1, 0, 1], y=[0, 0, 1, 1]),
    )
    low, quarter, hole, over = (color_at(root, *spots(root, f"#00{n}")[0]) for n in range(1, 5))
    expected = [[255, 0, 0, 255], [191, 0, 64, 255], [0, 0, 255, 255]]
    np.testing.assert_allclose([low, quarter, over], expected, atol=2)
    assert hole[3] == 0
    strip, (x, y) = every(root, "image")[1], label_at(root, "125")
    at = (x, float(strip.get("y")) + 5) if bar else (float(strip.get("x")) + 5, y)
    np.testing.assert_allclose(color_at(root, *at, which=1), quarter, atol=2)


def test_markers_follow_the_scale():
    marker = {"color": [5, 7], "colorscale": RED_TO_BLUE, "reversescale": True}
    root = drawn(dots(x=[0, 1], y=[0, 0]) | {"marker": marker})
    assert spots(root, "#0000ff")[0, 0] < spots(root, "#ff0000")[0, 0]


def test_a_nan_breaks_a_line_and_holes_a_surface():
    line = {"y": [0, 1, np.nan, 1, 0, np.inf, None], "mode": "lines", "line": {"color": PINK}}
    assert re.findall("[ml]", path_of(drawn(line), PINK)) == list("mlml")
    z = np.full((7, 7), 0.5)
    z[2:5, 2:5] = np.nan
    root = drawn(sheet(z), dots(x=[0.5], y=[0.5], z=[0.5]), scene=cube((0, -1, 2)))
    assert color_at(root, *spots(root)[0]).min() > 245


@pytest.mark.parametrize("kind", ["heatmap", "surface"])
@pytest.mark.parametrize("z", [np.full((3, 3), np.nan), np.zeros((3, 3)), [[1.0]], []])
def test_a_grid_with_nothing_to_show_keeps_its_axes(kind, z):
    assert every(drawn({"type": kind, "z": z}), "text")


def test_plotly_figures_are_read_like_plain_ones():
    trace = dots(x=np.array([1.0, 2, 4]), y=np.array([3, 1, 2]))
    encoded = go.Figure(figure(trace)).to_plotly_json()
    np.testing.assert_array_equal(spots(drawn(*encoded["data"])), spots(drawn(trace)))


def test_hostile_words_in_a_figure_stay_text():
    words = plain(HOSTILE + "\x00\uffff")
    titled = {"title": {"text": words}}
    marker = {"color": [1], "colorbar": titled}
    trace = {"y": [1], "name": words, "showlegend": True, "text": words, "mode": "markers+text"}
    assert_only_text(drawn(trace | {"marker": marker}, xaxis=titled, yaxis=titled, **titled), 6)
    assert_only_text(drawn(sheet(np.eye(2)), scene={"xaxis": {"title": {"text": HOSTILE}}}), 1)


def test_hostile_words_stay_within_their_attributes():
    words = '" onload="a()'
    drawing = draw(
        figure({"y": [1], "mode": "text", "text": "#%", "textfont": {"color": words}}), 300, 200
    )
    (image,) = images_in(as_image(drawing, words))
    assert image.keys() == {"src", "alt", "style"} and image["alt"] == words
    assert "#" not in image["src"]
    assert not any(part.get("onload") for part in svg_of(image).iter())


@pytest.mark.parametrize(
    "refused",
    [
        None,
        {"data": 3},
        {"data": [None]},
        {"data": [], "layout": "wide"},
        figure({"type": "pie", "values": [1]}),
        figure({"y": [1, 2], "fill": "tozeroy"}),
        figure({"y": [1, 2], "yaxis": "y2"}),
        figure({"y": [1, 2], "line": {"color": "no colour"}}),
        figure({"y": ["a", "b"]}),
        figure({"y": [[1, 2], [3]]}),
        figure({"y": {"bdata": "?", "dtype": "none"}}),
        figure({"x": np.array(["2020-01-01"], "datetime64[D]"), "y": [1]}),
        figure({"y": [1]}, annotations=[{"text": "a"}]),
        figure({"y": [1]}, title={"text": "$x^2$"}),
        figure({"y": [1]}, sheet(np.eye(2))),
        figure(sheet(np.eye(2), x=[1, 2, 3])),
        figure(sheet(np.eye(2), colorscale="no scale")),
        figure({"type": "mesh3d", "x": [0], "y": [0], "z": [0], "i": [0], "j": [0], "k": [9]}),
        figure({"type": "bar", "y": np.ones(5000)}),
        figure({"y": np.ones(5000), "mode": "text", "text": "a"}),
    ],
)
def test_what_cannot_be_drawn_is_refused_and_does_not_raise(refused):
    assert not can_draw(refused)
    drawing = draw(refused, 300, 200)
    assert ElementTree.fromstring(drawing).get("width") == "300" and len(drawing) < 20_000


@pytest.mark.parametrize("size", [(1, 1), (40, 400), (400, 20)])
def test_a_tiny_frame_does_not_raise(size):
    for trace in (sheet(np.eye(3), showscale=True), {"type": "heatmap", "z": np.eye(3)}):
        ElementTree.fromstring(draw(figure(trace), *size))


def noise(*shape):
    return np.random.default_rng(0).random(shape)


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda: {"y": noise(50_000)},
        lambda: dots(**dict(zip(("x", "y", "color"), noise(3, 50_000), strict=True))),
        lambda: dots(**dict(zip("xyz", noise(3, 50_000), strict=True))),
        lambda: {"type": "heatmap", "z": noise(800, 800)},
        lambda: {"type": "heatmap", "z": noise(800, 800), "zsmooth": "best"},
        lambda: sheet(np.sin(np.add.outer(*np.sort(30 * noise(2, 800))))),
    ],
    ids=["line", "markers", "cloud", "cells", "smooth cells", "surface"],
)
def test_large_data_makes_a_small_still(make):
    drawing = draw(figure(make()), 1100, 450)
    assert "<image" in drawing and len(as_image(drawing, "")) < 250_000


@pytest.mark.parametrize("mode", ["markers", "lines"])
def test_a_crowd_is_painted_where_it_lies(mode):
    x, y = noise(2, 40_000)
    crowd = dots(x=np.where(x < 0.5, 1, 8) + x, y=100 + 100 * y) | {"mode": mode}
    crowd["x"] = np.sort(crowd["x"])
    crowd["x"][np.sum(x < 0.5)] = np.nan
    root = drawn(crowd, xaxis={"range": [0, 10]})
    left, right, y = label_at(root, "0")[0], label_at(root, "10")[0], label_at(root, "140")[1]
    colors = [color_at(root, left + share * (right - left), y) for share in (0.125, 0.5, 0.875)]
    assert colors[0].tolist() == colors[2].tolist() == [255, 0, 255, 255] and colors[1][3] == 0


@pytest.mark.slow
@pytest.mark.parametrize("name", sl.labs.__all__)
def test_every_tab_of_every_lab_has_a_small_and_complete_still(name):
    lab = getattr(sl.labs, name)()
    for tab in list(lab._tabs(lab.view)):
        lab._turn_to(tab)
        panels = [part for part in lab._shown if isinstance(part, Plot | Sketch)]
        assert all(can_draw(part._figure) for part in panels if isinstance(part, Plot))
        html = lab._still_html(1100)
        pictures = [svg_of(image) for image in images_in(html)]
        assert len(pictures) == len(panels)
        for picture in pictures:
            assert every(picture, "path") and every(picture, "text")
            values = (v for part in picture.iter() for k, v in part.items() if k != "href")
            assert not re.search("nan|inf", " ".join(values))
        assert len(html.encode()) < 250_000
