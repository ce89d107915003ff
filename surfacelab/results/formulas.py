"""Name the result of arithmetic on grids by its formula."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from surfacelab.gridding.values import GridValues

_LONGEST = 80  # characters; the name of a sum in a loop would grow for ever
_BETWEEN = {
    "add": "+",
    "subtract": "-",
    "multiply": "*",
    "divide": "/",
    "floor_divide": "//",
    "remainder": "%",
    "power": "**",
    "less": "<",
    "less_equal": "<=",
    "greater": ">",
    "greater_equal": ">=",
    "equal": "==",
    "not_equal": "!=",
    "bitwise_and": "and",
    "bitwise_or": "or",
    "bitwise_xor": "xor",
}
_BEFORE = {"negative": "-", "positive": "+", "invert": "not "}
_COMPOUND = re.compile(
    r"^-\D|^not |" + "|".join(f" {re.escape(sign)} " for sign in _BETWEEN.values())
)


def formula(function: str, operands: Sequence[Any]) -> str:
    """Write "2 * depth" or "maximum(depth, 0)", given the name of one of NumPy's functions."""
    terms = [_term(operand) for operand in operands]
    if function == "subtract" and terms[0] == terms[1]:
        text = f"difference in {terms[0]}"
    elif function in _BETWEEN:
        text = f" {_BETWEEN[function]} ".join(map(_bracketed, terms))
    elif function in _BEFORE:
        text = _BEFORE[function] + _bracketed(terms[0])
    else:
        text = f"{function}({', '.join(terms)})"
    return text if len(text) <= _LONGEST else "result"


def _term(operand: Any) -> str:
    if isinstance(operand, GridValues):
        return operand.names[-1]
    if operand is None:
        return "None"
    return "array" if np.ndim(operand) else f"{float(operand):g}"


def _bracketed(term: str) -> str:
    return f"({term})" if _COMPOUND.search(term) else term
