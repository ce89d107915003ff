"""The methods on offer for one's own data, and the sliders that each needs."""

import inspect
from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

from surfacelab.core.scheme import Scheme
from surfacelab.derivatives.akima1984 import Akima1984
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.geometry.sites import Sites
from surfacelab.labs.controls import slider, steps
from surfacelab.labs.own_data.labels import LABELS
from surfacelab.schemes import registry
from surfacelab.schemes.bspline.scheme import BSpline
from surfacelab.schemes.kriging.covariance import FAMILIES
from surfacelab.schemes.kriging.scheme import Kriging
from surfacelab.schemes.meshfree.local_polynomial import LocalPolynomial
from surfacelab.schemes.meshfree.multiquadric import Multiquadric
from surfacelab.schemes.meshfree.shepard import Shepard
from surfacelab.schemes.natural_neighbor import NaturalNeighbor
from surfacelab.schemes.splines.polyharmonic import Polyharmonic
from surfacelab.schemes.triangles.akima_quintic import AkimaQuintic
from surfacelab.schemes.triangles.clough_tocher import CloughTocher
from surfacelab.schemes.triangles.linear import Linear
from surfacelab.schemes.triangles.mann import Mann
from surfacelab.widgets.parts import Parts

# How the controls build each method. A builder's arguments name its controls, and `spacing` comes
# from the data. A method that has no builder here is offered with its defaults.
_BUILDERS: dict[Any, Callable[..., Scheme]] = {
    Polyharmonic: lambda order, smoothing: Polyharmonic(order, smoothing),
    Kriging: lambda covariance, trend: Kriging(covariance, trend=trend),
    BSpline: lambda spline_levels: BSpline(spline_levels),
    Shepard: lambda power, neighbors: Shepard(0, power, neighbors),
    Multiquadric: lambda width, neighbors, spacing: Multiquadric(
        r=float(f"{(width * spacing) ** 2:.2g}"), neighbors=neighbors
    ),
    LocalPolynomial: lambda neighbors: LocalPolynomial(1, neighbors),
    CloughTocher: lambda slopes, extrapolate: CloughTocher(slopes, extrapolate=extrapolate),
    AkimaQuintic: lambda slopes, extrapolate: AkimaQuintic(slopes, extrapolate=extrapolate),
    Mann: lambda degree, extrapolate: Mann(degree, extrapolate=extrapolate),
    Linear: lambda extrapolate: Linear(extrapolate=extrapolate),
    NaturalNeighbor: lambda extrapolate: NaturalNeighbor(extrapolate=extrapolate),
}


def _builder(maker: Callable[..., Any]) -> Callable[..., Scheme]:
    return _BUILDERS.get(maker, lambda: maker())


_ON_THE_MENU: dict[str, Any] = {
    entry.title: entry.maker for entry in registry.METHODS if entry.title
}
METHODS = {title: _builder(maker) for title, maker in _ON_THE_MENU.items()}
ANYWHERE = {
    title: METHODS[title] for title, maker in _ON_THE_MENU.items() if maker().capabilities.three_d
}
PARAMETERS = (
    "order",
    "smoothing",
    "covariance",
    "trend",
    "spline_levels",
    "power",
    "width",
    "neighbors",
    "slopes",
    "degree",
    "extrapolate",
)
_SMOOTHINGS = [0, 0.01, 0.1, 0.3, 1, 3, 10, 100, 1000, "auto"]
_SPLINE_LEVELS = ["auto", *range(1, 11)]  # any data have room for ten
_SLOPES = {"Akima 1984": Akima1984(), "least squares": LeastSquares()}


def parameter_controls(parts: Parts) -> dict[str, Any]:
    """Make a control for every parameter of every method."""
    return {
        "order": steps(LABELS["order"], ["auto", 1, 2, 3, 5], "auto"),
        "smoothing": steps(LABELS["smoothing"], _SMOOTHINGS, 0),
        "covariance": parts.menu(
            LABELS["covariance"], {name: name for name in ("auto", *FAMILIES)}
        ),
        "trend": parts.menu(LABELS["trend"], {"none": 0, "linear": 1, "quadratic": 2}),
        "spline_levels": steps(LABELS["spline_levels"], _SPLINE_LEVELS, "auto"),
        "power": slider(LABELS["power"], 2, 1, 6, 0.25),
        "width": slider(LABELS["width"], 1, 0.1, 3, 0.1),
        "neighbors": slider(LABELS["neighbors"], 12, 6, 30),
        "slopes": parts.menu(LABELS["slopes"], _SLOPES),
        "degree": slider(LABELS["degree"], 5, 5, 9),
        "extrapolate": parts.switch(LABELS["extrapolate"]),
    }


class MethodMenu:
    """Keeps the menu of methods fit for the data, and builds the one that is chosen.

    It starts on `first`. If the controls cannot express that, it joins the menu as it is.
    """

    def __init__(self, controls: Mapping[str, Any], first: Scheme, flat: bool) -> None:
        self._menu, self._controls = controls["method"], {n: controls[n] for n in PARAMETERS}
        self._given: dict[str, Callable[..., Scheme]] = {}
        if not (setting := self.setting_for(first, METHODS if flat else ANYWHERE)):
            self._given, setting = {repr(first): lambda: first}, {"method": repr(first)}
        self.offer(flat)
        for name, value in setting.items():
            controls[name].value = value

    def offer(self, flat: bool) -> None:
        """List the methods that suit points in the plane, or else in space."""
        offered = (*(METHODS if flat else ANYWHERE), *self._given)
        if tuple(self._menu.options) != offered:
            kept, self._menu.options = self._menu.value, offered
            self._menu.value = kept if kept in offered else offered[0]

    def build(self, sites: Sites) -> Scheme:
        """Return the scheme that the controls describe."""
        builder = (METHODS | self._given)[self._menu.value]
        return builder(
            *(sites.spacing if n == "spacing" else self._controls[n].value for n in _needs(builder))
        )

    def unused(self) -> list[str]:
        """List the parameters that the chosen method has no use for."""
        needed = _needs((METHODS | self._given)[self._menu.value])
        return [name for name in PARAMETERS if name not in needed]

    def is_slider(self, control: Any) -> bool:
        """Tell whether a control is the slider of a parameter."""
        return control in self._controls.values() and hasattr(control, "readout")

    def setting_for(self, scheme: Scheme, builders: Mapping[str, Any] = METHODS) -> dict[str, Any]:
        """Return the values of the controls that build a scheme, or none if they cannot."""
        for name, builder in builders.items():
            if "spacing" not in (needed := _needs(builder)):
                for values in product(*(_stops(self._controls[key]) for key in needed)):
                    if builder(*values) == scheme:
                        return {"method": name, **dict(zip(needed, values, strict=True))}
        return {}


def _needs(builder: Callable[..., Scheme]) -> list[str]:
    return list(inspect.signature(builder).parameters)


def _stops(control: Any) -> list[Any]:
    """List every value that a control can take."""
    if isinstance(control.value, bool):
        return [False, True]
    if hasattr(control, "options"):
        return [value for _, value in control.options]
    count = round((control.max - control.min) / control.step)
    return [control.min + index * control.step for index in range(count + 1)]
