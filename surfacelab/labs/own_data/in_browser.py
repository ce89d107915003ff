"""What `explore` takes on in the book, where Python runs in the reader's browser.

There it has one core, no BLAS and no SciPy. At these limits most moves take a second or two, and
tetrahedra six. Kriging and the comparison, which are slow in a kernel too, take ten to twenty.
"""

from surfacelab import compiled
from surfacelab.errors import USE_THE_NOTEBOOK, DataError

_MB = 10**6
_MOST_BYTES = 5 * _MB  # of a file, packed or unpacked: room for the most rows, with many columns
_MOST_NODES = 250_000  # of a grid, which bars only the last stop of each slider
# By dimension.
_MOST_ROWS = {2: 5000, 3: 2000}
COMPARED_POINTS = {2: 2000, 3: 500}


def require_few_bytes(size: int) -> None:
    """Refuse, in a browser, a file that would be slow to read."""
    if compiled.IN_BROWSER and size > _MOST_BYTES:
        raise DataError(
            f"The file holds more than the {_MOST_BYTES // _MB} MB that this page can read",
            remedy=USE_THE_NOTEBOOK,
        )


def require_few_rows(rows: int, dimension: int) -> None:
    """Refuse, in a browser, a table that would be slow to fit."""
    most = _MOST_ROWS[dimension]
    if compiled.IN_BROWSER and rows > most:
        raise DataError(
            f"The table has {rows:,} rows, and this page can fit {most:,} in {dimension}-D",
            remedy=USE_THE_NOTEBOOK,
        )


def require_few_nodes(along_axis: int, dimension: int) -> None:
    """Refuse, in a browser, a grid that would be slow to fill."""
    if compiled.IN_BROWSER and along_axis**dimension > _MOST_NODES:
        raise DataError(
            f"A grid with {along_axis:,} nodes along a side is more than this page can fill",
            remedy=f"choose fewer, or {USE_THE_NOTEBOOK}",
        )
