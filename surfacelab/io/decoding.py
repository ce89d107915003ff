"""From a path to bytes, and from bytes to text."""

import codecs
import re
from pathlib import Path

from surfacelab.errors import DataError
from surfacelab.io.paths import as_path

MOST_BYTES = 500 * 10**6  # some ten million rows

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950"]


def require_small(size: int) -> None:
    """Refuse a file by its size alone, before any of it is read."""
    if size > MOST_BYTES:
        raise DataError(
            f"The file holds more than {MOST_BYTES // 10**6} MB; thin it, or load it yourself and "
            "pass the arrays to interpolate."
        )


def read_bytes(path: str | Path) -> bytes:
    """Return a file's content, or say why it cannot be had."""
    file = as_path(path)
    try:
        require_small(file.stat().st_size)
        with file.open("rb") as stream:
            content = stream.read() if file.is_file() else stream.read(MOST_BYTES + 1)  # a pipe
    except OSError as error:
        raise DataError(f"{path} cannot be opened ({error.strerror}); check the path.") from None
    require_small(len(content))
    return content


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    """Return the text. A guessed code page, which can only affect names, goes in the notes."""
    encoding = encoding or _marked(content)
    try:
        text = content.decode(encoding or "utf-8")
    except (LookupError, TypeError, UnicodeError):
        if encoding:
            raise DataError(
                f"The file cannot be read as {encoding}; save it as UTF-8, or name its encoding."
            ) from None
        encoding = _code_page(content)
        text = content.decode(encoding, errors="replace")
        notes.append(f"Read as {encoding}; if the names look wrong, pass encoding=.")
    text = text.rstrip("\x00\x1a")  # padding, and the end mark of DOS
    if re.search("[\x00-\x08]", text[:4096]):
        raise DataError("The file is neither text nor an .xlsx workbook; save it as CSV or .xlsx.")
    return text.replace("\ufeff", "")


def _marked(content: bytes) -> str | None:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    # In UTF-16 every other byte of a digit is zero.
    even, odd = (content[start:4096:2] for start in (0, 1))
    for zeros, others, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.1 * len(others):
            return name
    return None


def _code_page(content: bytes) -> str:
    """Guess from the words alone: among a table's digits a detector has nothing to go on."""
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", content[:100_000]))
    as_utf8 = words.decode(errors="replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", as_utf8)) >= as_utf8.count("\ufffd"):
        return "utf-8"  # with a stray byte
    if not re.search(rb"[\x80-\xff]{4}", words):  # accents among Latin letters
        return "cp1252"
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
