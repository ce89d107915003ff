"""Write "Show code": a script that gives the lab's grid without the lab."""

from typing import Any

from surfacelab.labs.controls import code, script
from surfacelab.labs.own_data.degrees import is_flattened
from surfacelab.labs.own_data.export import CONTOURS, Export
from surfacelab.labs.own_data.origins import Origin
from surfacelab.labs.own_data.ranking import candidates
from surfacelab.labs.own_data.settings import Blanking, Selection
from surfacelab.results.surface import Surface


def write_script(
    origin: Origin,
    selection: Selection,
    surface: Surface,
    blanking: Blanking,
    export: Export,
    now: dict[str, Any],
) -> str:
    """Write the script. The line that saves is a comment, so that running it replaces no file."""
    files = [origin.stamp, blanking.shore.stamp if blanking.shore else None]
    lines = [stamp.check for stamp in files if stamp]
    preparing, data = origin.code(list(selection.columns), list(selection.missing))
    lines += preparing
    method = code(surface.method)
    if "=" in data:  # after a keyword
        method = f"method={method}"
    fitting = _listed(selection.arguments)
    lines.append(f"surface = {_call('sl.interpolate', data, method, *fitting)}")
    if now["ranked"]:
        lines += _comparing(origin, selection, data, now)

    shown = _listed({"max_distance": blanking.max_distance})
    if blanking.shore:
        shown.append(f"outline={blanking.shore.code}")
    size = f"spacing={export.spacing!r}" if export.spacing else repr(export.shape)
    nodes = [size, *_listed({"bounds": blanking.bounds}), *shown]
    lines.append(f"grid = {_call('surface.grid', *nodes)}")
    if now["volume"]:
        remark = "  # the area is in square degrees" if is_flattened(surface) else ""
        measured = (
            _call("surface.grid", repr(export.nodes), *nodes[1:]) if export.spacing else "grid"
        )
        lines.append(f"print({measured}.integral()){remark}")
    if export.std:
        lines.append(f"doubt = {_call('surface.std_grid', *nodes)}")
    if not export.refusal:
        lines.append(f"# {_saving(export)}")
    lines.append(_call("surface.plot", *shown))
    return script("\n".join(lines))


def _comparing(origin: Origin, selection: Selection, data: str, now: dict[str, Any]) -> list[str]:
    lines, options = [], _listed(selection.arguments)
    if isinstance(folds := now["folds"], int):
        data = origin.code_with_groups(list(selection.columns), list(selection.missing), folds)
    elif folds == "blocks":
        options.append("blocks=True")
    if now["with_kriging"]:
        methods = candidates(selection.dimension, kriging=True)
        lines = ["methods = [", *(f"    {code(method)}," for method in methods), "]"]
        options.append("methods=methods")
    return [*lines, f"print({_call('sl.compare', data, *options)})"]


def _saving(export: Export) -> str:
    grid = "doubt" if export.std else "grid"
    save = "save_contours" if export.suffix == CONTOURS else "save"
    options = _listed({"levels": export.levels, "crs": export.crs})
    return _call(f"{grid}.{save}", repr(export.name), *options)


def _listed(arguments: dict[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in arguments.items() if value is not None]


def _call(function: str, *arguments: str) -> str:
    return f"{function}({', '.join(arguments)})"
