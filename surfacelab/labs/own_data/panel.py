"""The controls of `explore`: how they are made, filled from a table, and put away."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from traitlets import TraitError

from surfacelab.inputs.flaws import needs_rescaling
from surfacelab.io.read.formats.detection import Sheet
from surfacelab.io.write.crs import label_of
from surfacelab.io.write.grids import WITHOUT_CRS
from surfacelab.labs.controls import menu, slider, steps
from surfacelab.labs.own_data.data_file import DataFile
from surfacelab.labs.own_data.export import CONTOURS, FORMATS, formats_for
from surfacelab.labs.own_data.labels import LABELS
from surfacelab.labs.own_data.methods import METHODS, parameter_controls
from surfacelab.labs.own_data.settings import NO_COLUMN, PARTS, could_be_degrees
from surfacelab.widgets.parts import Parts

AUTOMATIC = {"automatic": ""}
FOLDS: dict[str, Any] = {"at random": "random", "in blocks": "blocks"}
_NO_ERRORS = {"not known": NO_COLUMN}
_NO_COVARIATES: dict[str, Any] = {"none": ()}
_ONE_VALUE: dict[str, Any] = {"the one on show": ()}
_CRS_HINT = "as EPSG:32633"
_ENCODINGS = {
    "UTF-8": "utf-8",
    "UTF-16": "utf-16",
    "Western (1252)": "cp1252",
    "Central European (1250)": "cp1250",
    "Cyrillic (1251)": "cp1251",
    "Greek (1253)": "cp1253",
    "Turkish (1254)": "cp1254",
    "Hebrew (1255)": "cp1255",
    "Arabic (1256)": "cp1256",
    "Baltic (1257)": "cp1257",
    "Vietnamese (1258)": "cp1258",
    "Thai (874)": "cp874",
    "Japanese (932)": "cp932",
    "Chinese, simplified": "gb18030",
    "Chinese, traditional": "cp950",
    "Korean (949)": "cp949",
    "DOS (850)": "cp850",
    "Mac Roman": "mac_roman",
}


def make_controls(parts: Parts) -> dict[str, Any]:
    """Make every control. The menus that depend on the data are filled later."""
    columns = {role: parts.menu(LABELS[role], {"none": NO_COLUMN}) for role in PARTS}
    return columns | {
        "missing": parts.text(LABELS["missing"], "such as -9999"),
        "sheet": parts.menu(LABELS["sheet"], AUTOMATIC),
        "decimal": parts.menu(
            LABELS["decimal"], AUTOMATIC | {"point: 1.5": ".", "comma: 1,5": ","}
        ),
        "encoding": parts.menu(LABELS["encoding"], AUTOMATIC | _ENCODINGS),
        "as_points": parts.switch(LABELS["as_points"]),
        "rescale": parts.switch(LABELS["rescale"]),
        "geographic": parts.switch(LABELS["geographic"]),
        "errors": parts.menu(LABELS["errors"], _NO_ERRORS),
        "covariates": parts.menu(LABELS["covariates"], _NO_COVARIATES),
        "method": menu(LABELS["method"], list(METHODS)),
        **parameter_controls(parts),
        "limits": parts.text(LABELS["limits"], "such as 0, none"),
        "ranked": parts.switch(LABELS["ranked"]),
        "folds": parts.menu(LABELS["folds"], FOLDS),
        "with_kriging": parts.switch(LABELS["with_kriging"]),
        "best": parts.action(LABELS["best"]),
        "slope": parts.menu(LABELS["slope"], {"contours": False, "slope": True}),
        "levels": slider(LABELS["levels"], 3, 1, 6),
        "cut": slider(LABELS["cut"], 50, 0, 100),
        "outline": parts.menu(LABELS["outline"], {"the data's hull": False}),
        "max_distance": parts.text(LABELS["max_distance"], "a distance"),
        "bounds": parts.text(LABELS["bounds"], "W, E, S, N"),
        "volume": parts.switch(LABELS["volume"]),
        "threshold": parts.text(LABELS["threshold"], "a value"),
        "several": parts.menu(LABELS["several"], _ONE_VALUE),
        "format": parts.menu(LABELS["format"], FORMATS),
        "nodes": steps(LABELS["nodes"], [50, 100, 200, 500, 1000], 200),
        "nodes_3d": steps(LABELS["nodes_3d"], [25, 50, 100], 50),
        "crs": parts.text(LABELS["crs"], _CRS_HINT),
        "contours": parts.text(LABELS["contours"], "a count, or a list"),
        "std": parts.switch(LABELS["std"]),
    }


def offer(control: Any, options: Mapping[str, Any] | list[tuple[str, Any]], value: Any) -> None:
    """Give a menu new options, and choose one."""
    control.options = list(options.items() if isinstance(options, Mapping) else options)
    control.value = value


def is_offered(control: Any, value: Any) -> bool:
    """Tell whether a menu has an option of this value."""
    return any(value == offered for _, offered in control.options)


def move_if_possible(control: Any, value: Any) -> None:
    """Set a control by a value, or a menu by a label too. `Lab.set` refuses anything else."""
    for trait in ("value", "label"):
        with suppress(TraitError):
            if control.has_trait(trait):
                setattr(control, trait, value)
                return


def choose_or_add(control: Any, label: str, value: Any) -> None:
    """Choose an option, having added it if it is new. It replaces any other of that label."""
    if not is_offered(control, value):
        offer(control, dict(control.options) | {label: value}, value)
    control.value = value


def offer_formats(control: Any, flat: bool) -> None:
    """List the formats that suit the dimension, and keep the choice if it is among them."""
    formats = formats_for(flat)
    if dict(control.options) != formats:
        offer(control, formats, control.value if control.value in formats.values() else ".csv")


def hint_at_crs(control: Any, crs: str | None) -> None:
    """Show in the empty box which CRS a download will have."""
    control.placeholder = f"{label_of(crs)} (data)" if crs else _CRS_HINT


def offer_columns(controls: dict[str, Any], sheet: Sheet, chosen: list[int]) -> None:
    """Fill the menus from a new table, and set what can be judged from its numbers."""
    listed = [(column.name or f"column {i}", i) for i, column in enumerate(sheet.columns)]
    offered = [(name, i) for name, i in listed if sheet.columns[i].is_numeric or i in chosen]
    z = chosen[2] if len(chosen) == 4 else NO_COLUMN
    for part, value in zip(PARTS, [*chosen[:2], z, chosen[-1]], strict=True):
        options = [("none", NO_COLUMN), *offered] if part == "z" else offered
        offer(controls[part], options, value)
    spare = [(name, i) for name, i in offered if i not in chosen[:-1]]
    offer(controls["errors"], [*_NO_ERRORS.items(), *spare], NO_COLUMN)
    offer(controls["covariates"], [*_NO_COVARIATES.items(), *((n, (i,)) for n, i in spare)], ())
    every = {f"all {len(spare)}": tuple(i for _, i in spare)} if len(spare) > 1 else {}
    offer(controls["several"], _ONE_VALUE | every, ())
    groups = [(f"by {name}", i) for name, i in listed if i not in chosen]
    offer(controls["folds"], [*FOLDS.items(), *groups], "random")
    table = np.column_stack([sheet.columns[i].values for i in chosen])
    table = table[np.isfinite(table).all(axis=1)]
    points = table[:, :-1]
    controls["rescale"].value = bool(len(points)) and needs_rescaling(points, table[:, -1])
    if len(chosen) == 4 and len(points) and np.ptp(heights := points[:, 2]):
        controls["cut"].value = 100 * (np.median(heights) - heights.min()) / np.ptp(heights)


def idle_controls(now: dict[str, Any], sheet: Sheet, file: DataFile | None) -> list[str]:
    """List the controls that would do nothing, but for the parameters of other methods."""
    flat = now["z"] == NO_COLUMN
    in_use = {
        "sheet": bool(file and file.sheets),
        "decimal": file is not None,
        "encoding": bool(file and file.has_encoding),
        "as_points": now["as_points"] or sheet.is_matrix,
        "geographic": now["geographic"] or could_be_degrees(sheet, (now["x"], now["y"])),
        **dict.fromkeys(["folds", "with_kriging", "best"], now["ranked"]),
        **dict.fromkeys(["levels", "cut", "nodes_3d"], not flat),
        "nodes": flat,
        "crs": now["format"] not in WITHOUT_CRS,
        "contours": now["format"] == CONTOURS,
        **dict.fromkeys(["std", "threshold"], now["method"].startswith("Kriging")),
        "several": now["several"] or sum(column.is_numeric for column in sheet.columns) > 3,
    }
    return [name for name, used in in_use.items() if not used]
