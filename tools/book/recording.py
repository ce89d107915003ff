"""Record what a lab or a figure shows, for static/player.js to show again with no kernel."""

import json
from base64 import b64encode
from dataclasses import dataclass, field
from hashlib import sha1
from html import escape
from typing import Any

import ipywidgets

from surfacelab import Table
from surfacelab.results.table import cell_text
from surfacelab.widgets import Lab, Plot, Sketch
from surfacelab.widgets.plot import as_figure, title_of
from surfacelab.widgets.transport import pack
from surfacelab.widgets.view import tables_html

Arrays = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Recording:
    """A lab at each of its presets, or one figure.

    Attributes
    ----------
    kind : {"lab", "figure"}
    script : str
        The JavaScript that holds it. A page opened from a disk may load a script, but not JSON.
    words : str
        What it shows, for a reader whose browser has not drawn it.
    height : int
        That of the pictures, in pixels.
    figures, sketches : list of dict
        Those of its opening state. A sketch is the state of its widget.
    """

    kind: str
    script: str
    words: str
    height: int
    figures: list[dict[str, Any]]
    sketches: list[dict[str, Any]] = field(default_factory=list)

    @property
    def file(self) -> str:
        """A name that follows the content, so that no browser keeps an old one."""
        digest = sha1(self.script.encode(), usedforsecurity=False).hexdigest()
        return f"recordings/{digest[:12]}.js"

    def html(self, preset: int = 0) -> str:
        """Hold its place on a page. A lab opens as in the notebook, or at a preset from 1 on."""
        return (
            f'<div class="book-player book-{self.kind}" data-recording="{self.file}" '
            f'data-preset="{preset}" style="--height:{self.height}px">'
            f'<p class="book-waiting">{escape(self.words)}</p></div>'
        )


def record(shown: object) -> Recording | None:
    """Record a `Lab`, a `Plot` or a Plotly figure. Give None for anything else."""
    arrays: Arrays = {}
    if isinstance(shown, Lab):
        figures = list(map(as_figure, shown.view.figures))
        states = _states(shown, arrays)
        script = _script({"title": shown._title, "linked": shown._linked, "states": states}, arrays)
        words = f"{shown._title}. {shown._prompt}"
        return Recording("lab", script, words, shown._height, figures, states[0]["sketches"])
    if hasattr(shown, "to_plotly_json"):
        shown = Plot(shown, height=460)
    if isinstance(shown, Plot):
        script = _script({"figure": pack(shown.figure, arrays)}, arrays)
        words = title_of(shown.figure) or "A figure"
        return Recording("figure", script, words, shown.height, [shown.figure])
    return None


def _script(content: dict[str, Any], arrays: Arrays) -> str:
    encoded = {key: a | {"bytes": b64encode(a["bytes"]).decode()} for key, a in arrays.items()}
    text = json.dumps(content | {"arrays": encoded}, separators=(",", ":"))
    return f"document.currentScript.recording={text};"


def _states(lab: Lab, arrays: Arrays) -> list[dict[str, Any]]:
    """Press each preset from the opening state, so that their order makes no difference."""
    opening, opening_tab = lab.values, lab._tab
    states = [_state(lab, "", lab._prompt, arrays)]
    for label, preset in lab.presets.items():
        lab._tab = opening_tab
        lab.set(**opening | dict(preset))
        states.append(_state(lab, label, getattr(preset, "notice", "") or lab._prompt, arrays))
    lab._tab = opening_tab
    if lab.presets:  # a later cell may ask the lab for its surface
        lab.set(**opening)
    return states


def _state(lab: Lab, label: str, notice: str, arrays: Arrays) -> dict[str, Any]:
    if lab.error:
        raise lab.error
    view, stage = lab.view, lab._stage
    tabs = [
        {
            "name": name,
            "figures": [pack(as_figure(p), arrays) for p in parts if not isinstance(p, Table)],
            "tables": tables_html([part for part in parts if isinstance(part, Table)]),
        }
        for name, parts in lab._tabs(view).items()
    ]
    return {
        "label": label,
        "notice": notice,
        "sketches": [sketch.get_state(["_options", "value", "shapes"]) for sketch in lab._sketches],
        "tabs": tabs,
        "tab": list(lab._tabs(view)).index(lab._tab),
        "settings": _settings(lab),
        "readout": stage.status.value,
        "messages": stage.messages.value,
        "tables": stage.tables.value,
        "code": view.code,
    }


def _settings(lab: Lab) -> list[tuple[str, str]]:
    """Say where the controls stand: those on show, and those that some preset moves."""
    moved = {name for preset in lab.presets.values() for name in preset}
    return [
        (getattr(control, "description", "") or name, _reading(control))
        for name, control in lab.controls.items()
        if not isinstance(control, Sketch | ipywidgets.Button)
        and name not in lab.view.unused
        and (name in moved or control not in lab._stage.folded.children)
    ]


def _reading(control: Any) -> str:
    if isinstance(control.value, bool) and not hasattr(control, "options"):
        return "on" if control.value else "off"
    label = getattr(control, "label", None)
    return label if isinstance(label, str) else cell_text(control.value)
