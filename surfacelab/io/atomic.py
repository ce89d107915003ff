"""Write a file so that a failure leaves the old one whole."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from surfacelab.errors import DataError


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path beside the target, and move it into place if all goes well."""
    target = Path(path).expanduser().resolve()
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
