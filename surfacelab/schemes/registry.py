"""Methods by name: a short one, or the method written as in Python."""

import ast
from typing import Any

from surfacelab.core.scheme import Scheme, require_scheme
from surfacelab.derivatives.akima1978 import Akima1978
from surfacelab.derivatives.akima1984 import Akima1984
from surfacelab.derivatives.convex import ConvexCombination
from surfacelab.derivatives.differences import FiniteDifferences
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.derivatives.renka_cline import RenkaCline
from surfacelab.errors import DataError
from surfacelab.schemes.kriging.scheme import Kriging
from surfacelab.schemes.meshfree.local_polynomial import LocalPolynomial
from surfacelab.schemes.meshfree.multiquadric import Multiquadric
from surfacelab.schemes.meshfree.shepard import Shepard
from surfacelab.schemes.multistage.hermite import Hermite
from surfacelab.schemes.multistage.sums import boolean_sum, delta_sum
from surfacelab.schemes.natural_neighbor import NaturalNeighbor
from surfacelab.schemes.splines.polyharmonic import Polyharmonic
from surfacelab.schemes.triangles.akima_quintic import AkimaQuintic
from surfacelab.schemes.triangles.clough_tocher import CloughTocher
from surfacelab.schemes.triangles.linear import Linear
from surfacelab.schemes.triangles.mann import Mann

SHORT_NAMES: dict[str, Scheme] = {
    "polyharmonic": Polyharmonic(),
    "smooth": Polyharmonic(smoothing="auto"),
    "kriging": Kriging(),
    "clough-tocher": CloughTocher(),
    "akima": AkimaQuintic(),
    "mann": Mann(),
    "linear": Linear(),
    "natural-neighbor": NaturalNeighbor(),
    "shepard": Shepard(neighbors=12),
}
HELP = f'one of {", ".join(SHORT_NAMES)}, or any as in Python: "Multiquadric(r=5, neighbors=20)"'

_MAKERS: dict[str, Any] = {
    maker.__name__.lower(): maker
    for maker in (
        *(AkimaQuintic, CloughTocher, Linear, Mann, NaturalNeighbor),
        *(Kriging, LocalPolynomial, Multiquadric, Polyharmonic, Shepard),
        *(Hermite, boolean_sum, delta_sum),
        *(Akima1978, Akima1984, ConvexCombination, FiniteDifferences, LeastSquares, RenkaCline),
    )
}


def as_scheme(method: object) -> Scheme:
    """Take a scheme, its name, or None for the default."""
    if isinstance(method, str):
        return parse_method(method)
    scheme: Any = Polyharmonic() if method is None else method
    require_scheme(scheme)
    return scheme


def parse_method(text: str) -> Scheme:
    """Build the method without running the text: only methods and constants are understood."""
    if (name := text.strip().lower().replace("_", "-")) in SHORT_NAMES:
        return SHORT_NAMES[name]
    try:
        method = _build(ast.parse(text.strip(), mode="eval").body)
    except DataError:
        raise
    except (SyntaxError, ValueError, TypeError, KeyError):
        raise DataError(f"The method {text!r} is not understood; give {HELP}.") from None
    require_scheme(method)
    return method


def _build(node: ast.expr) -> Any:
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.MatMult):
        return _build(node.left) @ _build(node.right)
    if isinstance(node, ast.Name):
        return _maker(node)()
    if isinstance(node, ast.Call):
        named = {str(keyword.arg): _build(keyword.value) for keyword in node.keywords}
        return _maker(node.func)(*map(_build, node.args), **named)
    return ast.literal_eval(node)


def _maker(node: ast.expr) -> Any:
    return _MAKERS[ast.unparse(node).removeprefix("sl.").lower()]
