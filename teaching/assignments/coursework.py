"""What the assignments share: this year's random numbers, and the checks in their tests.

Students: keep this file beside the notebook. The marker's own copy replaces it.
"""

import contextlib
import copy
import dis
import sys
import types

import numpy as np

SEED = 2026  # change it each year: all data, and the inputs of the hidden tests, follow from it

_ALLOWED = {"__main__", "coursework", "numpy", "IPython", "ipykernel", *sys.stdlib_module_names}
# While a function runs, only these are watched for, as `print` itself passes through Jupyter.
_WATCHED = {"surfacelab", "scipy", "sklearn", "skimage", "sympy", "matplotlib", "contourpy"}


def generator(label):
    """Return this year's random numbers for one purpose."""
    return np.random.default_rng([SEED, *label.encode()])


def agree(found, expected, tolerance=1e-7):
    """Require the same shape, and numbers that differ by no more than the tolerance."""
    assert found is not None, "Your function returned nothing; end it with `return`."
    found, expected = np.asarray(found, dtype=float), np.asarray(expected, dtype=float)
    assert found.shape == expected.shape, f"The shape is {found.shape}, not {expected.shape}."
    assert np.all(abs(found - expected) <= tolerance), f"Found\n{found}\nand expected\n{expected}"


def by_hand(function, *arguments):
    """Call a student's function, which may use NumPy and Python's standard library alone."""
    # Reading the code finds compiled routines, and watching it run finds those with no name.
    borrowed = set(_packages(function, {})) - _ALLOWED

    def watch(frame, *_):
        borrowed.update(_WATCHED & {frame.f_globals.get("__name__", "").partition(".")[0]})

    arguments, before = copy.deepcopy(arguments), sys.getprofile()
    sys.setprofile(watch)
    try:
        # A warning is shown as plain output, since nbgrader fails a test that writes to stderr.
        with contextlib.redirect_stderr(sys.stdout):
            result = None if borrowed else function(*arguments)
    finally:
        sys.setprofile(before)
    assert not borrowed, f"Your function uses {min(borrowed)}; write it with NumPy alone."
    return result


def _packages(thing, seen):
    """Name the package of a thing, and of all that it refers to if the notebook defined it."""
    if id(thing) in seen:
        return
    seen[id(thing)] = thing
    if isinstance(thing, types.ModuleType):
        yield thing.__name__.partition(".")[0]
        return
    home = getattr(thing, "__module__", None) or type(thing).__module__
    yield home.partition(".")[0]
    parts = []
    if isinstance(thing, dict | list | tuple):
        parts = list(thing.values() if isinstance(thing, dict) else thing)
    elif home == "__main__" and isinstance(thing, types.FunctionType):
        parts = [thing.__defaults__, thing.__kwdefaults__]
        parts += [cell.cell_contents for cell in thing.__closure__ or ()]
        for step in _instructions(thing.__code__):
            if step.opname == "IMPORT_NAME":
                yield step.argval.partition(".")[0]
            elif step.opname == "LOAD_GLOBAL":
                parts.append(thing.__globals__.get(step.argval))
    elif home == "__main__":  # a class, an instance or a decorated function
        parts = [type(thing), *getattr(thing, "__dict__", {}).values()]
    for part in parts:
        yield from _packages(part, seen)


def _instructions(code):
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)
