"""Shorthand for the controls and the "Show code" scripts that the labs share."""

import re
from collections.abc import Iterable, Mapping
from textwrap import dedent
from typing import Any

import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

from surfacelab.datasets.franke import franke
from surfacelab.widgets.scripts import LeanLayout

HEIGHT = 510  # px, of the pictures: with the rest of a lab, what a laptop of 1366 × 768 shows


def slider(name: str, value: float, low: float, high: float, step: float = 1) -> Any:
    """Make a slider, of whole numbers if its step is one."""
    options = {"value": value, "min": low, "max": high, "step": step, "description": name}
    if isinstance(step, int):
        return ipywidgets.IntSlider(**options, layout=LeanLayout())
    decimals = len(f"{step:f}".rstrip("0").partition(".")[2])
    return ipywidgets.FloatSlider(**options, layout=LeanLayout(), readout_format=f".{decimals}f")


def steps(name: str, options: Iterable[Any], value: Any) -> Any:
    """Make a slider that stops at listed values."""
    labelled = [
        (f"{option:g}" if isinstance(option, float) else str(option), option) for option in options
    ]
    return ipywidgets.SelectionSlider(
        options=labelled, value=value, description=name, layout=LeanLayout()
    )


def menu(name: str, options: Mapping[str, Any] | Iterable[Any], value: Any = None) -> Any:
    """Make a drop-down menu. It starts on its first option unless given a value."""
    listed = list(options.items()) if isinstance(options, Mapping) else list(options)
    start = {} if value is None else {"value": value}
    return ipywidgets.Dropdown(options=listed, description=name, layout=LeanLayout(), **start)


def switch(name: str, value: bool = False) -> Any:
    """Make a checkbox."""
    return ipywidgets.Checkbox(value, description=name, indent=False, layout=LeanLayout())


def franke_menu(value: int = 1) -> Any:
    """Make a menu of Franke's functions, whose value is the function's number."""
    return menu("function", {franke(number).name: number for number in range(1, 7)}, value)


def literal(array: ArrayLike) -> str:
    """Write an array as code, on one line."""
    return f"np.array({np.round(np.asarray(array, dtype=float), 12).tolist()})"


def code(method: object) -> str:
    """Write a method as code that needs only ``import surfacelab as sl``."""
    return re.sub(r"\b(?=[A-Za-z_]\w*\()", "sl.", repr(method))


def script(body: str) -> str:
    """Put the imports before a snippet."""
    numpy = "import numpy as np\n" if "np." in body else ""
    return f"{numpy}import surfacelab as sl\n\n{dedent(body).strip()}\n"
