"""Put the lessons in a folder of the student's own."""

from pathlib import Path

from surfacelab.errors import DataError


def shipped_lessons() -> list[Path]:
    """List the notebooks: inside the package in a wheel, beside it in a checkout."""
    here = Path(__file__).parent
    folder = here / "lessons" if (here / "lessons").is_dir() else here.parents[1] / "notebooks"
    return sorted(folder.glob("*.ipynb"))


def copy_lessons(folder: str | Path = "surfacelab-lessons") -> list[Path]:
    """Copy the lessons that a folder lacks. A file that is there is never touched.

    Parameters
    ----------
    folder : str or Path
        It is made if need be.

    Returns
    -------
    list of Path
        Every lesson in the folder, in order.
    """
    folder = Path(folder).expanduser()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for lesson in shipped_lessons():
            target = folder / lesson.name
            if not (target.exists() or target.is_symlink()):
                # Renamed when whole, or a copy cut short would be kept as if it were an edit.
                partial = folder / f".{lesson.name}.part"
                partial.write_bytes(lesson.read_bytes())
                partial.rename(target)
    except OSError as error:
        raise DataError(
            f"The lessons cannot be copied to {folder} ({error.strerror}); choose another folder."
        ) from None
    return [folder / lesson.name for lesson in shipped_lessons()]
