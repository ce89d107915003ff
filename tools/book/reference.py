"""The pages that autodoc fills from the docstrings: one for each public module."""

import inspect
import re
from collections import defaultdict
from functools import cached_property

from tools.public_api import public_objects

_METHODS = property | cached_property | classmethod | staticmethod
_LINK_OR_CODE = re.compile(r"\[[^\]`]*`.*?\]\(|`(\w+)(?:\([^`]*\))?`|`[^`]*`")


def reference_pages() -> dict[str, str]:
    """Give each page's reStructuredText, by its path in the book."""
    modules = defaultdict(dict)
    for dotted, member in public_objects():
        module, _, name = f"surfacelab.{dotted}".rpartition(".")
        modules[module][name] = member
    return {f"api/{module}.rst": _page(module, modules[module]) for module in sorted(modules)}


def linked_to_docstrings(text: str) -> str:
    """Link each public name in a page's tables to its entry, unless two entries share the name."""
    entries = defaultdict(dict)
    for dotted, member in public_objects():
        entries[dotted.rpartition(".")[2]].setdefault(member, dotted)

    def link(code: re.Match[str]) -> str:
        found = list(entries[code[1]].values())
        return f"[{code[0]}](#surfacelab.{found[0]})" if len(found) == 1 else code[0]

    return re.sub(r"(?m)^\|.*", lambda row: _LINK_OR_CODE.sub(link, row[0]), text)


def _page(module: str, members: dict[str, object]) -> str:
    title = module if module == "surfacelab" else module.replace("surfacelab", "sl")
    parts = [f"{title}\n{'=' * len(title)}", f".. automodule:: {module}"]
    # The functions come first, as they are the way in.
    for name in sorted(members, key=lambda name: inspect.isclass(members[name])):
        if not inspect.isclass(members[name]):
            parts.append(f".. autofunction:: {name}")
        elif ours := _our_members(members[name]):
            parts.append(f".. autoclass:: {name}\n   :members: {', '.join(ours)}")
        else:
            parts.append(f".. autoclass:: {name}")
    return "\n\n".join(parts) + "\n"


def _our_members(kind: type) -> list[str]:
    """List a class's methods and properties, without the hundreds that a widget inherits."""
    owners = [owner for owner in kind.__mro__ if owner.__module__.startswith("surfacelab")]
    names = {
        name
        for owner in owners
        for name, part in vars(owner).items()
        if inspect.isfunction(part) or isinstance(part, _METHODS)
    }
    public = {name for name in names if name[0] != "_"} - {"get_state"}
    members = sorted(public)
    if "__call__" in names:
        members.append("__call__")
    return members
