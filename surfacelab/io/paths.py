"""Check a path, and write to it so that a failure leaves the old file whole."""

import os
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from surfacelab.errors import DataError


def as_path(path: object) -> Path:
    """Accept text or a path object, with ~ for the home folder."""
    if not isinstance(path, str | os.PathLike):
        raise DataError(f"A {type(path).__name__} is not a file's path; give the path as text.")
    return Path(os.path.expanduser(path))


def suffix_of(path: object, known: Collection[str]) -> str:
    """Return the extension, which must be one of those known."""
    if (suffix := as_path(path).suffix.lower()) not in known:
        raise DataError(f"{path} has no known extension; end it in one of {', '.join(known)}.")
    return suffix


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path beside the target, and move it into place if all goes well."""
    target = as_path(path).resolve()
    scratch = target.with_name(f".{uuid4().hex}.part")
    try:
        try:
            yield scratch
            if target.exists():
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise DataError(
            f"{path} cannot be written ({error.strerror}); check that its folder exists, has room "
            "and is yours to write in."
        ) from None
