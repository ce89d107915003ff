"""The one list of methods.

The names that `interpolate` and the command line take, the menu of `explore`, and the methods
that `compare` tries by default are all read from it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from surfacelab.core.scheme import Scheme
from surfacelab.derivatives.akima1978 import Akima1978
from surfacelab.derivatives.akima1984 import Akima1984
from surfacelab.derivatives.convex import ConvexCombination
from surfacelab.derivatives.differences import FiniteDifferences
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.derivatives.renka_cline import RenkaCline
from surfacelab.schemes.bspline.scheme import BSpline
from surfacelab.schemes.kriging.scheme import Kriging
from surfacelab.schemes.meshfree.local_polynomial import LocalPolynomial
from surfacelab.schemes.meshfree.multiquadric import Multiquadric
from surfacelab.schemes.meshfree.shepard import Shepard
from surfacelab.schemes.multistage.hermite import Hermite
from surfacelab.schemes.multistage.subset import on_subset
from surfacelab.schemes.multistage.sums import boolean_sum, delta_sum
from surfacelab.schemes.natural_neighbor import NaturalNeighbor
from surfacelab.schemes.nearest import Nearest
from surfacelab.schemes.splines.polyharmonic import Polyharmonic
from surfacelab.schemes.triangles.akima_quintic import AkimaQuintic
from surfacelab.schemes.triangles.clough_tocher import CloughTocher
from surfacelab.schemes.triangles.linear import Linear
from surfacelab.schemes.triangles.mann import Mann


@dataclass(frozen=True)
class Entry:
    """A method, and where it is offered.

    Attributes
    ----------
    maker : callable
        The class or function. Text such as "Mann(degree=7)" may call it by its name.
    title : str
        Its name on the menu of `explore`, if it is there.
    short_names : mapping from str to Scheme
        Words that stand for it, with some settings.
    compared : tuple of Scheme
        The settings that `compare` tries by default.
    """

    maker: Callable[..., Any]
    title: str = ""
    short_names: Mapping[str, Scheme] = field(default_factory=dict)
    compared: tuple[Scheme, ...] = ()


DEFAULT = Polyharmonic()
_SMOOTHING_SPLINE = Polyharmonic(smoothing="auto")
MANY_POINTS = 200_000  # for which the default takes some seconds
_LOCAL_SHEPARD = Shepard(neighbors=12)

METHODS = (
    Entry(
        Polyharmonic,
        "Polyharmonic",
        {"polyharmonic": DEFAULT, "smooth": _SMOOTHING_SPLINE},
        compared=(DEFAULT, _SMOOTHING_SPLINE),
    ),
    Entry(Kriging, "Kriging", {"kriging": Kriging()}),
    Entry(BSpline, "B-spline", {"bspline": BSpline()}, compared=(BSpline(),)),
    Entry(Shepard, "Shepard", {"shepard": _LOCAL_SHEPARD}, compared=(_LOCAL_SHEPARD,)),
    Entry(Multiquadric, "Multiquadric"),
    Entry(LocalPolynomial, "Local plane"),
    Entry(
        CloughTocher,
        "Clough–Tocher",
        {"clough-tocher": CloughTocher()},
        compared=(CloughTocher(), CloughTocher(LeastSquares())),
    ),
    Entry(AkimaQuintic, "Akima's quintic", {"akima": AkimaQuintic()}, compared=(AkimaQuintic(),)),
    Entry(Mann, "Mann", {"mann": Mann()}),
    Entry(Linear, "Linear", {"linear": Linear()}, compared=(Linear(),)),
    Entry(
        NaturalNeighbor,
        "Natural neighbours",
        {"natural-neighbor": NaturalNeighbor()},
        compared=(NaturalNeighbor(),),
    ),
    Entry(Nearest, "Nearest", {"nearest": Nearest()}),
    # Stages, and ways to join them.
    Entry(Hermite),
    Entry(boolean_sum),
    Entry(delta_sum),
    Entry(on_subset),
    # Estimators of derivatives, which the schemes on triangles take as arguments.
    Entry(Akima1978),
    Entry(Akima1984),
    Entry(ConvexCombination),
    Entry(FiniteDifferences),
    Entry(LeastSquares),
    Entry(RenkaCline),
)

SHORT_NAMES = {name: scheme for entry in METHODS for name, scheme in entry.short_names.items()}


def has_quicker_rival(scheme: Scheme, count: int, dimension: int) -> bool:
    """Tell whether this is a long fit of the default, which `BSpline` would make far shorter."""
    return isinstance(scheme, Polyharmonic) and dimension == 2 and count >= MANY_POINTS


def compared_by_default(dimension: int) -> list[Scheme]:
    """List those of our schemes that `compare` tries on data of some dimension."""
    schemes = [scheme for entry in METHODS for scheme in entry.compared]
    return [scheme for scheme in schemes if dimension == 2 or scheme.capabilities.three_d]
