"""From a path to bytes, and from bytes to text, a block at a time."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import SEEK_END, BytesIO, TextIOWrapper
from pathlib import Path
from typing import BinaryIO

from surfacelab.errors import DataError
from surfacelab.io.paths import as_path
from surfacelab.io.read.text.codepages import guess_code_page
from surfacelab.messages import Remedy

MOST_BYTES = 500 * 10**6  # some ten million rows
BLOCK = 2**18  # characters that are held as text at once
QUOTED_LINES = 20  # that one cell may run over, and so the fewest in a block
SAMPLE = 300  # rows from the top, and as many from all over, that the layout is judged by

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_TWO_NUMBERS = re.compile(r"(?!\s*[#%/!>])\D*\d[\d.]*+\D+\d")
_SAMPLED_CHARACTERS = 200_000  # of very wide rows, fewer will do
_FEWEST_SAMPLED = 20  # rows, however wide
_LONGEST_TOP = 50_000  # lines, after which the search for rows of numbers is given up

_START = 4096  # bytes or characters, by which a file's encoding is judged, and whether it is text
_CHARACTERS_PER_CONTROL = 200  # a text has at least so many; an export may leave a stray control
# In UTF-16 every other byte of a digit is zero, and the bytes between hardly ever are.
_UTF16_MANY_ZEROS = 0.6
_UTF16_FEW_ZEROS = 0.1
_STRETCH = 100_000  # bytes from which a code page is guessed
_REST_OF_LINE = 1000  # further bytes, so that a stretch does not end within a character


def require_small(size: int) -> None:
    """Refuse a file by its size alone, before any of it is read."""
    if size > MOST_BYTES:
        raise DataError(
            f"The file holds more than {MOST_BYTES // 10**6} MB",
            remedy=Remedy(
                "thin it, or load it yourself and pass the arrays to interpolate", key="too_large"
            ),
        )


@contextmanager
def within_memory() -> Iterator[None]:
    """Turn a lack of memory into a sentence."""
    try:
        yield
    except MemoryError:
        raise DataError(
            "There is not enough memory to read the file", remedy="thin it, or close other programs"
        ) from None


@contextmanager
def opened(path: str | Path) -> Iterator[BinaryIO]:
    """Open a file so that it can be read more than once, or say why it cannot be had."""
    file = as_path(path)
    try:
        require_small(file.stat().st_size)
        with file.open("rb") as stream, within_memory():
            if file.is_file():
                yield stream
            else:  # a pipe
                yield _in_memory(stream)
    except OSError as error:
        raise DataError(
            f"{path} cannot be opened ({error.strerror})", remedy="check the path"
        ) from None


def _in_memory(pipe: BinaryIO) -> BinaryIO:
    """Copy what can be read only once, and stop as soon as it is too large."""
    copy = BytesIO()
    while piece := pipe.read(BLOCK):
        copy.write(piece)
        require_small(copy.tell())
    copy.seek(0)
    return copy


class Text:
    """A text file, which is never held whole.

    Attributes
    ----------
    top : list of str
        The first lines, down to some hundreds of rows of numbers.
    spread : dict
        Later lines from all over, by line number.
    count : int
        The number of lines.
    guess, rival : str
        The code page if it had to be guessed, and another if that is about as likely.
    """

    def __init__(self, stream: BinaryIO, encoding: str | None) -> None:
        self.guess = ""
        self.rival = ""
        self._stream = stream
        self._omitted: re.Pattern[str] | None = None
        stream.seek(0)
        encoding = encoding or _wide_encoding(stream.read(_START))
        self._encoding = encoding or "utf-8"
        try:
            self._survey()
        except (LookupError, TypeError, UnicodeError):
            if encoding:
                raise DataError(
                    f"The file cannot be read as {encoding}",
                    remedy=Remedy("save it as UTF-8, or name its encoding", key="wrong_encoding"),
                ) from None
            self.guess, self.rival = guess_code_page(self._foreign_bytes())
            self._encoding = self.guess
            self._survey()

    def blocks(self) -> Iterator[str]:
        """Yield whole lines, without the last line end."""
        self._stream.seek(0)
        errors = "replace" if self.guess else "strict"
        text = TextIOWrapper(self._stream, self._encoding, errors)
        try:
            while block := text.read(BLOCK):
                # The rest of the line, and some more.
                block += "".join(text.readline() for _ in range(1 + QUOTED_LINES))
                # Padding, the end mark of DOS, and the byte-order marks of joined files.
                block = block.rstrip("\x00\x1a").replace("\ufeff", "").removesuffix("\n")
                yield self._omitted.sub("", block) if self._omitted else block
        finally:
            if not self._stream.closed:
                text.detach()  # or it would close the stream

    def omit(self, lines: re.Pattern[str]) -> None:
        """From now on, give these lines as blank."""
        self._omitted = lines
        self._survey()

    def _survey(self) -> None:
        """Count the lines, and take the sample: the top, and lines at even steps after it."""
        self.top = _top_lines(self.blocks())
        self.count = 0
        spread = {}
        size = self._stream.seek(0, SEEK_END)
        step = size // SAMPLE + 1
        place = step  # of the next line to be taken, in characters from the start of the block
        for block in self.blocks():
            block += "\n"
            start = 0  # of the first line that has not been counted
            while place < len(block):
                line_start = block.rfind("\n", 0, place) + 1
                self.count += block.count("\n", start, line_start)
                start = line_start
                line = self.count + 1
                if line > len(self.top) and line not in spread:
                    spread[line] = block[start : block.find("\n", start)]
                place += step
            self.count += block.count("\n", start)
            place -= len(block)
        characters = sum(len(content) for content in spread.values())
        thinning = characters // _SAMPLED_CHARACTERS + 1
        self.spread = {line: spread[line] for line in list(spread)[::thinning]}

    def _foreign_bytes(self) -> bytes:
        """Return the first stretch of lines that is not ASCII."""
        self._stream.seek(0)
        while stretch := self._stream.read(_STRETCH):
            stretch += self._stream.readline(_REST_OF_LINE)
            if not stretch.isascii():
                return stretch
        return b""


def _top_lines(blocks: Iterator[str]) -> list[str]:
    """Return the first lines, until they hold enough rows of numbers."""
    top: list[str] = []
    rows = 0
    characters = 0
    for block in blocks:
        if not top and _is_binary(block[:_START]):
            raise DataError(
                "The file is neither text nor in a format that can be read",
                remedy="save it as CSV or .xlsx, or from a GIS as a GeoPackage or a GeoTIFF",
            )
        for line in block.split("\n"):
            top.append(line)
            if _TWO_NUMBERS.match(line):
                rows += 1
                characters += len(line)
            has_wide_rows = rows >= _FEWEST_SAMPLED and characters > _SAMPLED_CHARACTERS
            if rows >= SAMPLE or has_wide_rows or len(top) >= _LONGEST_TOP:
                return top
    return top


def _is_binary(start: str) -> bool:
    controls = len(re.findall("[\x00-\x08]", start))
    return _CHARACTERS_PER_CONTROL * controls > len(start)


def _wide_encoding(start: bytes) -> str | None:
    """Recognise UTF-32 by its byte-order mark, and UTF-16 with or without one."""
    for mark, name in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return name
    even = start[::2]
    odd = start[1::2]
    if _are_utf16_halves(high=odd, low=even):
        return "utf-16-le"
    if _are_utf16_halves(high=even, low=odd):
        return "utf-16-be"
    return None


def _are_utf16_halves(high: bytes, low: bytes) -> bool:
    has_many_zeros = high.count(0) > _UTF16_MANY_ZEROS * len(high)
    return has_many_zeros and low.count(0) < _UTF16_FEW_ZEROS * len(low)
