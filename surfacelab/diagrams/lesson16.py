"""Bending energy: a strip, B-splines, a plate, and the balance that smoothing strikes."""

from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from surfacelab.arrays import Array, lattice
from surfacelab.datasets import halton_points
from surfacelab.diagrams.diagram import diagram
from surfacelab.diagrams.drawing import FOUND, GIVEN, OTHER, Drawing
from surfacelab.diagrams.lesson13 import _SITES, _VALUES, _Spline
from surfacelab.diagrams.page import Free
from surfacelab.figures.theme import GREY, INK
from surfacelab.schemes.bspline.basis import curve_matrix
from surfacelab.schemes.splines.kernels import bend, kernel, rate

_TICKS = {0: "0", 1: "1", 2: "2"}


def _energy(strip: _Spline) -> float:
    """Integrate the square of the second derivative, which is straight on each piece."""
    m = strip.second_derivative(strip.sites)
    return float(np.diff(strip.sites) @ (m[:-1] ** 2 + m[:-1] * m[1:] + m[1:] ** 2) / 3)


def _bump(x: Any) -> Any:
    """Return the cubic B-spline, from five kernels."""
    return np.abs(np.subtract.outer(x, np.arange(-2, 3))) ** 3 @ [1, -4, 6, -4, 1] / 12


@diagram(
    "The strip bends most at the middle peg, and not at all at its ends. A parabola bends evenly.",
    x=(-0.4, 5.6),
    y=(-0.6, 3.9),
    free={"middle": Free((1, 3), y=(0.6, 3.2))},
    stretch_to=740,
)
def draughtsmans_strip(d: Drawing, middle: Array) -> None:
    """A strip and a parabola through three pegs, and the squares of their second derivatives."""
    values = np.array([1, middle[1], 1])
    strip, parabola = _Spline(_SITES, values), Polynomial.fit(_SITES, values, 2)
    d.axis((-0.3, 0), (2.35, 0), "x", _TICKS)
    d.curve(parabola, 0, 2, OTHER, dashed=True, width=1.6)
    d.curve(strip, -0.2, 2.2, FOUND)
    d.dots(np.column_stack([_SITES, values]), GIVEN)
    d.label((0.35, strip(0.35)), "strip $s$", FOUND, "se")
    d.label((1.7, parabola(1.7)), "parabola", OTHER, "ne")

    right, even = d.panel((3.1, 0), (1, 0.08)), parabola.deriv(2)(0) ** 2
    x = np.linspace(0, 2, 61)
    right.axis((0, 0), (2.35, 0), "x", _TICKS)
    right.axis((0, 0), (0, 43), "(s″)^2", {16: "16", 36: "36"})
    right.fill(np.column_stack([x, strip.second_derivative(x) ** 2]), FOUND)
    right.curve(lambda x: strip.second_derivative(x) ** 2, 0, 2, FOUND)
    right.line([(0, even), (2, even), (2, 0)], OTHER, dashed=True)
    right.label((1.7, even), "parabola", OTHER, "n")
    right.label((1, strip.second_derivative(1) ** 2 / 4), "E", FOUND)
    d.write(f"the strip has $E$ = {_energy(strip):.1f}, and the parabola has $E$ = {2 * even:.1f}")
    d.claim("E is 12 Σ cz", _energy(strip), 12 * strip.c @ values)
    d.claim("the strip has three quarters of the parabola's", _energy(strip), 1.5 * even)


