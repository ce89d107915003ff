"""From a path to bytes, and from bytes to text, a block at a time."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import SEEK_END, BytesIO, TextIOWrapper
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from surfacelab.errors import DataError
from surfacelab.io.paths import as_path
from surfacelab.io.read.text.codepages import guess_code_page

MOST_BYTES = 500 * 10**6  # some ten million rows
BLOCK = 2**18  # characters that are held as text at once
QUOTED_LINES = 20  # that one cell may run over, and so the fewest in a block
SAMPLE = 300  # rows from the top, and as many from all over, that the layout is judged by

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_TWO_NUMBERS = re.compile(r"(?!\s*[#%/!>])\D*\d[\d.]*+\D+\d")
_SAMPLED_CHARACTERS = 200_000  # of very wide rows, fewer will do


def require_small(size: int) -> None:
    """Refuse a file by its size alone, before any of it is read."""
    if size > MOST_BYTES:
        raise DataError(
            f"The file holds more than {MOST_BYTES // 10**6} MB; thin it, or load it yourself and "
            "pass the arrays to interpolate."
        )


@contextmanager
def within_memory() -> Iterator[None]:
    """Turn a lack of memory into a sentence."""
    try:
        yield
    except MemoryError:
        raise DataError(
            "There is not enough memory to read the file; thin it, or close other programs."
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
                pieces = iter(lambda: stream.read(10**6), b"")
                content = b"".join(islice(pieces, MOST_BYTES // 10**6 + 1))
                require_small(len(content))
                yield BytesIO(content)
    except OSError as error:
        raise DataError(f"{path} cannot be opened ({error.strerror}); check the path.") from None


def read_bytes(path: str | Path) -> bytes:
    """Return a file's content."""
    with opened(path) as stream:
        return stream.read()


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
        self._stream, self.guess, self.rival = stream, "", ""
        self._omitted: re.Pattern[str] | None = None
        stream.seek(0)
        encoding = encoding or _marked(stream.read(4096))
        self._encoding = encoding or "utf-8"
        try:
            self._survey()
        except (LookupError, TypeError, UnicodeError):
            if encoding:
                raise DataError(
                    f"The file cannot be read as {encoding}; save it as UTF-8, or name its "
                    "encoding."
                ) from None
            self.guess, self.rival = guess_code_page(self._foreign_bytes())
            self._encoding = self.guess
            self._survey()

    def blocks(self) -> Iterator[str]:
        """Yield whole lines, without the last line end."""
        self._stream.seek(0)
        text = TextIOWrapper(self._stream, self._encoding, "replace" if self.guess else "strict")
        try:
            while block := text.read(BLOCK):
                block += "".join(islice(iter(text.readline, ""), QUOTED_LINES + 1))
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
        self.top: list[str] = []
        self.count = rows = characters = 0
        step = place = self._stream.seek(0, SEEK_END) // SAMPLE + 1
        spread, at_top = {}, True
        for block in self.blocks():
            if not self.count and _is_binary(block[:4096]):
                raise DataError(
                    "The file is neither text nor an .xlsx workbook; save it as CSV or .xlsx."
                )
            for line in block.split("\n") if at_top else ():
                self.top.append(line)
                if _TWO_NUMBERS.match(line):
                    rows, characters = rows + 1, characters + len(line)
                full = rows >= SAMPLE or (rows >= 20 and characters > _SAMPLED_CHARACTERS)
                if not (at_top := not full and len(self.top) < 50_000):
                    break
            block, start = block + "\n", 0
            while place < len(block):
                previous, start = start, block.rfind("\n", 0, place) + 1
                self.count += block.count("\n", previous, start)
                if self.count >= len(self.top) and self.count + 1 not in spread:
                    spread[self.count + 1] = block[start : block.find("\n", start)]
                place += step
            self.count += block.count("\n", start)
            place -= len(block)
        thinning = sum(map(len, spread.values())) // _SAMPLED_CHARACTERS + 1
        self.spread = dict(list(spread.items())[::thinning])

    def _foreign_bytes(self) -> bytes:
        """Return the first stretch of lines that is not ASCII."""
        self._stream.seek(0)
        stretches = iter(lambda: self._stream.read(100_000) + self._stream.readline(1000), b"")
        return next((stretch for stretch in stretches if not stretch.isascii()), b"")


def _is_binary(start: str) -> bool:
    """Tell by its control characters, of which an export of text may leave a stray one."""
    return 200 * len(re.findall("[\x00-\x08]", start)) > len(start)


def _marked(start: bytes) -> str | None:
    for mark, name in _MARKS.items():
        if start.startswith(mark):
            return name
    # In UTF-16 every other byte of a digit is zero.
    even, odd = start[::2], start[1::2]
    for zeros, others, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.1 * len(others):
            return name
    return None
