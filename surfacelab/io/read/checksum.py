"""Tell a file from another of the same name."""

import hashlib
from pathlib import Path
from typing import BinaryIO

from surfacelab.errors import DataError
from surfacelab.io.paths import as_path
from surfacelab.io.read.text.decoding import opened

_DIGITS = 8  # short enough to read; two files share them by a chance of one in four billion
_BLOCK = 2**20  # bytes


def checksum_of(stream: BinaryIO) -> str:
    """Return the first digits of the content's SHA-256."""
    digest = hashlib.sha256()
    stream.seek(0)
    while block := stream.read(_BLOCK):
        digest.update(block)
    return digest.hexdigest()[:_DIGITS]


def check_file(path: str | Path, checksum: str) -> None:
    """Stop unless a file is there, and is the one that a script was written for.

    The scripts of `explore` begin with this. An upload is not kept on the server, so its name may
    belong to no file there, or to an older one.

    Parameters
    ----------
    path : str or Path
    checksum : str
        The first eight digits of the file's SHA-256, as ``sha256sum`` prints it.

    Raises
    ------
    DataError
        That says which file to put in which folder.

    Examples
    --------
    The right file passes in silence, and a changed one stops the script:

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> import surfacelab as sl
    >>> folder = TemporaryDirectory()
    >>> path = Path(folder.name, "lake.csv")
    >>> _ = path.write_text("x,y,z")
    >>> sl.check_file(path, "1fb17be3")
    >>> _ = path.write_text("x,y,depth")
    >>> try:
    ...     sl.check_file(path, "1fb17be3")
    ... except sl.DataError as error:
    ...     print(error)
    The file lake.csv in the folder ... is not the one that the lab read ...
    >>> folder.cleanup()
    """
    file = as_path(path).absolute()
    if not file.exists():
        raise DataError(
            f"There is no file {file.name} in the folder {file.parent}",
            remedy="put the file that the lab read there, under that name (in JupyterLab, drag it "
            "into the file browser)",
        )
    with opened(path) as stream:
        found = checksum_of(stream)
    if found != checksum:
        raise DataError(
            f"The file {file.name} in the folder {file.parent} is not the one that the lab read "
            f"(its checksum is {found}, and not {checksum})",
            remedy="put that one in its place, or open this one in the lab and copy the code again",
        )