@diagram(
    "A rival is the spline plus a change $g$ that is zero at the sites. The two energies add.",
    x=(-0.3, 2.5),
    y=(-1.1, 3.8),
    free={"held": Free((0.5, 2.875), x=(0.3, 0.7), y=(1.8, 3))},
    height=320,
    stretch_to=430,
)
def rival_curve(d: Drawing, held: Array) -> None:
    """The spline through three data, another curve through them, and the difference of the two."""
    strip, knots = _Spline(_SITES, _VALUES), np.insert(_SITES, 1, held[0])
    rival = _Spline(knots, np.insert(_VALUES, 1, held[1]))
    change = _Spline(knots, np.array([0, held[1] - strip(held[0]), 0, 0]))
    d.axis((-0.2, 0), (2.3, 0), "x")
    d.line([[(x, 0), (x, z)] for x, z in zip(_SITES, _VALUES, strict=True)], GREY, width=0.8)
    d.curve(strip, 0, 2, FOUND)
    d.curve(rival, 0, 2, OTHER)
    d.curve(change, 0, 2, INK, width=1.8)
    d.dots(np.column_stack([_SITES, _VALUES]), GIVEN)
    d.dots(np.column_stack([_SITES, 0 * _SITES]), radius=2.5)
    d.dots([held], OTHER)
    d.label((1.5, strip(1.5)), "s", FOUND, "ne")
    d.label((0.2, rival(0.2)), "s + g", OTHER, "nw")
    d.label((0.45, change(0.45)), "g", side="n")
    d.write(
        f"$E(s)$ = {_energy(strip):.1f}",
        f"$E(g)$ = {_energy(change):.1f}",
        f"$E(s + g)$ = {_energy(rival):.1f}",
    )
    d.claim("the energies add", _energy(rival), _energy(strip) + _energy(change))


@diagram(
    "Each control value scales one bump. It moves the curve over four intervals, and no farther.",
    x=(-0.4, 8.6),
    y=(-0.6, 4.7),
    free={"control": Free((4, 4), y=(0.2, 4.3))},
    stretch_to=720,
)
def b_spline_bumps(d: Drawing, control: Array) -> None:
    """Nine control values, the cubic B-spline that each one scales, and the sum of these."""
    knots = np.arange(9)
    b = np.where(knots == 4, control[1], 1)

    def curve(x: Any) -> Any:
        return _bump(np.subtract.outer(x, knots)) @ b

    d.fill([(2, 0), (6, 0), (6, 4.5), (2, 4.5)], GREY, 0.1)
    d.axis((-0.2, 0), (8.3, 0), "x", {j: str(j) for j in range(9)})
    for j in range(9):
        x = np.linspace(max(j - 2, 0), min(j + 2, 8), 41)
        color, width = (INK, 1.8) if j == 4 else (GREY, 1)
        d.line(np.column_stack([x, b[j] * _bump(x - j)]), color, width=width)
    d.line(np.column_stack([knots, b]), GIVEN, width=1, dashed=True)
    d.curve(curve, 1, 7, FOUND, width=2.6)
    d.dots(np.column_stack([knots, b]), GIVEN)
    for j, side in [(3, "se"), (4, "e"), (5, "sw")]:
        d.label((j, b[j]), f"b_{j}", GIVEN, side)
    d.label((2.9, curve(2.9)), "s", FOUND, "nw")
    d.label((4, 0.4 * b[4]), "b_4B(x − 4)", size=14)
    d.write(f"$s(4) = (b_3 + 4b_4 + b_5)/6$ = (1 + 4 × {b[4]:.2f} + 1)/6 = {curve(4):.2f}")
    x = np.linspace(1, 7, 24, endpoint=False)
    d.claim("it is the library's B-spline", curve(x), curve_matrix(x - 1, len(b)) @ b)
    d.claim("the weights at a knot are 1, 4, 1 sixths", curve(4), (2 + 4 * b[4]) / 6)


