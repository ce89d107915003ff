"""Tell a copy of an earlier edition of a lesson from a copy of the present one.

What a copy lacks proves nothing, as a student may change or delete any of it. What counts is what
it holds that only an earlier edition had. `tools/record_editions.py` writes the records of those.
They say nothing of the present edition, so one that is out of date can only miss an old copy.
"""

import hashlib
import json
import re
from itertools import pairwise
from pathlib import Path

FILES_RECORD = Path(__file__).with_name("editions.txt")
PROSE_RECORD = Path(__file__).with_name("editions.json")

Prose = list[list[str]]  # for each text cell, the fingerprints of its sentences

# A blank line, or a full stop or its like. One after a digit may only number an item of a list.
_BETWEEN_SENTENCES = re.compile(r"\n\s*\n|(?<=\D[.?!])\s+")
_FINGERPRINT_BYTES = 5  # a note then matches one of 1,000 sentences once in a billion times


def git_name(content: bytes) -> str:
    """Give the name under which Git stores a file, whichever line ends its checkout had."""
    content = content.replace(b"\r\n", b"\n")
    return hashlib.sha1(b"blob %d\0%b" % (len(content), content), usedforsecurity=False).hexdigest()


def was_shipped(content: bytes) -> bool:
    """Tell whether a file is some edition of a lesson, byte for byte."""
    return git_name(content) in FILES_RECORD.read_text("utf-8").splitlines()


def prose_of(notebook: bytes) -> Prose | None:
    """Return the fingerprints of a notebook's text, or None if the file is damaged."""
    try:
        cells = json.loads(notebook)["cells"]
        # A slip of the finger turns a text cell into a raw one.
        texts = ["".join(cell["source"]) for cell in cells if cell["cell_type"] != "code"]
    except (ValueError, KeyError, TypeError):
        return None
    return [_fingerprints(text) for text in texts] if isinstance(cells, list) else None


def released_prose(name: str) -> list[Prose]:
    """Return the prose of each released edition of the lesson with this file name."""
    editions = json.loads(PROSE_RECORD.read_bytes()).get(name, [])
    return [[cell.split() for cell in edition] for edition in editions]


def comes_from(copy: Prose, earlier: Prose, present: Prose) -> bool:
    """Tell whether a copy was made from an earlier edition, and not from the present one."""
    dropped = _sentences(earlier) - _sentences(present)
    added = _sentences(present) - _sentences(earlier)
    held = _sentences(copy)
    if dropped:
        return len(held & dropped) > len(held & added)
    if not added or held & added:
        return False
    # Sentences were only added. An earlier copy still runs straight on where they now stand.
    parted = _neighbours(earlier) - _neighbours(present)
    return bool(_neighbours(copy) & parted)


def _fingerprints(text: str) -> list[str]:
    """Give each sentence a short name, which does not depend on where its lines are broken."""
    fingerprints = []
    for sentence in _BETWEEN_SENTENCES.split(text):
        if words := sentence.split():
            content = " ".join(words).encode(errors="replace")
            fingerprints.append(
                hashlib.blake2s(content, digest_size=_FINGERPRINT_BYTES).hexdigest()
            )
    return fingerprints


def _sentences(prose: Prose) -> set[str]:
    return {sentence for cell in prose for sentence in cell}


def _neighbours(prose: Prose) -> set[tuple[str, str]]:
    """Pair each sentence with the next in its cell. An empty name stands for the cell's edge."""
    return {pair for cell in prose for pair in pairwise(["", *cell, ""])}
