"""What a column's name says about its part."""

import re

_PARTS = {
    "x": "x lon long lng longitude e east easting eastings xcoord utmx utme",
    "y": "y lat latitude n north northing northings ycoord utmy utmn",
    "z": "z depth elev elevation alt altitude height level zcoord",
    "label": "id fid oid objectid index idx no nr num number row rownames unnamed name label "
    "station site well hole drillhole point pt sample",
}


def part_of(name: str) -> str:
    """Return "x", "y", "z" or "label" for a name like "Easting (m)" or "well_id", else ""."""
    bare = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"[(\[].*", "", name)).casefold()
    words = re.findall(r"[^\W\d_]+", bare)
    if not words:
        return "label" if bare.strip() in ("", "#") else ""
    if all(word in _PARTS["label"].split() for word in words) or words[-1] == "id":
        return "label"
    if len(words) > 1 and "utm" not in words:
        words = [word for word in words if word not in ("n", "e")]  # total N, E. coli
    return next((axis for axis in "xyz" if set(words) & set(_PARTS[axis].split())), "")


def clean(name: str) -> str:
    """Trim a name, and drop the apostrophe that keeps a spreadsheet from running it."""
    name = " ".join(name.split())
    return name[1:] if re.match(r"'[=+\-@]", name) else name
