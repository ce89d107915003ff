"""Numbers as people and programs write them."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from unicodedata import normalize

from surfacelab.io.read.text.angles import angle
from surfacelab.messages import Argument, Message, Remedy

POINT_NUMBERS = 3  # the fewest that make a point: two coordinates and a value
SHOWN_CHARACTERS = 30  # of a cell that a message quotes
_LONGEST_COUNT = 39  # characters

_BLANKS = {
    *("", "-", "--", "–", "—", ".", "?", "*"),
    *("na", "n/a", "n.a.", "<na>", "nan", "-nan", "+nan", "null", "none", "missing", r"\n"),
    *("#n/a", "#div/0!", "#value!", "#num!", "#ref!"),  # a spreadsheet's errors
}
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eEdD][+-]?\d+)?|[+-]?inf(inity)?", re.IGNORECASE)
_GROUPED = re.compile(  # as in 1,234,567.8 or 1 234,5
    r"[+-]?[1-9]\d{0,2}(?P<separator>[., '’])\d{3}(?:(?P=separator)\d{3})*"
    r"(?:(?!(?P=separator))(?P<mark>[.,])\d+)?"
)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[.,])\d{3}")  # 1,234: near 1, or over 1000
_NO_LETTER_E = re.compile(r"([+-]?\d?\.\d+)([+-]\d{3})")  # Fortran's three-digit exponents
_LEDGER = re.compile(r"\(([\d., ]+)\)|([\d.,]+)-")  # a negative number, as accountants write it
_TYPOGRAPHY = str.maketrans({"−": "-", "\u200b": None})


def tidy(cell: str) -> str:
    """Undo typography: real minus signs, full-width digits, and the many kinds of space."""
    if not cell.isascii() and not re.search("[²³¹⁰-⁹]", cell):  # 10² must not become 102
        cell = normalize("NFKC", cell).translate(_TYPOGRAPHY)
    cell = cell.strip()
    if ledger := _LEDGER.fullmatch(cell):
        return f"-{ledger[1] or ledger[2]}"
    return cell


def is_blank(cell: str) -> bool:
    """Tell whether a cell says that there is no measurement."""
    return tidy(cell).lower() in _BLANKS


@lru_cache(maxsize=8192)  # the rows of a sample are weighed many times over
def number(cell: str, decimal: str = ".") -> float | None:
    """Read a cell, or return None. `decimal` settles only cells such as 1,234 and 1.234."""
    cell = tidy(cell).removeprefix("'")
    grouped = _GROUPED.fullmatch(cell)
    if grouped and not is_ambiguous(cell, decimal):
        cell = cell.replace(grouped["separator"], "")
    elif fortran := _NO_LETTER_E.fullmatch(cell):
        cell = "e".join(fortran.groups())
    if (cell.endswith(",") and decimal != ",") or not _PLAIN.fullmatch(cell):
        return None
    return float(cell.replace(",", ".").lower().replace("d", "e"))


def is_number(cell: str) -> bool:
    """Tell whether a cell counts as a number in the search for a table, as 51°30'N does."""
    if number(cell) is not None:
        return True
    found = angle(cell)
    return found is not None and found.is_likely


def count_numbers(cells: Iterable[str]) -> int:
    """Count the cells that hold a number."""
    return sum(map(is_number, cells))


def is_word(cell: str) -> bool:
    """Tell whether a cell is neither a number nor a gap."""
    return not is_number(cell) and not is_blank(cell)


def count_words(cells: list[str], columns: list[int]) -> int:
    """Count the words that a row has in these columns."""
    return sum(is_word(cells[i]) for i in columns if i < len(cells))


def has_fraction(cell: str) -> bool:
    """Tell whether a cell holds a number that is not whole."""
    value = number(cell)
    return value is not None and value % 1 != 0


def are_counts(cells: Iterable[str]) -> bool:
    """Tell whether all these cells are bare digits, as counts and the numbers of nodes are."""
    filled = (cell for cell in cells if cell.strip())
    return all(cell.strip().isdecimal() and len(cell) <= _LONGEST_COUNT for cell in filled)


def is_ambiguous(cell: str, mark: str) -> bool:
    """Tell whether this mark in the cell could be a decimal mark or separate thousands."""
    match = _AMBIGUOUS.fullmatch(tidy(cell))
    return bool(match and match["mark"] == mark)


def has_ambiguous_mark(cell: str) -> bool:
    """Tell whether a cell, such as 1,234 or 1.234, can be read in two ways."""
    return bool(_AMBIGUOUS.fullmatch(tidy(cell)))


def doubt_about(cell: str, line: int) -> str:
    """Ask whether the mark in a cell such as 1,234 is a decimal mark."""
    comma = Argument("decimal", ",", '","')
    point = Argument("decimal", ".", '"."')
    return Message(
        f"The mark in {cell} on line {line} may be a decimal mark or may separate thousands",
        Remedy("pass ", comma, " or ", point, key="decimal_mark"),
    )


def settle_marks(columns: Sequence[Sequence[str]], *, semicolons: bool) -> list[str]:
    """Settle each column's decimal mark by its own cells, then by the file's; "" if neither can."""
    own = [_certain_marks(cells) for cells in columns]
    in_file: set[str] = set().union(*own)
    if semicolons and not in_file:  # spreadsheets write semicolons where the comma is the mark
        in_file = {","}
    return [
        _settle_mark(cells, certain, in_file, semicolons)
        for cells, certain in zip(columns, own, strict=True)
    ]


def _settle_mark(cells: Sequence[str], own: set[str], in_file: set[str], semicolons: bool) -> str:
    """Settle one column's mark, from those that are certain in it and in the whole file."""
    if own:
        return min(own) if len(own) == 1 else ""
    ambiguous = {mark for mark in ".," if any(is_ambiguous(cell, mark) for cell in cells)}
    if not ambiguous:  # so either mark gives the same numbers
        return min(in_file, default=".")
    if ambiguous == {"."} and "," not in in_file:
        return "."
    if ambiguous == {","} and in_file == {","}:
        return ","
    if ambiguous == {","} and in_file == {"."} and not semicolons:
        return "."
    return ""


def _certain_marks(cells: Iterable[str]) -> set[str]:
    """Return the decimal marks that these cells leave no doubt about."""
    marks: set[str] = set()
    for cell in map(tidy, cells):
        if _AMBIGUOUS.fullmatch(cell) or number(cell) is None:
            continue
        grouped = _GROUPED.fullmatch(cell)
        if not grouped:
            marks.update(mark for mark in ".," if mark in cell)
        elif grouped["mark"]:
            marks.add(grouped["mark"])
        elif grouped["separator"] == ",":
            marks.add(".")
        elif grouped["separator"] == ".":
            marks.add(",")
    return marks
