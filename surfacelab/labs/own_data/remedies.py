"""The library's messages, with the lab's controls in place of Python's arguments.

A message is "cause; remedy." Only a whole remedy at the end of a message is replaced, so the
user's own words, which stand in the cause, are left as they are.
"""

import re
from collections.abc import Collection
from string import Formatter

from surfacelab.labs.own_data.labels import LABELS, named

# To be listed among the idle controls where "missing" is sought in the values alone.
MISSING_SITE = "missing_site"
_CONTROLS = {name: named(name) for name in LABELS} | {MISSING_SITE: named("missing")}

_ANOTHER_METHOD = ["choose another {method}"]
_AS_CSV = ["save its points as CSV, with one row for each"]
_WITHIN_RANGE = r"(?P<safe>Linear|Shepard)\([\w=]*\)"
_LOST_SITE = ["correct or delete its row", "type one of its coordinates in {missing_site}"]

# The pattern of each remedy, and the alternatives that replace it. One is left out if it names a
# control that is put away, or a group that did not match.
_REMEDIES = {
    # Reading
    r"if that stands for no measurement, pass missing=(?P<code>\S+)": [
        "if that stands for no measurement, type {code} in {missing}"
    ],
    r"if that stands for no measurement, set it to NaN": [
        "if that stands for no measurement, type it in {missing}"
    ],
    r'pass decimal="," or decimal="\."': ["choose the {decimal}"],
    r"if the names look wrong, pass encoding=": ["if the names look wrong, choose the {encoding}"],
    r"pass encoding=\S+ if they are right, or another, such as encoding=\S+": [
        "choose the {encoding}"
    ],
    r"save it as UTF-8, or name its encoding": ["save it as UTF-8", "choose another {encoding}"],
    r"for another, pass sheet=.+": ["you can choose another {sheet}"],
    r"pass sheet=.+ to confirm it": ["choose it as the {sheet} to confirm it"],
    r"if its rows are points, choose their columns, as in columns=\[1, 2, 3\]": [
        "if it is not one, tick {as_points}"
    ],
    r"thin it, or load it yourself and pass the arrays to interpolate": ["thin it"],
    r"load it yourself, and pass the arrays to interpolate": _AS_CSV,
    r"load it with np\.load, and pass the arrays to interpolate": _AS_CSV,
    # The columns
    r"if it does here, pass columns=\[[\d, ]+\]": ["if it does here, swap {x} and {y}"],
    r"if those are a coordinate, write them as numbers, and if not, pass columns=.+": [
        "if those are a coordinate, write them as numbers"
    ],
    r"pass columns=.+ to confirm it": ["check {x} and {y}"],
    r"choose a different one for each part": [
        "choose different ones for {x}, {y}, {z} and {value}"
    ],
    r"choose other columns": ["choose another {x}, {y} or {value}"],
    r"give two coordinates within that plane, or add points off it": [
        "set {z} to none",
        "add points off that plane",
    ],
    # The sites and the values
    r"if they are, pass geographic=True": ["if they are, tick {geographic}"],
    r"for metres on a map, leave out geographic=True": ["for a flat map, untick {geographic}"],
    r"with geographic=True, give longitude first and then latitude, in degrees": [
        "choose the latitude as {y}",
        "untick {geographic}",
    ],
    r"if so, pass rescale=True": ["if so, tick {rescale}"],
    r"add points off that line, or pass rescale=True if the axes have different units": [
        "add points off that line",
        "tick {rescale}",
    ],
    r'pass duplicates="error" to refuse them': ["if they are mistakes, correct those rows"],
    r"correct it, or set it to NaN to leave it out": _LOST_SITE,
    r"correct those values, set them to NaN, or widen the limits": [
        "correct those values",
        "type them in {missing}",
        "widen the {limits}",
    ],
    r"write the lower and then the higher, as in 0,100 or 0,none": [
        "in {limits}, write the lower and then the higher, as in 0,100 or 0,none"
    ],
    # The method
    r"give it extrapolate=True, or use the default method": [
        "tick {extrapolate}",
        "choose Polyharmonic as the {method}",
    ],
    r'try ((?P<exact>)smoothing="auto" if readings disagree, or )?'
    r"((?P<stiff>)order=1, or )?"
    rf'((?P<smooth>)covariance="exponential", or )?{_WITHIN_RANGE}': [
        "set {smoothing} to auto if readings disagree{exact}",
        "set {order} to 1{stiff}",
        "set {covariance} to exponential{smooth}",
        "choose {safe} as the {method}",
    ],
    rf"merge any sites that nearly coincide, or use the default method, or {_WITHIN_RANGE}, "
    "which stays within them": [
        "merge any sites that nearly coincide",
        "choose as the {method} Polyharmonic, or {safe}, which stays within them",
    ],
    r"try r=\S+, or merge sites that nearly coincide": [
        "lower {width}",
        "merge sites that nearly coincide",
        *_ANOTHER_METHOD,
    ],
    r"thin the data, or use a method without triangles": [
        "thin the data",
        "choose Polyharmonic as the {method}",
    ],
    # A method that was given to `explore` in Python may have no controls of its own.
    r"pass neighbors=20 to make it local": _ANOTHER_METHOD,
    r"give it extrapolate=True, or use a scheme without triangles": _ANOTHER_METHOD,
    r"for 3-D data use Polyharmonic\(\) for a surface or LeastSquares\(\) for derivatives": (
        _ANOTHER_METHOD
    ),
    r"(for scattered points|in 3-D) use LeastSquares\(2?\)": _ANOTHER_METHOD,
    r"for scattered points put a first stage after it, as in Hermite\(\) @ Polyharmonic\(\)": (
        _ANOTHER_METHOD
    ),
    r"give \d numbers, or fit afresh with Kriging\(\)": ["choose Kriging as the {method}"],
    r'give a nugget, a shorter range, or covariance="exponential"': [
        "choose Kriging as the {method}"
    ],
    # The comparison
    r"pass blocks=True, or give groups= the column of the track or hole": [
        "set {folds} to “in blocks”, or to the column of the track or hole"
    ],
    r"give more groups, or use blocks=True": ["choose other {folds}"],
    r"give smaller blocks": ["choose other {folds}"],
    r"give more points inside the region": ["add points inside the region", "untick {ranked}"],
    # The map
    r"check the units of (max_distance=(?P<far>), )?spacing= and bounds=": [
        "check the units of {max_distance}{far}",
        "check the {bounds}",
    ],
    r"write west,east,south,north as numbers, and for 3-D data bottom,top after them": [
        "in {bounds}, write west,east,south,north, and for 3-D data bottom,top after them"
    ],
    r"give (?P<count>\d) pairs \(low, high\) with low < high": [
        "in {bounds}, write the low and then the high end of each of the {count} axes"
    ],
    r"give it in the data's coordinates, in the same order": [
        "choose an {outline} in the data's coordinates, in the same order"
    ],
    r"give three or more corners as rows \(x, y\), .+ Polygon or MultiPolygon": [
        "export a Polygon or MultiPolygon from your GIS"
    ],
    # The download
    r"give a code such as EPSG:32633, or the text of a \.prj file": [
        "in {crs}, write a code such as EPSG:32633, or the text of a .prj file"
    ],
    r"put the longitude first, or name the projection that these coordinates are in": [
        "choose the longitude as {x}",
        "write the projection of these coordinates in {crs}",
    ],
    r"leave out the CRS for WGS 84, or name one such as EPSG:4269": [
        "leave {crs} empty for WGS 84, or write a code such as EPSG:4269"
    ],
    r"save the grid as \.nc": ["choose .nc as the {format}"],
    r"write how many \(1 to 1000\), or their heights as in 0,5,10": [
        "in {contours}, write how many (1 to 1000), or their heights as in 0,5,10"
    ],
    r"choose levels that it crosses": ["write {contours} that it crosses"],
}
# The few arguments that stand in a cause, or in the middle of several sentences.
_PHRASES = {
    r"crs=(?=['\"].*['\"] is not a known coordinate system of a map; )": "The CRS ",
    r"With r=\S+ (?=the system is too ill-conditioned|rounding errors may)": "At this width ",
    r"(?:(?<=so add what is missing)|(?<=so write the dates as numbers)), or choose them with "
    r"columns=": "",
}


