"""List every public name with its signature, as ``tests/public_api.txt`` holds them."""

import inspect
from functools import cached_property
from types import ModuleType

import surfacelab


def public_objects(module=surfacelab, prefix=""):
    """Yield each exported function and class under its dotted name."""
    for name in module.__all__:
        member = getattr(module, name)
        if isinstance(member, ModuleType):
            yield from public_objects(member, f"{prefix}{name}.")
        else:
            yield prefix + name, member


def _described(name, function):
    try:
        signature = inspect.signature(function)
    except ValueError:  # exceptions have none
        return name
    bare = [
        p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"
    ]
    return f"{name}{inspect.Signature(bare)}"


def lines():
    """Yield the functions and classes, and the methods and properties that we define on them."""
    for name, member in public_objects():
        yield _described(name, member.__init__ if hasattr(member, "model_id") else member)
        ours = [c for c in getattr(member, "__mro__", ()) if c.__module__.startswith("surfacelab")]
        for attribute in sorted(
            {a for owner in ours for a in vars(owner) if a[0] != "_"} - {"get_state"}
        ):
            part = inspect.getattr_static(member, attribute)
            if isinstance(part, property | cached_property):
                yield f"{name}.{attribute}"
            elif inspect.isfunction(part) or isinstance(part, classmethod | staticmethod):
                yield _described(f"{name}.{attribute}", getattr(member, attribute))


if __name__ == "__main__":
    print(*lines(), sep="\n")
