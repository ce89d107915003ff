"""Numbers as people and programs write them."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from unicodedata import normalize

_BLANKS = {"", "-", "--", "–", "—", ".", "?", "*", "na", "n/a", "n.a.", "<na>", "nan", "-nan"}
_BLANKS |= {
    "null",
    "none",
    "missing",
    "#n/a",
    "#div/0!",
    "#value!",
    "#num!",
    "#ref!",
    r"\n",
    "+nan",
}
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eEdD][+-]?\d+)?|[+-]?inf(inity)?", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # a little over one, or over a thousand
_NO_LETTER_E = re.compile(r"([+-]?\d?\.\d+)([+-]\d{3})")  # Fortran's three-digit exponents
_LEDGER = re.compile(r"\(([\d., ]+)\)|([\d.,]+)-")  # a negative number, as accountants write it
_TYPOGRAPHY = str.maketrans({"−": "-", "\u200b": None})


def tidy(cell: str) -> str:
    """Undo typography: real minus signs, full-width digits, and the many kinds of space."""
    if not cell.isascii() and not re.search("[²³¹⁰-⁹]", cell):  # 10² must not become 102
        cell = normalize("NFKC", cell).translate(_TYPOGRAPHY)
    cell = cell.strip()
    return f"-{ledger[1] or ledger[2]}" if (ledger := _LEDGER.fullmatch(cell)) else cell


def is_blank(cell: str) -> bool:
    """Tell whether a cell says that there is no measurement."""
    return tidy(cell).lower() in _BLANKS


@lru_cache(maxsize=8192)  # the rows of a sample are weighed many times over
def number(cell: str, decimal: str = ".") -> float | None:
    """Read a cell, or return None. `decimal` settles only cells such as 1,234 and 1.234."""
    cell = tidy(cell).removeprefix("'")
    if (grouped := _GROUPED.fullmatch(cell)) and not is_twofold(cell, decimal):
        cell = cell.replace(grouped[1], "")
    elif fortran := _NO_LETTER_E.fullmatch(cell):
        cell = "e".join(fortran.groups())
    if (cell.endswith(",") and decimal != ",") or not _PLAIN.fullmatch(cell):
        return None
    return float(cell.replace(",", ".").lower().replace("d", "e"))


def count_numbers(cells: Iterable[str]) -> int:
    """Count the cells that hold a number."""
    return sum(number(cell) is not None for cell in cells)


def is_word(cell: str) -> bool:
    """Tell whether a cell is neither a number nor a gap."""
    return number(cell) is None and not is_blank(cell)


def are_counts(cells: Iterable[str]) -> bool:
    """Tell whether all these cells are bare digits, as counts and the numbers of nodes are."""
    return all(cell.strip().isdecimal() and len(cell) < 40 for cell in cells if cell.strip())


def is_twofold(cell: str, mark: str) -> bool:
    """Tell whether this mark in the cell could be a decimal mark or separate thousands."""
    match = _EITHER.fullmatch(tidy(cell))
    return bool(match and match[1] == mark)


def doubt_about(cell: str, line: int) -> str:
    """Ask what the mark in such a cell means."""
    return (
        f"The mark in {cell} on line {line} may be a decimal mark or may separate thousands; pass "
        'decimal="," or decimal=".".'
    )


def settle_marks(columns: Sequence[Sequence[str]], *, semicolons: bool) -> list[str]:
    """Settle each column's decimal mark by its own cells, then by the file's; "" if neither can."""
    own = [_certain_marks(cells) for cells in columns]
    in_file = set().union(*own) or ({","} if semicolons else set())
    marks = []
    for cells, certain in zip(columns, own, strict=True):
        twofold = {mark for mark in ".," if any(is_twofold(cell, mark) for cell in cells)}
        if certain or not twofold:
            marks.append(min(certain or in_file or ".") if len(certain) < 2 else "")
        elif twofold == {"."}:
            marks.append("" if "," in in_file else ".")
        elif twofold == {","} and (in_file == {","} or (in_file == {"."} and not semicolons)):
            marks.append(min(in_file))
        else:
            marks.append("")
    return marks


def _certain_marks(cells: Iterable[str]) -> set[str]:
    """Return the decimal marks that these cells leave no doubt about."""
    marks = set()
    for cell in map(tidy, cells):
        if _EITHER.fullmatch(cell) or number(cell) is None:
            continue
        if grouped := _GROUPED.fullmatch(cell):
            marks.add(grouped[2] or {".": ",", ",": "."}.get(grouped[1], ""))
        else:
            marks.update(mark for mark in ".," if mark in cell)
    return marks - {""}
