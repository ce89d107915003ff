"""The few names that ipywidgets and the library take from IPython, which is slow to import."""

import sys
from types import ModuleType
from typing import Any


def get_ipython() -> None:
    """Say that no shell is running, so that a widget draws no still of itself."""


def display(*values: Any, **_: Any) -> None:
    """Print the values."""
    for value in values:
        print(repr(value))


def clear_output(wait: bool = False) -> None:
    """Do nothing, as each run of a cell replaces its output anyway."""


def install() -> None:
    """Make these names importable from IPython's modules."""
    modules: dict[str, dict[str, Any]] = {
        "IPython": {"get_ipython": get_ipython},
        "IPython.display": {"display": display, "clear_output": clear_output},
        "IPython.core": {},
        "IPython.core.interactiveshell": {"InteractiveShell": None},
    }
    for name, contents in modules.items():
        sys.modules[name] = ModuleType(name)
        vars(sys.modules[name]).update(contents)
