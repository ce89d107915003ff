"""The one rule for columns that were not read as numbers.

If such a column could be the position or the measurement, and no names settle the choice, the user
is shown one of its cells. The reader does not try to understand it.
"""

import re
from itertools import islice

from surfacelab.io.read.columns.keys import listed
from surfacelab.io.read.columns.names import Strength, meaning_of, names_a_position, names_remarks
from surfacelab.io.read.columns.patterns import holds_dates
from surfacelab.io.read.columns.sheet import FIRST_WORDS, Column, Sheet

_NUMBER = r"[-+−]?(?:\d+(?:[., ]\d+)*|[.,]\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(
    rf"""
    (?:
        [^\w\s]{{0,2}} \s* {_NUMBER}                    # 12, <0.5, $3
        (?: \s* (?:[-–±]|to|\+/?-) \s* {_NUMBER} )?     # a range, or an error
      | [^\W\d]+ \W{{0,2}} [\s(<] [-+−]?\d*[.,]\d+      # ca. 3.5, ND (0.5)
    )
    (?: \s* [^\d\s;,]{{1,12}}+ (?:\d\d?\d?[^\d\s]{{0,3}})? ){{0,3}}  # a unit or flag: kg/m3, ft bgs
    $
    """,
    re.VERBOSE,
)
_NOT_DETECTED = re.compile(
    r"(?i)[<>≤≥]|(n\W?[dq]|b\W?d\W?l|b?lo[dqr]|[mb]?dl|n\.?n|u|tr(ace)?)\W*$|no[nt]\W?detect|below"
)
_LETTERED_NUMBER = re.compile(r"\d+[-/]?[A-Z]")  # well 12A, and not 12 amperes
_NUMBERED_NAME = re.compile(r"(\D+)(\d+)\D?")  # W1, BH-104a
_FEWEST_DIGITS_OF_A_PLACE = 4  # as in the grid reference TQ3080


def could_be_position(column: Column) -> bool:
    """Tell whether a column may say where each row is, by its name or by its digits."""
    if meaning_of(column.name).strength >= Strength.QUALIFIED or names_a_position(column.name):
        return True
    words = _first_words(column)
    with_digits = [word for word in words if re.search(r"\d", word)]
    if len(set(with_digits)) < 2 or len(with_digits) <= len(words) / 2:
        return False
    return not _number_the_rows(with_digits)


def could_be_measurement(column: Column) -> bool:
    """Tell whether a column may hold readings: a few numbers, quantities, or non-detects."""
    part = meaning_of(column.name).part
    if column.name and (part in ("x", "y", "label") or names_remarks(column.name)):
        return False
    if names_a_position(column.name) or holds_dates(column):
        return False
    words = _first_words(column)
    if part == "z" and any(re.search(r"\d", word) for word in words):
        return True
    if column.numbers:
        return True
    if len(set(words)) == 1:  # a zone such as 33N, a mesh's keyword, or a substance never found
        return bool(column.name and _NOT_DETECTED.match(words[0]))
    return sum(map(_is_reading, words)) > len(words) / 2


def _is_reading(word: str) -> bool:
    if _LETTERED_NUMBER.fullmatch(word):
        return False
    return bool(_QUANTITY.match(word) or _NOT_DETECTED.match(word))


def shown(sheet: Sheet, index: int) -> str:
    """Name a column together with one of its cells."""
    column = sheet.columns[index]
    content = f"text such as {column.example!r}" if column.text else "nothing"
    return f"column {listed(sheet, [index])} holds {content}"


def _first_words(column: Column) -> list[str]:
    return list(islice(column.text.values(), FIRST_WORDS))


def _number_the_rows(words: list[str]) -> bool:
    """Tell whether words are one prefix and numbers that are too short or too even for places."""
    matches = [match for match in map(_NUMBERED_NAME.fullmatch, words) if match]
    if len(matches) < len(words) or len({match[1] for match in matches}) > 1:
        return False
    if all(len(match[2]) < _FEWEST_DIGITS_OF_A_PLACE for match in matches):
        return True
    numbers = {int(match[2]) for match in matches}
    return max(numbers) - min(numbers) < len(numbers)
