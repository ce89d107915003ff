"""Pack files for the browser, compressed, as a static server need not compress anything."""

import gzip
import tarfile
from collections.abc import Mapping
from hashlib import sha256
from io import BytesIO
from pathlib import Path


def files_under(folder: Path) -> dict[str, bytes]:
    """Read every file in a folder, by its path from there."""
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def tar(files: Mapping[str, bytes]) -> bytes:
    """Make an archive that has no dates, so that the same files give the same bytes."""
    with tarfile.open(fileobj=(packed := BytesIO()), mode="w") as archive:
        for name, content in sorted(files.items()):
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, BytesIO(content))
    return packed.getvalue()


def zipped(content: bytes) -> bytes:
    """Compress with gzip, which every browser can undo."""
    return gzip.compress(content, mtime=0)


def publish(folder: Path, name: str, content: bytes) -> dict[str, str | int]:
    """Write a file under a name that follows its content, so that a browser may keep it for ever.

    Returns its address from the folder, and its size.
    """
    stem, _, suffix = name.rpartition(".")
    file = f"{stem}-{sha256(content).hexdigest()[:12]}.{suffix}"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / file).write_bytes(content)
    return {"file": file, "size": len(content)}
