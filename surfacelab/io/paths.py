"""Check a path, and write to it so that a failure leaves the old file whole."""

import errno
import os
import shutil
import signal
import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from surfacelab.errors import DataError

# What `kill`, a batch queue and a closed terminal send. By default they skip every `finally`.
_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_BUSY = (errno.EBUSY, errno.ETXTBSY)  # what Linux and macOS say of a lock on a shared drive
_unfinished: set[Path] = set()
_OF_GRIDS = (".tif", ".tiff", ".nc", ".asc", ".grd", ".npz", ".zip", ".gz")


def as_path(path: object) -> Path:
    """Accept text or a path object, with ~ for the home folder."""
    if not isinstance(path, str | os.PathLike):
        raise DataError(
            f"A {type(path).__name__} is not a file's path", remedy="give the path as text"
        )
    return Path(os.path.expanduser(path))


def suffix_of(path: object, known: Collection[str]) -> str:
    """Return the extension, which must be one of those known."""
    if (suffix := as_path(path).suffix.lower()) not in known:
        raise DataError(
            f"{path} has no known extension", remedy=f"end it in one of {', '.join(known)}"
        )
    return suffix


def require_writable(path: str | Path) -> None:
    """Refuse to replace what is protected: a rename would ask leave of the folder alone."""
    target = as_path(path)
    if not os.path.exists(target):
        return
    if not target.is_file():
        raise DataError(
            f"{path} is a folder or a device, and not a file", remedy="choose another name"
        )
    # The system lets root write anywhere, so the mode is read as well.
    if not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise DataError(
            f"{path} is write-protected", remedy="choose another name, or make it writable"
        )
    if os.name == "nt":  # where a program can keep others from a file that it has open
        with suppress(OSError), _unless_locked(path):
            target.open("r+b").close()


@contextmanager
def _unless_locked(path: str | Path) -> Iterator[None]:
    """Explain why a file whose permissions allow it cannot be replaced."""
    try:
        yield
    except OSError as error:
        is_refusal = isinstance(error, PermissionError) or error.errno in _BUSY
        if not (is_refusal and os.path.exists(as_path(path))):
            raise
        raise DataError(
            f"{path} cannot be replaced ({error.strerror or error}), as when it is open in Excel "
            "or a GIS",
            remedy="close it there, or choose another name",
        ) from None


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path beside the target, and move it into place if all goes well."""
    require_writable(path)
    target = Path(os.path.realpath(as_path(path)))
    try:
        with _removed_afterwards(target.parent / f".{uuid4().hex}.part") as scratch:
            # The new contents of a private file are private from their first byte.
            scratch.touch(0o600 if target.exists() else 0o666, exist_ok=False)
            yield scratch
            if target.exists():
                _copy_permissions(target, scratch)
            with _unless_locked(path):
                os.replace(scratch, target)
    except OSError as error:
        raise DataError(
            f"{path} cannot be written ({error.strerror or error})",
            remedy="check that its folder exists, has room and is yours to write in",
        ) from None


def _copy_permissions(old: Path, new: Path) -> None:
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.stat().st_gid), (old.stat().st_uid, -1)):
            with suppress(OSError):  # only root may give a file away
                os.chown(new, owner, group)
    shutil.copystat(old, new)  # the mode, and on Linux the access lists
    os.utime(new)


@contextmanager
def _removed_afterwards(scratch: Path) -> Iterator[Path]:
    """Delete a file after the block, or when the process is told to end within it."""
    # Only the main thread can take a signal, and a program's own handlers are left alone.
    is_main = threading.current_thread() is threading.main_thread()
    taken = [end for end in _ENDINGS if is_main and signal.getsignal(end) == signal.SIG_DFL]
    _unfinished.add(scratch)
    for ending in taken:
        signal.signal(ending, _tidy_and_end)
    try:
        yield scratch
    finally:
        with suppress(OSError):  # moved into place, or never made
            scratch.unlink()
        _unfinished.discard(scratch)
        for ending in taken:
            signal.signal(ending, signal.SIG_DFL)


def _tidy_and_end(ending: int, _: object) -> None:
    for scratch in list(_unfinished):
        with suppress(OSError):
            scratch.unlink()
    signal.signal(ending, signal.SIG_DFL)
    signal.raise_signal(ending)
    raise SystemExit(128 + ending)  # a container's first process outlives the default action


def looks_like_a_file(text: str) -> bool:
    """Tell the path of a grid from the name of a column, by its extension or by its being there."""
    suffix = os.path.splitext(text)[1].lower()
    return suffix in _OF_GRIDS or (bool(suffix) and os.path.isfile(os.path.expanduser(text)))
