"""What some formats declare above their rows: the names of the columns, and how many rows."""

import re
from math import prod
from typing import NamedTuple

from surfacelab.errors import DataError
from surfacelab.io.read.text.numbers import POINT_NUMBERS, count_numbers

# Meshes that begin each line with its kind: the word for a vertex, and those for all else.
_RECORDS = {
    "v": "v[ntp]|[fglops]|usemtl|mtllib",  # Wavefront OBJ
    "vertex": "facet|outer|solid|end[a-z]+",  # STL
    "ND": r"E\d[LTQ]|NS|MESH\w+|NUM_\w+",  # SMS
    "P?VRTX": "TRGL|TFACE|BSTONE|BORDER|END",  # GOCAD
}
_NAMED_COUNT = re.compile(  # "N=24", "element vertex 24" or "24 nodes"
    r"\b(?:n|np|nodes|points|vert|vertex|vertices)\s*[=:\s]\s*(\d{1,9})\b"
    r"|\b(\d{1,9}) (?:nodes|vertices)",
    re.IGNORECASE,
)
_LINE_OF_COUNTS = re.compile(r"(?m)^[A-Z]{0,3}(?:OFF)?[\d \t,;]+$")  # "24 38 0"
_LATTICE_SIDE = re.compile(r"\b[IJK]\s*=\s*(\d{1,9})")  # Tecplot's "I=4, J=6"
_FEWEST_DECLARED = 3  # rows, as it takes three points to span a surface

_PCD_HEADER = re.compile(r"(?m)^FIELDS (?P<names>.*)\n(?:[A-Z]+ .*\n)*DATA ascii")
_OFF_HEADER = re.compile(r"\s*[A-Z]{0,3}OFF(\s+(#.*\n\s*)*\d+){3}[ \t]*\n")
# The lines at the top of a file that are searched for those headers.
_PCD_LINES = 20
_OFF_LINES = 50

_TECPLOT_ROW = re.compile(r"[\s,]*[-+.\d][-+.\deEdD\s,]*")
_TECPLOT_VARIABLES = re.compile(r'(?im)^\s*variables\s*=(?P<names>.*(?:\n[\s,]*".*)*)')
_TECPLOT_NAME = re.compile(r"""\"([^"]*)"|'([^']*)'|([^\s,]+)""")  # in either quotes, or in none
_TECPLOT_BLOCK = re.compile(r"(?i)\b(f|datapacking)\s*=\s*(fe)?block")
_GSLIB_WIDTH = re.compile(r"\s*(?P<width>\d{1,3})(\s+[-+.\deE]+)*\s*")
_GSLIB_FEWEST_COLUMNS = 2


class DeclaredHeader(NamedTuple):
    """The names that a header of several lines gives the columns, and how many lines it takes."""

    names: list[str]
    length: int


def declared_header(lines: list[str]) -> DeclaredHeader:
    """Read the header of PLY, PCD, OFF, Tecplot or GSLIB. Any other text has an empty one."""
    for read in (_ply, _pcd, _off, _tecplot, _gslib):
        if header := read(lines):
            return header
    return DeclaredHeader([], 0)


def declared_counts(lines: list[str]) -> set[int]:
    """Return the numbers in the lines above a table that may be its number of rows."""
    text = "\n".join(lines)
    counts = {int(after or before) for after, before in _NAMED_COUNT.findall(text)}
    for line in _LINE_OF_COUNTS.findall(text):
        counts.update(int(digits) for digits in re.findall(r"\d{1,9}", line))
    if sides := _LATTICE_SIDE.findall(text):
        counts.add(prod(int(side) for side in sides))
    return {count for count in counts if count >= _FEWEST_DECLARED}


def other_records(lines: list[str]) -> re.Pattern[str] | None:
    """If these lines are from a mesh of tagged records, match those that are not vertices."""
    records = [line for line in lines if not line.startswith("#")]
    for vertex_tag, other_tags in _RECORDS.items():
        vertices = _tagged(records, vertex_tag)
        if not vertices:
            continue
        others = _tagged(records, other_tags)
        if not others:
            continue
        # Points without a tag show that this is a table, whose labels only look like tags.
        untagged = set(records) - vertices - others
        if not any(count_numbers(line.split()) >= POINT_NUMBERS for line in untagged):
            return re.compile(rf"(?m)^(?![ \t]*(?:{vertex_tag})[ \t]).+")
    return None


def _tagged(lines: list[str], tags: str) -> set[str]:
    record = re.compile(rf"[ \t]*(?:{tags})(?:[ \t].*)?$")
    return set(filter(record.match, lines))


def _ply(lines: list[str]) -> DeclaredHeader | None:
    """Find the properties of the element "vertex"."""
    lines = [line.strip() for line in lines]
    if lines[:1] != ["ply"] or "end_header" not in lines:
        return None
    length = lines.index("end_header") + 1
    header = "\n".join(lines[:length])
    _, _, from_vertex = header.partition("element vertex")
    vertex, _, _ = from_vertex.partition("\nelement")
    return DeclaredHeader(re.findall(r"(?m)^property\s+\w+\s+(\S+)$", vertex), length)


def _pcd(lines: list[str]) -> DeclaredHeader | None:
    """Find the line "FIELDS x y z" of a point cloud, and the settings that follow it."""
    text = "\n".join(lines[:_PCD_LINES])
    header = _PCD_HEADER.search(text)
    if not header:
        return None
    length = text.count("\n", 0, header.end()) + 1
    return DeclaredHeader(header["names"].split(), length)


def _off(lines: list[str]) -> DeclaredHeader | None:
    """Find the word OFF, and the counts of vertices, faces and edges."""
    header = _OFF_HEADER.match("\n".join(lines[:_OFF_LINES]))
    if not header:
        return None
    return DeclaredHeader([], header[0].count("\n"))


def _tecplot(lines: list[str]) -> DeclaredHeader | None:
    """Find "VARIABLES = x, y, z", followed by a ZONE or by the rows themselves."""
    rows = (index for index, line in enumerate(lines) if _TECPLOT_ROW.fullmatch(line))
    length = next(rows, 0)
    text = "\n".join(lines[:length])
    variables = _TECPLOT_VARIABLES.search(text)
    if not variables:
        return None
    if _TECPLOT_BLOCK.search(text):
        raise DataError(
            "The file lists one variable after another (BLOCK)",
            remedy="export it with one row for each point (POINT)",
        )
    has_zone = re.search(r"(?im)^\s*zone\b", text)
    lines_between = text[variables.end() :].strip()
    if lines_between and not has_zone:
        return None
    names = ["".join(groups) for groups in _TECPLOT_NAME.findall(variables["names"])]
    return DeclaredHeader(names, length)


def _gslib(lines: list[str]) -> DeclaredHeader | None:
    """Find a title, a count of columns, and one name on each line."""
    if len(lines) < 2:
        return None
    count = _GSLIB_WIDTH.fullmatch(lines[1])
    if not count or int(count["width"]) < _GSLIB_FEWEST_COLUMNS:
        return None
    length = 2 + int(count["width"])
    names = [line.strip() for line in lines[2:length]]
    for name in names:
        is_row = count_numbers(re.split(r"[\s,;|]+", name)) > 1
        if is_row or not name:
            return None
    first_row = next((line.strip() for line in lines[length:] if line.strip()), "")
    if count_numbers(re.split(r"[\s,]+", first_row)) < _GSLIB_FEWEST_COLUMNS:
        return None
    return DeclaredHeader(names, length)