@diagram(
    "Sixteen control values decide the height at $p$. In a gap, no site decides a control value.",
    x=(-0.4, 18),
    y=(-1.2, 8.3),
    free={"p": Free((3.5, 4.5), x=(1.05, 6.95), y=(1.05, 6.95))},
    height=350,
)
def b_spline_grid(d: Drawing, p: Array) -> None:
    """A grid of control values, twice: those that reach a point, and one that reaches no site."""
    nodes = lattice((np.arange(9.0), np.arange(9.0))).reshape(-1, 2)
    rules = np.array([[(k, 0), (k, 8)] for k in range(9)])
    square, right = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]), d.panel((9.6, 0))
    for panel in (d, right):
        panel.line(np.vstack([rules, rules[..., ::-1]]), GREY, width=0.7)
    cell, weights = np.floor(p), _bump(p - nodes).prod(axis=1)
    near = (np.abs(nodes - cell - 0.5) < 2).all(axis=1)
    d.fill(cell + square, FOUND)
    for node, weight in zip(nodes[near], weights[near], strict=True):
        d.dots([node], FOUND, radius=round(2 + 9 * abs(weight) ** 0.5, 1))
    d.point(p, "p", INK, "n", radius=2.5)
    d.label((4, -0.7), "the 16 that count at $p$", FOUND)

    lonely, sites = np.array([5, 4]), 8 * halton_points(90)
    sites = sites[np.abs(sites - lonely).max(axis=1) > 2.1]
    right.fill(lonely - 2 + 4 * square, FOUND)
    right.dots(sites, GIVEN, radius=2.5)
    right.point(lonely, "b_{54}", FOUND, "ne", hollow=True)
    right.label((4, -0.7), "its bump covers no site", FOUND)
    d.write(f"at $p$ = ({p[0]:.1f}, {p[1]:.1f}), the largest weight is {weights.max():.2f}")
    d.claim("sixteen weights make up the whole", (near.sum(), weights[near].sum()), (16, 1))
    d.claim("the bump is zero at every site", _bump(sites - lonely).prod(axis=1), 0)


@diagram(
    "A plate can bend or twist. The twist is the saddle, turned by 45°, so it must cost the same.",
    x=(-1.6, 8.2),
    y=(-1.65, 1.35),
    height=250,
)
def bend_and_twist(d: Drawing) -> None:
    """Three round plates: one bent along x, one bent into a saddle, and one twisted."""
    plates = [
        ("bend: $x^2/2$", "$s_{xx}$ = 1", [[1, 0], [0, 0]]),
        ("saddle: $(x^2 − y^2)/2$", "$s_{xx}$ = 1, $s_{yy}$ = −1", [[1, 0], [0, -1]]),
        ("twist: $xy$", "$s_{xy}$ = 1", [[0, 1], [1, 0]]),
    ]
    turns, across = np.linspace(0, 2 * np.pi, 61), np.linspace(-0.9, 0.9, 7)[:, None]
    rim = np.column_stack([np.cos(turns), np.sin(turns)])
    along = np.sqrt(1 - across**2) * np.linspace(-1, 1, 15)
    chords = np.stack(np.broadcast_arrays(along, across), axis=-1)

    def lifted(xy: Array, hessian: Any) -> Array:
        z = ((xy @ hessian) * xy).sum(axis=-1, keepdims=True) / 2
        return np.concatenate([xy * (1.1, 1.5), 0.8 * z], axis=-1)

    for k, (name, derivatives, hessian) in enumerate(plates):
        panel = d.panel((3.3 * k, 0))
        panel.fill(lifted(rim, hessian), FOUND, 0.1)
        panel.line(lifted(np.vstack([chords, chords[..., ::-1]]), hessian), FOUND, width=0.8)
        panel.line(lifted(rim, hessian), FOUND, width=2)
        panel.label((0, 1.15), name)
        panel.label((0, -1.15), derivatives, size=14)
        panel.label((0, -1.5), f"energy per unit area: {np.square(hessian).sum()}", size=14)
    turned = rim @ np.array([[1, -1], [1, 1]]) / np.sqrt(2)
    twist, saddle = lifted(rim, plates[2][2]), lifted(turned, plates[1][2])
    d.claim("the twist is the saddle, turned", twist[:, 2], saddle[:, 2])


