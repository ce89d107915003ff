"""Read measurements from a plain table."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from surfacelab.core.samples import Samples
from surfacelab.errors import DataError


def read_samples(path: str | Path, columns: Sequence[str | int] | None = None) -> Samples:
    """Read a comma- or whitespace-separated table.

    Parameters
    ----------
    path : str or Path
    columns : sequence of str or int, optional
        The coordinates, then the value, by name or position. Needed unless there are three.
    """
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise DataError(f"{path} cannot be read ({error}); give a UTF-8 text file.") from None
    lines = [line for line in text.splitlines() if line.strip() and not line.startswith("#")]
    rows = list(csv.reader(lines)) if "," in "".join(lines) else [line.split() for line in lines]
    try:
        header = [name.strip() for name in rows.pop(0)] if rows[0][-1].strip()[0].isalpha() else []
        table = np.array(rows, dtype=float)
        chosen = [header.index(c) if isinstance(c, str) else c for c in columns or range(3)]
        if columns is None and table.shape[1] != 3:
            raise ValueError("it does not have three columns")
        table = table[:, chosen]
    except (ValueError, IndexError) as error:
        raise DataError(f"{path} is not a plain table ({error}); check it or columns=.") from None
    return Samples(table[:, :-1], table[:, -1], tuple(header[i] for i in chosen if header))
