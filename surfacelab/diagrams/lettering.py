"""Letters as a formula has them: italic, with real subscripts and superscripts.

``p_1``, ``b_{210}`` and ``x^2`` work anywhere. Letters between dollar signs are italic, and so are
all those of a label that has no dollar sign and no word of three letters.
"""

import re
from collections.abc import Iterator
from html import escape
from typing import NamedTuple

from surfacelab.figures.still.svg import width_of

_SCRIPT = re.compile(r"([_^])(?:\{([^}]*)\}|(.))")
_LETTERS = re.compile(r"([A-Za-zα-ωℓ]+)")
_SMALL = 0.72  # the size of a script, beside that of its letter
_DROP = {"": 0.0, "_": 0.24, "^": -0.38}  # of its baseline, in the letter's size


class _Run(NamedTuple):
    letters: str
    script: str
    italic: bool


def _runs(label: str) -> Iterator[_Run]:
    if "$" not in label and not re.search("[A-Za-z]{3}", label):
        label = f"${label}$"
    # Python writes a negative number with a hyphen.
    label = re.sub(r"(?<![A-Za-z0-9])-(?=\d)", "−", label)
    for number, part in enumerate(label.split("$")):
        pieces = _SCRIPT.sub(lambda s: f"\0{s[1]}{s[2] or s[3]}\0", part).split("\0")
        for place, piece in enumerate(pieces):
            script = piece[0] if place % 2 else ""
            for letters in filter(None, _LETTERS.split(piece[len(script) :])):
                yield _Run(letters, script, bool(number % 2 and _LETTERS.match(letters)))


def width(label: str, size: float) -> float:
    """Estimate a label's width in pixels."""
    return sum(width_of(run.letters, size * (_SMALL if run.script else 1)) for run in _runs(label))


def plain(label: str) -> str:
    """Write a label for a screen reader."""
    return "".join(run.letters for run in _runs(label))


def spans(label: str, size: float) -> str:
    """Write a label as the inside of an SVG text element."""
    parts, baseline = [], 0.0
    for run in _runs(label):
        drop = _DROP[run.script] * size
        style = ""
        if drop != baseline:
            style += f' dy="{drop - baseline:.1f}"'
        if run.script:
            style += f' font-size="{size * _SMALL:.1f}"'
        if run.italic:
            style += ' font-style="italic"'
        parts.append(f"<tspan{style}>{escape(run.letters)}</tspan>")
        baseline = drop
    return "".join(parts)
