"""Turn text into a method: a short name, or the method written as in Python."""

import ast
from typing import Any

from surfacelab.core.scheme import Scheme, require_scheme
from surfacelab.errors import DataError
from surfacelab.schemes.registry import DEFAULT, METHODS, SHORT_NAMES

HELP = f'one of {", ".join(SHORT_NAMES)}, or any as in Python: "Multiquadric(r=5, neighbors=20)"'

_MAKERS = {entry.maker.__name__.lower(): entry.maker for entry in METHODS}


def as_scheme(method: object) -> Scheme:
    """Take a scheme, its name, or None for the default."""
    if isinstance(method, str):
        return parse_method(method)
    scheme: Any = DEFAULT if method is None else method
    require_scheme(scheme)
    return scheme


def parse_method(text: str) -> Scheme:
    """Build the method without running the text: only methods and constants are understood."""
    name = text.strip().lower().replace("_", "-")
    if name in SHORT_NAMES:
        return SHORT_NAMES[name]
    try:
        method = _build(ast.parse(text.strip(), mode="eval").body)
    except DataError:
        raise
    except (SyntaxError, ValueError, TypeError, KeyError):
        raise DataError(f"The method {text!r} is not understood", remedy=f"give {HELP}") from None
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