def reworded(message: str, idle: Collection[str]) -> str:
    """Word each line of a message for one who has the controls, except for those that are idle."""
    return "\n".join(_reworded_line(line, idle) for line in message.split("\n"))


def _reworded_line(line: str, idle: Collection[str]) -> str:
    for pattern, phrase in _PHRASES.items():
        line = re.sub(pattern, phrase, line, count=1)
    matches = [
        (found, alternatives)
        for pattern, alternatives in _REMEDIES.items()
        if (found := re.fullmatch(rf"(?P<cause>.*); {pattern}\.", line))
    ]
    if not matches:
        return line
    # The user's words may look like a remedy, but the library's own comes after them.
    found, alternatives = max(matches, key=lambda pair: pair[0].end("cause"))
    words = {name: text for name, text in _CONTROLS.items() if name not in idle}
    words |= {name: text for name, text in found.groupdict().items() if text is not None}
    offered = [text.format_map(words) for text in alternatives if _fields(text) <= set(words)]
    if not offered:
        return f"{found['cause']}."
    return f"{found['cause']}; {_once_each(', or '.join(offered))}."


def _fields(template: str) -> set[str]:
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def _once_each(remedy: str) -> str:
    """Give the way to a section once, after the last of its controls."""
    return re.sub(r"( \(More → \w+\))(?=.*\1)", "", remedy)
