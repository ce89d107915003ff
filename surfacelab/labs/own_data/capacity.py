"""Refuse what would not fit in memory, since a kernel that runs out is killed without a word."""

import re

from surfacelab.core.scheme import Scheme
from surfacelab.errors import DataError
from surfacelab.io.read.formats.input_file import BINARY_SIGNATURES, SQLITE_START
from surfacelab.io.read.text.decoding import require_small
from surfacelab.labs.own_data.in_browser import require_few_bytes
from surfacelab.labs.own_data.labels import named
from surfacelab.labs.own_data.memory import free_bytes
from surfacelab.schemes.kriging.scheme import Kriging
from surfacelab.schemes.meshfree.multiquadric import Multiquadric
from surfacelab.schemes.natural_neighbor import NaturalNeighbor
from surfacelab.schemes.triangles.linear import Linear
from surfacelab.schemes.triangles.mann import Mann
from surfacelab.schemes.triangles.scheme import PatchScheme

MANY_ROWS = 50_000  # fewer take less memory than the lab itself, and are never refused
_MB = 10**6
_RESERVE = 100 * _MB  # for the batches of a fit, the pictures and a download

# What each further row adds to the peak of a fit, in bytes, rounded up from
# `python -m benchmarks.upload fits`.
_DEFAULT_FIT = {2: 300, 3: 800}  # by dimension
_COSTLY_FITS: dict[type, int] = {
    Linear: 850,
    Mann: 1900,  # at degree 9
    PatchScheme: 1350,
    NaturalNeighbor: 1350,
    Multiquadric: 750,
    Kriging: 450,
}
_TETRAHEDRA = 2600  # `Linear` in 3-D
_HELD_BY_ANY_FIT = 120  # bytes for each row, which another file will get back

# Bytes in memory for each cell of a table, and for each byte of a file that has no lines.
_NUMBER, _WORD = 8, 130
_PACKED_FILE = 50  # a workbook is unzipped and held as text; a binary grid is nearly all values
_FEATURES = 15  # GeoJSON or a GeoPackage, where each point becomes an object
_UNPACKED = 12  # for each byte once unpacked, until the fit is weighed by its rows
_OUTLINE = 12
_WIDEST_TABLE = 200  # more numbers on a line are a row of a grid, where each is a point


def fit_bytes(rows: int, dimension: int, method: Scheme | None) -> int:
    """Estimate the peak of a fit, by this method or by the default."""
    if dimension == 3 and isinstance(method, Linear):
        return rows * _TETRAHEDRA
    costs = (cost for kind, cost in _COSTLY_FITS.items() if isinstance(method, kind))
    return rows * max(next(costs, 0), _DEFAULT_FIT[dimension])


def has_room(needed: float) -> bool:
    """Tell whether so many more bytes can be taken."""
    return needed + _RESERVE <= free_bytes()


def require_room_to_fit(rows: int, dimension: int, method: Scheme | None) -> None:
    """Refuse a fit that would run out of memory."""
    if has_room(needed := fit_bytes(rows, dimension, method)):
        return
    remedy = f"thin the table to {_share_that_fits(needed, free_bytes())}"
    if has_room(fit_bytes(rows, dimension, None)):
        remedy += f", or choose Polyharmonic as the {named('method')}"
    raise DataError(f"A fit to {rows:,} rows {_shortage(needed, free_bytes())}", remedy=remedy)


def require_room_for_table(size: int, start: bytes, rows_on_show: int) -> None:
    """Refuse an upload by its size and its first lines. The present fit will make way for it."""
    _require_readable(size)
    free = free_bytes() + rows_on_show * _HELD_BY_ANY_FIT
    needed = size * _table_bytes_per_byte(start)
    if needed > MANY_ROWS * _DEFAULT_FIT[2] and needed + _RESERVE > free:
        raise DataError(
            f"The file of {size / _MB:,.0f} MB was not uploaded, as it {_shortage(needed, free)}",
            remedy=f"thin it to {_share_that_fits(needed, free)}, or use a computer with more "
            "memory",
        )


def require_room_to_unpack(size: int) -> None:
    """Refuse a compressed file by what it unpacks to, which its own size does not tell."""
    _require_readable(size)
    needed = size * _UNPACKED
    if needed > MANY_ROWS * _DEFAULT_FIT[2] and not has_room(needed):
        raise DataError(
            f"The file unpacks to {size / _MB:,.0f} MB or more, and so "
            f"{_shortage(needed, free_bytes())}",
            remedy="thin it, or use a computer with more memory",
        )


def require_room_for_outline(size: int, start: bytes) -> None:
    """Refuse the upload of an outline by its size."""
    _require_readable(size)
    if size > _MB and not has_room(needed := size * _OUTLINE):
        raise DataError(
            f"The outline was not uploaded, as it {_shortage(needed, free_bytes())}",
            remedy="simplify it",
        )


def require_room_for_map(size: int, start: bytes) -> None:
    """Refuse the upload of a covariate's raster by its size."""
    _require_readable(size)
    if size > _MB and not has_room(needed := size * _PACKED_FILE):
        raise DataError(
            f"The map was not uploaded, as it {_shortage(needed, free_bytes())}",
            remedy="crop it to the survey, or give it larger cells",
        )


def _require_readable(size: int) -> None:
    """Refuse a file that is too large whatever memory is free."""
    require_few_bytes(size)
    require_small(size)


def _table_bytes_per_byte(start: bytes) -> float:
    """Judge from the start of a file what it takes to hold its cells and to fit the default."""
    if start.startswith(SQLITE_START) or b'"Feature' in start:
        return _FEATURES
    if start.startswith(BINARY_SIGNATURES):
        return _PACKED_FILE
    text = start.replace(b"\0", b"")  # of UTF-16
    # Comments and titles are not held, and a row has at least three numbers.
    lines = [re.findall(rb"[^\s,;|]+", line) for line in text.splitlines()]
    needed = 0
    for cells in lines:
        numbers = sum(bool(re.fullmatch(rb"[-+.\deE\"]+", cell)) for cell in cells)
        if numbers > _WIDEST_TABLE:
            needed += numbers * (3 * _NUMBER + _DEFAULT_FIT[2])
        elif numbers >= 3:
            needed += len(cells) * _NUMBER + (len(cells) - numbers) * _WORD + _DEFAULT_FIT[2]
    return needed / max(len(start), 1)


def _shortage(needed: float, free: float) -> str:
    megabytes = round((needed + _RESERVE) / _MB, -1)
    return f"needs about {megabytes:,.0f} MB of memory, and {free / _MB:,.0f} MB are free"


def _share_that_fits(needed: float, free: float) -> str:
    percent = int(100 * (free - _RESERVE) / needed)
    return f"{percent} % of its rows" if percent > 0 else f"{MANY_ROWS:,} rows"