@diagram(
    "The slope of $Δφ$, times the length of the circle, is 8π for every circle round the site.",
    x=(-1.9, 6.3),
    y=(-1.75, 1.75),
    free={"rim": Free((1, 0), x=(0.4, 1.5))},
    height=320,
)
def force_round_a_site(d: Drawing, rim: Array) -> None:
    """A circle round a site with arrows across it, and graphs of the kernel and its Laplacian."""
    r = rim[0]

    def laplacian(r: Any) -> Any:
        r2 = np.atleast_1d(r**2)  # the kernels take only arrays
        return (2 * rate(r2, 2) + r2 * bend(r2, 2)).reshape(np.shape(r))

    slope = (laplacian(r + 1e-5) - laplacian(r - 1e-5)) / 2e-5
    d.circle((0, 0), r, INK, through=[rim], shade=0.05)
    for turn in np.arange(0.5, 12) * np.pi / 6:
        way = np.array([np.cos(turn), np.sin(turn)])
        d.arrow(r * way, (r + 0.08 * slope) * way, color=FOUND, width=1.6)
    d.segment((0, 0), rim, "r")
    d.dots([(0, 0)], GIVEN)
    d.dots([rim])

    graph = d.panel((2.6, -0.3), (1.6, 0.27))
    graph.axis((0, 0), (2.1, 0), "r", {1: "1"})
    graph.axis((0, -5), (0, 7), "", {-4: "−4", 0: "0", 4: "4"})
    graph.curve(lambda r: kernel(r**2, 2), 0, 1.9, GIVEN)
    graph.curve(laplacian, 0.11, 1.9, INK, width=1.6)
    run = np.array([-0.25, 0.25])
    graph.line(np.column_stack([r + run, laplacian(r) + slope * run]), FOUND, width=3)
    graph.dots([(r, laplacian(r))], FOUND)
    graph.label((1.75, kernel(np.array([1.75**2]), 2)[0]), "$φ = r^2$ log $r$", GIVEN, "nw")
    graph.label((0.2, laplacian(0.2)), "$Δφ$ = 4 log $r$ + 4", INK, "se")
    length = 2 * np.pi * r
    d.write(f"slope × length = $4/r$ × 2π$r$ = {slope:.2f} × {length:.2f} = {slope * length:.2f}")
    d.claim("the Laplacian is as derived", laplacian(r), 4 * np.log(r) + 4)
    d.claim("the total is 8π", slope * length, 8 * np.pi)


@diagram(
    "Springs pull the strip towards the data, and its stiffness holds it back. Here $λ$ = 4.",
    x=(-0.4, 5.7),
    y=(-0.6, 3.7),
    free={"middle": Free((1, 2), y=(5 / 3, 3))},
    stretch_to=740,
)
def strip_on_springs(d: Drawing, middle: Array) -> None:
    """A strip tied to three data by springs, and its cost against the height of its middle."""

    def strip_at(height: float) -> _Spline:
        return _Spline(_SITES, np.array([(5 - height) / 2, height, (5 - height) / 2]))

    def cost(height: Any) -> Any:
        return 1.5 * (3 - height) ** 2 + 4.5 * (height - 5 / 3) ** 2

    strip = strip_at(middle[1])
    sum_of_squares, energy = np.sum((strip(_SITES) - _VALUES) ** 2), _energy(strip)
    d.axis((-0.3, 0), (2.35, 0), "x", _TICKS)
    zigzag = 0.04 * np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0])
    for x, z in zip(_SITES, _VALUES, strict=True):
        d.line(np.column_stack([x + zigzag, np.linspace(z, strip(x), 10)]), width=1.2)
    d.curve(strip, 0, 2, FOUND)
    d.label((1.5, strip(1.5)), "s", FOUND, "ne")
    for i, side in enumerate(["s", "n", "s"]):
        d.point((_SITES[i], _VALUES[i]), f"z_{i + 1}", GIVEN, side)

    right = d.panel((0.9, 0), (1.4, 0.36))
    right.axis((1.55, 0), (3.15, 0), "s(1)", {2: "2", 3: "3"})
    right.axis((1.55, 0), (1.55, 9), "cost", {2: "2", 8: "8"})
    right.curve(cost, 5 / 3, 3, INK, width=1.6)
    right.label((5 / 3, cost(5 / 3)), "straight", side="ne", size=14)
    right.label((3, 8), "through the data", side="nw", size=14)
    right.dots([(middle[1], sum_of_squares + energy / 3)], FOUND)
    d.write(
        f"cost = squared misses + $λE$/12 = {sum_of_squares:.2f} + {energy:.2f}/3"
        f" = {sum_of_squares + energy / 3:.2f}"
    )
    d.claim("the dot is on the graph", sum_of_squares + energy / 3, cost(middle[1]))
    d.claim(
        "lesson 13's spline is the lowest", strip_at(2)(_SITES), _Spline(_SITES, _VALUES, 4)(_SITES)
    )
