"""Put the lessons in a folder of the student's own, and bring newer ones when asked.

The folder holds no record of what was copied: a copy is judged by what it says.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from surfacelab.course.editions import comes_from, git_name, prose_of, released_prose, was_shipped
from surfacelab.errors import DataError

_HERE = Path(__file__).parent


def shipped_lessons() -> list[Path]:
    """List the notebooks: inside the package in a wheel, beside it in a checkout."""
    folder = _HERE / "lessons" if (_HERE / "lessons").is_dir() else _HERE.parents[1] / "notebooks"
    return sorted(folder.glob("*.ipynb"))


def copy_lessons(folder: str | Path = "surfacelab-lessons", *, refresh: bool = False) -> list[Path]:
    """Copy the lessons that a folder lacks. A file that you changed is never overwritten.

    Parameters
    ----------
    folder : str or Path
        It is made if need be.
    refresh : bool
        Also bring each lesson whose text is newer than your copy's. A copy that was changed, if
        only by running it, is first renamed to end in ``_old``, or ``_old2`` and so on.

    Returns
    -------
    list of Path
        Every lesson in the folder, in order.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     first = copy_lessons(folder)[0]
    ...     print(first.name, first.exists())
    00_start_here.ipynb True
    """
    folder = Path(folder).expanduser()
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        for lesson in shipped_lessons():
            if not os.path.lexists(folder / lesson.name):
                _staged(lesson, folder).rename(folder / lesson.name)
    if refresh:
        for lesson in newer_lessons(folder):
            bring(lesson, folder)
    return [folder / lesson.name for lesson in shipped_lessons()]


def newer_lessons(folder: Path) -> list[Path]:
    """List the shipped lessons that are newer than their copies in a folder."""
    return [lesson for lesson in shipped_lessons() if _is_behind(folder / lesson.name, lesson)]


def bring(lesson: Path, folder: Path) -> Path | None:
    """Put a lesson in its copy's place, and return where the copy went if it had been changed."""
    copy = folder / lesson.name
    with _explained(folder):
        staged = _staged(lesson, folder)  # first, so that a full disk moves nothing
        untouched = not copy.is_symlink() and was_shipped(copy.read_bytes())
        kept = None if untouched else _set_aside(copy)
        staged.replace(copy)
    return kept


def _is_behind(copy: Path, lesson: Path) -> bool:
    """Tell whether a copy is damaged, or was made from an earlier edition.

    The code and outputs of a changed copy say nothing, as those are the student's to change.
    """
    try:
        theirs, ours = copy.read_bytes(), lesson.read_bytes()
    except OSError:  # a folder, a broken link or a forbidden file is not ours to move
        return False
    if git_name(theirs) == git_name(ours):
        return False
    if was_shipped(theirs):
        return True
    prose = prose_of(theirs)
    if prose is None:
        return True
    present = prose_of(ours) or []
    return any(comes_from(prose, earlier, present) for earlier in released_prose(lesson.name))


def _set_aside(copy: Path) -> Path:
    """Rename a copy, and with it Jupyter's checkpoint, which the next save would overwrite."""
    names = (copy.with_stem(f"{copy.stem}_old{n if n > 1 else ''}") for n in count(1))
    kept = next(p for p in names if not (os.path.lexists(p) or os.path.lexists(_checkpoint(p))))
    copy.rename(kept)
    if _checkpoint(copy).exists():
        _checkpoint(copy).rename(_checkpoint(kept))
    return kept


def _checkpoint(notebook: Path) -> Path:
    return notebook.parent / ".ipynb_checkpoints" / f"{notebook.stem}-checkpoint.ipynb"


def _staged(lesson: Path, folder: Path) -> Path:
    """Copy a lesson under a hidden name, or a copy cut short would be kept as if it were edited."""
    partial = folder / f".{lesson.name}.part"
    partial.write_bytes(lesson.read_bytes())
    return partial


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DataError(
            f"The lessons cannot be copied to {folder} ({error.strerror})",
            remedy="choose another folder",
        ) from None
