"""A small table that shows well in a terminal, a notebook and a lab."""

import numbers
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import Any


class Table:
    """Rows of results under named columns.

    Iterating gives one dictionary for each row, so ``pandas.DataFrame(list(table))`` converts it.

    Parameters
    ----------
    columns : sequence of str
    rows : iterable of sequences
    title : str, optional
    formats : str or dict, optional
        The format of real numbers, for all columns or by column name. The default is ".4g".

    Examples
    --------
    >>> table = Table(["weight", "error"], [("area", 0.34001), ("height", 0.31141)])
    >>> table
    weight   error
    area      0.34
    height  0.3114
    >>> table["error"], table[0]["weight"]
    ([0.34001, 0.31141], 'area')
    """

    def __init__(
        self,
        columns: Sequence[str],
        rows: Iterable[Sequence[Any]],
        title: str = "",
        formats: str | dict[str, str] = ".4g",
    ) -> None:
        self.columns, self.rows, self.title = tuple(columns), [tuple(row) for row in rows], title
        self._formats = dict.fromkeys(columns, formats) if isinstance(formats, str) else formats

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)

    def __getitem__(self, key: str | int) -> Any:
        """Return a column, by name, as a list; or a row, by position, as a dictionary."""
        return [row[key] for row in self] if isinstance(key, str) else list(self)[key]

    def __repr__(self) -> str:
        lines = [self.columns, *self._cells()]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        layout = [f"{side}{width}" for side, width in zip(self._sides("<>"), widths, strict=True)]
        text = ["  ".join(map(format, line, layout)).rstrip() for line in lines]
        return "\n".join([self.title, *text] if self.title else text)

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Sequence[str]) -> str:
            pairs = zip(self._sides(["left", "right"]), cells, strict=True)
            inner = (f'<{tag} style="text-align:{s}">{escape(c)}</{tag}>' for s, c in pairs)
            return f"<tr>{''.join(inner)}</tr>"

        title = f"<p><b>{escape(self.title)}</b></p>" if self.title else ""
        body = "".join(line("td", cells) for cells in self._cells())
        return (
            f"{title}<table><thead>{line('th', self.columns)}</thead><tbody>{body}</tbody></table>"
        )

    def _sides(self, names: Sequence[str]) -> list[str]:
        """Align columns of numbers right and all others left."""
        numeric = (any(isinstance(c, numbers.Real) for c in self[name]) for name in self.columns)
        return [names[is_numeric] for is_numeric in numeric]

    def _cells(self) -> list[list[str]]:
        return [
            [cell_text(cell, self._formats.get(name, ".4g")) for name, cell in row.items()]
            for row in self
        ]


def cell_text(cell: Any, number_format: str = ".4g") -> str:
    """Write one entry, with a dash for a missing one."""
    if cell is None or (isinstance(cell, float) and cell != cell):
        return "–"
    if isinstance(cell, numbers.Real) and not isinstance(cell, numbers.Integral):
        return format(cell, "z" + number_format)
    return str(cell)
