"""Write SVG. All text and every attribute is escaped here."""

import re
from base64 import b64encode
from html import escape
from io import BytesIO
from typing import TYPE_CHECKING, Any, NamedTuple
from unicodedata import east_asian_width

import numpy as np

from surfacelab.arrays import Array

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

# What XML forbids, other control characters, and the zero-width space.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u200b\ud800-\udfff\ufffe\uffff]")


class Rect(NamedTuple):
    """A part of the page, in pixels from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return max(self.right - self.left, 1.0)

    @property
    def height(self) -> float:
        return max(self.bottom - self.top, 1.0)

    @property
    def place(self) -> dict[str, Any]:
        """The attributes that put an element here."""
        return {"x": self.left, "y": self.top, "width": self.width, "height": self.height}

    def meets(self, other: "Rect") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def _safe(value: Any) -> str:
    if isinstance(value, float | np.floating):
        return f"{round(float(value), 2):g}"
    return escape(_UNPRINTABLE.sub("", re.sub("[\t\n]", " ", str(value))))


def element(tag: str, inside: str = "", **attributes: Any) -> str:
    """Write an element, with hyphens for the underscores in its attributes' names."""
    pairs = (f' {k.replace("_", "-")}="{_safe(v)}"' for k, v in attributes.items() if v is not None)
    return f"<{tag}{''.join(pairs)}" + (f">{inside}</{tag}>" if inside else "/>")


def text(
    label: str, x: float, y: float, size: float, anchor: str = "middle", turn: int = 0, **more: Any
) -> str:
    """Write a label whose line is centred on `y`, turned clockwise about (x, y) by `turn`°."""
    if turn:
        more["transform"] = f"rotate({turn} {x:.1f} {y:.1f})"
    more |= {"x": x, "y": y + 0.35 * size, "font_size": size, "text_anchor": anchor}
    return element("text", _safe(label), **more) if label else ""


def _ems(letter: str) -> float:
    if letter in "mwMW%@…" or east_asian_width(letter) in "WF":
        return 1.0
    return 0.36 if letter in " .,:;'|!()fijlrtI-" else 0.72 if letter.isupper() else 0.63


def width_of(label: str, size: float) -> float:
    """Estimate a label's width in a wide font, as the reader's own is unknown."""
    return size * sum(map(_ems, label))


def shortened(label: str, room: float, size: float) -> str:
    """End a label with an ellipsis if it would not fit."""
    ends = size * np.cumsum([0, *map(_ems, label)])
    return label if ends[-1] <= room else label[: np.sum(ends[1:] < room - size)] + "…"


def steps(points: Array, commands: list[str], after: str = "") -> str:
    """Write a path as relative moves. Rounding to 0.1 px comes first, so errors do not add up."""
    moves = np.diff(np.rint(10 * points), axis=0, prepend=0) / 10 + 0.0
    pairs = zip(commands, moves.tolist(), strict=True)
    path = "".join(f"{command}{x:g} {y:g}{after}" for command, (x, y) in pairs)
    return path.replace(" -", "-")


def image(picture: "Picture", where: Rect, *, lossy: bool) -> str:
    """Embed a picture as WebP: with loss if it is shaded, without if it has flat colours."""
    from PIL import Image

    file = BytesIO()
    if lossy:
        for quality in (80, 60, 45):
            file = BytesIO()
            picture.save(file, "WEBP", quality=quality, method=2)
            if file.tell() < 32_000:
                break
    else:
        picture.save(file, "WEBP", lossless=True, quality=30, method=2)
    if file.tell() > 60_000:
        smaller = [side * 2 // 3 + 1 for side in picture.size]
        return image(picture.resize(smaller, Image.Resampling.NEAREST), where, lossy=lossy)
    data = f"data:image/webp;base64,{b64encode(file.getvalue()).decode()}"
    return element("image", **where.place, preserveAspectRatio="none", href=data)
