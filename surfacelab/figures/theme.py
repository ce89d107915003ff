"""One look for every figure: colours that colour-blind readers can tell apart, on light or dark."""

from html import escape
from typing import Any, TypeAlias

from surfacelab.figures.camera import TURN, fitted_camera
from surfacelab.figures.ticks import upright_ticks

Figure: TypeAlias = dict[str, Any]  # {"data": [...], "layout": {...}}, as Plotly takes it
Trace: TypeAlias = dict[str, Any]

# After Okabe & Ito (2008), with the blue lightened so that it shows on a dark page.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#1f83c4",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)
GREY = "#8a8a8a"
INK = "#212121"  # Plot and Sketch swap this for the page's text colour
SERIES = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY)
SEQUENTIAL = "Viridis"
DIVERGING = [[0, "#08519c"], [0.25, "#6baed6"], [0.5, "#f2f2f2"], [0.75, "#fdae6b"], [1, "#a63603"]]

_RULE = "rgba(138,138,138,0.3)"
_CLEAR = "rgba(0,0,0,0)"
_SHORT_NAME = 8  # letters. Beside a colour bar, so short a name would stand among its numbers.
_LEGEND = {
    "orientation": "h",
    "x": 0.5,
    "xanchor": "center",
    "y": 0,
    "yref": "container",
    "yanchor": "bottom",
}


def plain(text: object) -> str:
    """Keep text from being read as Plotly's HTML, LaTeX or template syntax."""
    return escape(str(text), quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def _page(title: str, **more: Any) -> dict[str, Any]:
    return {
        "template": {"layout": {"font": {"color": INK, "size": 13}}},
        "title": {"text": plain(title), "x": 0.5, "y": 0.985, "font": {"size": 14}},
        # Plotly's "Share chart" button would upload the user's data.
        "modebar": {"remove": ["sendChartToCloud"], "orientation": "v", "bgcolor": _CLEAR},
        "paper_bgcolor": _CLEAR,
        "plot_bgcolor": _CLEAR,
        "colorway": SERIES,
        "legend": _LEGEND.copy(),
        **more,
    }


def axis(name: str, span: Any = None, *, log: bool = False) -> dict[str, Any]:
    """Describe an axis of a flat figure. A fixed span keeps it still while a slider moves."""
    style = {
        "title": {"text": plain(name), "standoff": 6},
        "gridcolor": _RULE,
        "zerolinecolor": _RULE,
        "automargin": True,
        "exponentformat": "power" if log else "none",
        "type": "log" if log else "-",
    }
    return style if span is None else {**style, "range": [float(end) for end in span]}


def flat(traces: list[Trace], x: dict, y: dict, title: str = "", *, equal: bool = False) -> Figure:
    """Lay traces on two axes, optionally at one scale so that a map is not stretched."""
    if equal:
        # A map with room to spare keeps to the right, where its colour bar is.
        x = {**x, "constrain": "domain", "constraintoward": "right"}
        y = {**y, "constrain": "domain", "scaleanchor": "x"}
    x = {**x, "ticklabelstandoff": 3}  # or its first number touches the lowest of the y axis
    margin = {"l": 54, "r": 12, "t": 32 if title else 10, "b": 42}
    return {"data": traces, "layout": _page(title, xaxis=x, yaxis=y, margin=margin)}


def scene(
    traces: list[Trace],
    names: tuple[str, ...] = ("x", "y", "z"),
    title: str = "",
    *,
    spans: tuple[Any, ...] = (None, None, None),
    aspect: tuple[float, ...] = (1, 1, 0.4),
    elevation: float = 48,
) -> Figure:
    """Lay traces in a 3-D box that faces the way a map does, seen from `elevation` degrees up."""
    box: dict[str, Any] = {
        "aspectmode": "manual",
        "aspectratio": dict(zip("xyz", map(float, aspect), strict=True)),
    }
    for letter, name, span in zip("xyz", names, spans, strict=True):
        box[f"{letter}axis"] = {
            # WebGL labels decode no entities; an invisible space keeps "<b>" from being a tag.
            "title": {"text": name.replace("<", "<\u200b"), "font": {"size": 15}},
            "gridcolor": GREY,
            "zeroline": False,
            "showspikes": False,
            "showbackground": False,
            "nticks": 3 if letter == "z" and aspect[2] < 0.5 else 5,
            "tickfont": {"size": 12},
            "tickangle": 0,
        } | ({} if span is None else {"range": [float(end) for end in span]})
    if spans[2] is not None:
        foot, top = spans[2]
        box["zaxis"]["tickvals"] = upright_ticks(foot, top, box["zaxis"]["nticks"])
    margin = {"l": 0, "r": 0, "t": 26 if title else 0, "b": 0}
    return _aimed({"data": traces, "layout": _page(title, scene=box, margin=margin)}, elevation)


def _aimed(figure: Figure, elevation: float, turn: float = TURN) -> Figure:
    box = figure["layout"]["scene"]
    eye, centre = fitted_camera(tuple(box["aspectratio"].values()), elevation, turn)
    box["camera"] = {
        "eye": dict(zip("xyz", eye, strict=True)),
        "center": dict(zip("xyz", centre, strict=True)),
    }
    # While the eye is still this one, `Plot` may fit the box again to the room that it has.
    figure["layout"]["meta"] = {"fitted_eye": list(eye)}
    return figure


def for_a_row(figure: Figure) -> Figure:
    """Suit a scene to a narrow panel among others, which it fills best with no axes, from above."""
    box = figure["layout"]["scene"]
    for letter in "xyz":
        box[f"{letter}axis"] |= {"visible": False, "showticklabels": False}
    return _aimed(figure, elevation=66, turn=0)


def color_scale(
    name: str, span: Any = None, *, diverging: bool = False, prefix: str = "c"
) -> Trace:
    """Give a trace its colours and a slim colour bar, or no bar if it has no name."""
    scale: Trace = {
        "colorscale": DIVERGING if diverging else SEQUENTIAL,
        "showscale": bool(name),
        "colorbar": {
            "title": {"text": plain(name), "side": "top" if len(name) <= _SHORT_NAME else "right"},
            "thickness": 12,
            "len": 0.75,
            "outlinewidth": 0,
            "exponentformat": "power",
        },
    }
    if span is not None:
        return scale | {f"{prefix}min": float(span[0]), f"{prefix}max": float(span[1])}
    return scale | ({f"{prefix}mid": 0} if diverging else {})
