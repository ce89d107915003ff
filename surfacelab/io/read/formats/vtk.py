"""Read the points of a mesh in VTK's text format.

::

    # vtk DataFile Version 3.0
    ...
    POINTS 3 float
    0 0 1.5  1 0 1.7
    0 1 1.4
"""

import re

import numpy as np

from surfacelab.errors import DataError
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.formats.input_file import InputFile
from surfacelab.io.read.formats.run_on import numbers_below
from surfacelab.io.read.text.decoding import Text
from surfacelab.messages import Message

_POINTS = re.compile(r"(?i)\s*points\s+(?P<count>\d+)\s+\w+\s*$")


def read_vtk(file: InputFile) -> Sheet | None:
    """If the file is VTK, read the x, y and z of its POINTS."""
    if not file.first_line.lower().startswith("# vtk datafile"):
        return None
    line, count = _find_points(file.text)
    points = numbers_below(file.text, line, 3 * count, more_may_follow=True).reshape(-1, 3)
    columns = [Column(name, values) for name, values in zip("xyz", points.T, strict=True)]
    sheet = Sheet(columns, named=True, lines=np.arange(count), settled=True, place="point")
    sheet.notes.append("Read the points of a mesh, and passed over its cells.")
    if any("POINT_DATA" in block.upper() for block in file.text.blocks()):
        sheet.cautions.append(
            Message(
                "Took the points' z as the value, and did not read POINT_DATA",
                "to use that, export the mesh as CSV",
            )
        )
    return sheet


def _find_points(text: Text) -> tuple[int, int]:
    """Return the line that announces the points, and how many there are."""
    for line, content in enumerate(text.top, 1):
        if found := _POINTS.match(content):
            return line, int(found["count"])
    raise DataError("The VTK file lists no POINTS", remedy="export it as CSV, with its coordinates")
