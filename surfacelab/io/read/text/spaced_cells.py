"""Keep a cell in one piece though it holds spaces, in a file whose delimiter is the space.

::

    51 30 12 N  2 11 56 W  < 0.5      three cells, and not ten
"""

import re
from collections.abc import Callable

# A sign that begins a line is no limit: ">" opens a segment there.
_LIMIT = re.compile(r"(?<=\S)([ \t]+(?:[<>≤≥~≈]=?|ca\.|[LG]T)) +(?=[-.,]?\d|[A-Z]{2,3}\b)")
_SIGNED = re.compile(r"(?<=\d[°º'′’\"″”]) (?=[\d.]+['′’\"″”]|[NSEW](?!\S))")  # 51° 30' 12" N
_PLAIN = r"\d{1,3}(?: +\d\d?){0,2}(?:[.,]\d+)?"
# Letters prove bare numbers to be angles only as a pair, and only if both have as many parts.
_AFTER = re.compile(rf"(?<!\S)({_PLAIN} +[NSEW])([ \t]+)({_PLAIN} +[NSEW])(?!\S)")
_BEFORE = re.compile(rf"(?<!\S)([NSEW] *{_PLAIN})([ \t]+)([NSEW] *{_PLAIN})(?!\S)")


def joiner(lines: list[str]) -> Callable[[str], str] | None:
    """Return a function that closes the spaces within cells, or None if these lines have none."""
    text = "\n".join(lines)
    steps = [step for step in (_join_limits, _join_signs) if step(text) != text]
    if _have_lettered_pairs(lines):
        steps.append(_join_pairs)

    def join(block: str) -> str:
        for step in steps:
            block = step(block)
        return block

    return join if steps else None


def _have_lettered_pairs(lines: list[str]) -> bool:
    """Tell whether most lines have a pair of angles, whose pieces have no names of their own."""
    paired = [line for line in lines if _join_pairs(line) != line]
    if len(paired) <= len(lines) / 2:
        return False
    pieces = len(paired[0].split())
    return not any(len(line.split()) == pieces for line in lines[: lines.index(paired[0])])


def _join_limits(text: str) -> str:
    return _LIMIT.sub(r"\1", text)


def _join_signs(text: str) -> str:
    return _SIGNED.sub("", text)


def _join_pairs(text: str) -> str:
    return _BEFORE.sub(_joined_before, _AFTER.sub(_joined_after, text))


def _joined_after(pair: re.Match[str]) -> str:
    """Join "51 30 N 2 11 W". Any numbers before those are other columns."""
    first = pair[1].split()
    second = pair[3].split()
    others = first[: -len(second)]
    if len(first) < len(second):
        return pair[0]
    angles = [":".join(parts[:-1]) + parts[-1] for parts in (first[len(others) :], second)]
    return " ".join(others + angles)


def _joined_before(pair: re.Match[str]) -> str:
    """Join "N 51 30 W 2 11". Any numbers after those are other columns."""
    first = pair[1][1:].split()
    second = pair[3][1:].split()
    if len(second) < len(first):
        return pair[0]
    angles = [pair[1][0] + ":".join(first), pair[3][0] + ":".join(second[: len(first)])]
    return " ".join(angles + second[len(first) :])
