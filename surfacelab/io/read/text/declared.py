"""What some formats declare above their rows: the names of the columns, and how many rows."""

import re
from itertools import islice
from math import prod

from surfacelab.errors import DataError
from surfacelab.io.read.text.numbers import count_numbers

# Meshes that begin each line with its kind: the word for a vertex, and those for all else.
_RECORDS = {
    "v": "v[ntp]|[fglops]|usemtl|mtllib",  # Wavefront OBJ
    "vertex": "facet|outer|solid|end[a-z]+",  # STL
    "ND": r"E\d[LTQ]|NS|MESH\w+|NUM_\w+",  # SMS
    "P?VRTX": "TRGL|TFACE|BSTONE|BORDER|END",  # GOCAD
}
_COUNT = re.compile(
    r"\b(?:n|np|nodes|points|vert|vertex|vertices)\s*[=:\s]\s*(\d{1,9})\b"
    r"|\b(\d{1,9}) (?:nodes|vertices)",
    re.IGNORECASE,
)


def take_header(lines: list[str]) -> tuple[list[str], int]:
    """Return the names that a header of several lines declares, and the lines that it takes."""
    for find in (_ply, _pcd, _off, _tecplot, _gslib):
        if found := find(lines):
            return found
    return [], 0


def declared_counts(lines: list[str]) -> set[int]:
    """Return the numbers in the lines above a table that may be its number of rows."""
    text = "\n".join(lines)
    counts = {int(after or before) for after, before in _COUNT.findall(text)}
    for line in re.findall(r"(?m)^[A-Z]{0,3}(?:OFF)?[\d \t,;]+$", text):
        counts |= set(map(int, re.findall(r"\d{1,9}", line)))
    if sides := re.findall(r"\b[IJK]\s*=\s*(\d{1,9})", text):
        counts.add(prod(map(int, sides)))
    return {count for count in counts if count >= 3}


def other_records(lines: list[str]) -> re.Pattern[str] | None:
    """If these lines are from a mesh of tagged records, match those that are not vertices."""
    filled = [line for line in lines if line.strip() and not line.startswith("#")]
    for vertex, others in _RECORDS.items():
        vertices, rest = (re.compile(rf"(?m)^[ \t]*(?:{t})(?:[ \t].*)?$") for t in (vertex, others))
        if any(map(vertices.match, filled)) and any(map(rest.match, filled)):
            strangers = [line for line in filled if not (vertices.match(line) or rest.match(line))]
            if not any(count_numbers(line.split()) >= 3 for line in strangers):
                return re.compile(rf"(?m)^(?![ \t]*(?:{vertex})[ \t]).+")
    return None


def _ply(lines: list[str]) -> tuple[list[str], int] | None:
    bare = [line.strip() for line in lines]
    if bare[:1] != ["ply"] or "end_header" not in bare:
        return None
    end = bare.index("end_header") + 1
    vertex = "\n".join(bare[:end]).partition("element vertex")[2].partition("\nelement")[0]
    return re.findall(r"(?m)^property\s+\w+\s+(\S+)$", vertex), end


def _pcd(lines: list[str]) -> tuple[list[str], int] | None:
    found = re.search(
        r"(?m)^FIELDS (.*)\n(?:[A-Z]+ .*\n)*DATA ascii", text := "\n".join(lines[:20])
    )
    return (found[1].split(), text.count("\n", 0, found.end()) + 1) if found else None


def _off(lines: list[str]) -> tuple[list[str], int] | None:
    found = re.match(r"\s*[A-Z]{0,3}OFF(\s+(#.*\n\s*)*\d+){3}[ \t]*\n", "\n".join(lines[:50]))
    return ([], found[0].count("\n")) if found else None


def _tecplot(lines: list[str]) -> tuple[list[str], int] | None:
    is_data = (re.fullmatch(r"[\s,]*[-+.\d][-+.\deEdD\s,]*", line) for line in lines)
    end = next((i for i, found in enumerate(is_data) if found), 0)
    text = "\n".join(lines[:end])
    listed = re.search(r'(?im)^\s*variables\s*=(.*(?:\n[\s,]*".*)*)', text)
    if not listed:
        return None
    if re.search(r"(?i)\b(f|datapacking)\s*=\s*(fe)?block", text):
        raise DataError(
            "The file lists one variable after another (BLOCK); export it with one row for each "
            "point (POINT)."
        )
    names = re.findall(r"""\"([^"]*)"|'([^']*)'|([^\s,]+)""", listed[1])
    is_zone = re.search(r"(?im)^\s*zone\b", text) or not text[listed.end() :].strip()
    return (["".join(name) for name in names], end) if is_zone else None


def _gslib(lines: list[str]) -> tuple[list[str], int] | None:
    """Find a title, a count of columns and one name on each line."""
    count = re.fullmatch(r"\s*(\d{1,3})(\s+[-+.\deE]+)*\s*", lines[1]) if len(lines) > 2 else None
    width = int(count[1]) if count else 0
    names = [line.strip() for line in lines[2 : 2 + width]]
    first = next((line for line in islice(lines, 2 + width, None) if line.strip()), "")
    if width < 2 or count_numbers(re.split(r"[\s,]+", first.strip())) < 2:
        return None
    if not all(names) or any(count_numbers(re.split(r"[\s,;|]+", name)) > 1 for name in names):
        return None
    return names, 2 + width
