"""Pack files for the browser, compressed, as a static server need not compress anything."""

import gzip
import tarfile
from collections.abc import Mapping
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import TypedDict


class Published(TypedDict):
    """A file's name, and its size in bytes."""

    file: str
    size: int


def files_under(folder: Path) -> dict[str, bytes]:
    """Read every file in a folder, by its path from there."""
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def tar(files: Mapping[str, bytes]) -> bytes:
    """Make an archive that has no dates, so that the same files give the same bytes."""
    packed = BytesIO()
    # In the default format, the browser's reader would cut a name such as "é f.csv" at its space.
    with tarfile.open(
        fileobj=packed, mode="w", format=tarfile.GNU_FORMAT, encoding="utf-8"
    ) as archive:
        for name, content in sorted(files.items()):
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, BytesIO(content))
    return packed.getvalue()


def zipped(content: bytes) -> bytes:
    """Compress with gzip. Publish that as .bin, as some servers would unpack a .gz on the way."""
    return gzip.compress(content, mtime=0)


def publish(folder: Path, name: str, content: bytes) -> Published:
    """Write a file under a name that follows its content, so that a browser may keep it."""
    stem, _, suffix = name.rpartition(".")
    file = f"{stem}-{sha256(content).hexdigest()[:12]}.{suffix}"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / file).write_bytes(content)
    return {"file": file, "size": len(content)}
