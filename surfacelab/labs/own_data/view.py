"""What `explore` shows for one setting of its controls."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from surfacelab.core.scheme import Scheme
from surfacelab.errors import collected_warnings, warn
from surfacelab.figures.traces import span_of
from surfacelab.labs.own_data.degrees import report_degrees
from surfacelab.labs.own_data.export import NO_DOWNLOAD, Export
from surfacelab.labs.own_data.in_browser import require_few_nodes
from surfacelab.labs.own_data.labels import named
from surfacelab.labs.own_data.pictures import in_space, in_the_plane, uncertainty
from surfacelab.labs.own_data.script import write_script
from surfacelab.labs.own_data.settings import Blanking, Selection, threshold_of
from surfacelab.labs.own_data.source import DRAFT_POINTS, Source
from surfacelab.labs.own_data.volume import error_text, report_left_out, unit_of, volume_text
from surfacelab.messages import Phrase, joined
from surfacelab.results.grid import Grid
from surfacelab.schemes.kriging.scheme import Kriging
from surfacelab.schemes.registry import has_quicker_rival
from surfacelab.widgets import View

# The nodes along each axis of a picture, by dimension.
_DRAFT_NODES, _FINE_NODES = {2: 50, 3: 16}, {2: 110, 3: 36}


def view_of(
    source: Source,
    selection: Selection,
    method: Scheme,
    now: dict[str, Any],
    unused: list[str],
    draft: bool,
) -> View:
    """Fit, draw and count. A draft has fewer points and nodes."""
    asked = selection
    asked.report_unused(method)
    selection = asked.used_by(method)
    is_thinned = draft and len(source.checked(selection, None).points) > DRAFT_POINTS
    most = DRAFT_POINTS if is_thinned else None
    surface = source.surface(selection, method, most)
    blanking = Blanking.of(now, surface)
    report_degrees(surface)
    nodes = (_DRAFT_NODES if draft else _FINE_NODES)[selection.dimension]
    grid_for = partial(source.grid, selection, method, most)
    grid = grid_for(blanking, nodes, None)
    span = span_of(source.checked(selection, None).observations.values)

    def downloaded(export: Export) -> Grid:
        with collected_warnings():  # the picture's grid has given them
            return grid if draft else grid_for(blanking, export.shape, export.spacing)

    export = Export.of(now, surface, blanking).checked(grid, downloaded)
    if export.refusal:
        warn(Phrase(NO_DOWNLOAD, " ", export.refusal))

    region, slope, cut = blanking.arguments, now["slope"], now["cut"]
    tabs: dict[str, list[Any]] = {
        "Surface": in_the_plane(surface, grid, span, slope, region)
        if selection.dimension == 2
        else in_space(surface, grid, span, slope, now["levels"], cut, region)
    }
    if isinstance(method, Kriging):
        tabs["Uncertainty"] = uncertainty(surface, grid, cut, region, threshold_of(now))
    if now["ranked"]:
        tabs["Comparison"] = [source.comparison(asked, now["folds"], now["with_kriging"])]

    readout = _counts(source, selection) | {
        "data": "{:.5g} to {:.5g}".format(*span),
        "surface": "{:.5g} to {:.5g}".format(*span_of(grid.values)),
    }
    notes = list(source.sheet.notes)
    if has_quicker_rival(method, *source.checked(selection, None).points.shape):
        notes.append(f"For so many points, B-spline is a much quicker {named('method')}.")
    if isinstance(surface.chosen, Kriging) and surface.chosen is not method:
        dropped = [name for name in surface.covariates if name not in surface.chosen.covariates]
        notes += [f"{name} does not help, so the fit left it out." for name in dropped]
    if now["volume"]:
        require_few_nodes(export.nodes, selection.dimension)
        measured = downloaded(replace(export, shape=export.nodes, spacing=None))
        readout["volume"] = volume_text(measured, surface)
        if isinstance(method, Kriging) and not draft and np.isfinite(measured.values).any():
            block = source.block(selection, method, blanking, export.nodes)
            readout["±"] = error_text(block.total_std)
        if unit_of(surface) not in readout["volume"]:
            notes.append(f"The volume is in the units of {unit_of(surface)}.")
        report_left_out(blanking, lambda other: grid_for(other, nodes, None))
    return View(
        tabs=tabs,
        readout=readout | {"fitted": repr(surface.chosen)},
        note=joined("\n", notes),
        code=write_script(source.origin, asked, surface, blanking, export, now),
        unused=unused,
    )


def _counts(source: Source, selection: Selection) -> dict[str, str]:
    """Name the file, and say what became of its rows."""
    data = source.checked(selection, None)
    rows = source.rows + sum(map(len, source.sheet.set_aside.values()))
    usable = int((data.site_of_row >= 0).sum())
    file = {"file": Path(source.origin.name).name} if source.origin.file else {}
    return file | {
        "rows": f"{rows:,}",
        "left out": f"{rows - usable:,}",
        "merged": f"{usable - len(data.points):,}",
    }
