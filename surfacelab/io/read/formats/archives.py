"""Take one file of data out of a .zip or a .gz."""

import gzip
import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from io import BytesIO
from pathlib import PurePosixPath
from tempfile import TemporaryFile
from typing import IO, BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from surfacelab.errors import DataError
from surfacelab.io.read.formats.input_file import (
    GZIP_SIGNATURE,
    InputFile,
    no_scratch_space,
    refusing_damage,
)
from surfacelab.io.read.formats.npz import is_npz
from surfacelab.messages import Argument, Remedy

_PIECE = 2**20  # bytes that are unpacked at once
_START = 2**16  # bytes by which a file's kind is judged
_MOST_LISTED = 10  # names in a message
_ENCRYPTED = 1  # a flag of the ZIP format
_TAR_MARK = slice(257, 262)  # where a tar archive says "ustar"

# Files that only accompany the data: those of an operating system, of a GIS, and documents.
_COMPANION = re.compile(
    r"""(?ix) (^|/) (__MACOSX/ | \.[^/]*$ | ~\$ | thumbs\.db$ | desktop\.ini$)
    | (^|/) (read[ _-]?me | licen[cs]e | copying | citation | changelog) [^/]*$
    | \.(shx|dbf|prj|qpj|cpg|sbn|sbx|qix|qmd|qml|lyrx?|xml|tfw|wld|ovr|msk|aux|gpkg-wal|gpkg-shm)$
    | \.(md|rst|pdf|docx?|rtf|html?|png|jpe?g)$"""
)
# A spreadsheet is a ZIP archive too, with one of these parts.
_OFFICE_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}


def is_workbook(file: InputFile) -> bool:
    """Recognise the ZIP archive that a spreadsheet program writes."""
    return not _OFFICE_PARTS.isdisjoint(file.archived_names or ())


def is_archive(file: InputFile) -> bool:
    """Recognise a ZIP archive that is no format of its own."""
    return file.archived_names is not None and not (is_workbook(file) or is_npz(file))


def unpacked(file: InputFile, suits: Callable[[bytes], bool], remedy: str = "") -> InputFile:
    """Return the file within an archive, or the file itself if it is not one.

    Among several files, `suits` tells by the first bytes of each whether it could be meant. If
    that leaves a choice, `remedy` says how to make it, where that is not by the name of a sheet.
    """
    if file.signature.startswith(GZIP_SIGNATURE):
        with refusing_damage(".gz file", "pack it again"):
            stream = _temporary_copy(gzip.GzipFile(fileobj=file.rewound()), file)
        name = re.sub(r"(?i)\.gz$", "", file.name) or "upload"
        return _not_an_archive(replace(file, stream=stream, name=name))
    if not is_archive(file):
        return file

    names = members(file, suits)
    chosen = _asked_for(names, file.worksheet) or _asked_for(_files(file), file.worksheet)
    layer = None if chosen else file.worksheet  # then it may be a sheet of the file within
    member = PurePosixPath(chosen or _the_only(names, file, remedy))
    archive = file.held.enter_context(ZipFile(file.stream))
    with _refusing_damage():
        stream = _temporary_copy(_open(archive, chosen or names[0]), file)

    def neighbour(name: str) -> bytes | None:
        for other in archive.namelist():
            if PurePosixPath(other.casefold()) == PurePosixPath(
                f"{member.parent / name}".casefold()
            ):
                with _refusing_damage():
                    _copy(_open(archive, other), content := BytesIO(), file)
                return content.getvalue()
        return None

    inner = replace(file, stream=stream, worksheet=layer, name=member.name, neighbour=neighbour)
    return _not_an_archive(inner)


def members(file: InputFile, suits: Callable[[bytes], bool]) -> list[str]:
    """List the files in a ZIP archive that could be meant."""
    names = [name for name in _files(file) if not _COMPANION.search(name)]
    if len(names) < 2:
        return names
    with _refusing_damage(), ZipFile(file.stream) as archive:
        suitable = [name for name in names if suits(_open(archive, name).read(_START))]
    return suitable or names


def _files(file: InputFile) -> list[str]:
    return [name for name in file.archived_names or () if not name.endswith("/")]


def _refusing_damage() -> AbstractContextManager[None]:
    return refusing_damage("ZIP archive", "pack it again")


def _asked_for(names: list[str], wanted: str | None) -> str | None:
    """Find a file by its whole name, by that without folders, or without the extension too."""
    for shortened in (str, lambda name: PurePosixPath(name).name, lambda n: PurePosixPath(n).stem):
        found = [name for name in names if shortened(name).casefold() == str(wanted).casefold()]
        if wanted is not None and len(found) == 1:
            return found[0]
    return None


def _the_only(names: list[str], file: InputFile, remedy: str) -> str:
    if not names:
        raise DataError(
            f"The archive holds no data, but only {listed(file.archived_names or [])}",
            remedy="pack the table or the grid, or a shapefile's .shp with its side files",
        )
    if len(names) > 1:
        by_name = Remedy("choose one, as in ", Argument("sheet", names[0]), key="several_files")
        raise DataError(
            f"The archive holds {len(names)} files of data ({listed(names)})",
            remedy=remedy or by_name,
        )
    return names[0]


def listed(names: list[str]) -> str:
    """Write the first few names for a message."""
    shown = ", ".join(map(repr, names[:_MOST_LISTED]))
    return f"{shown}, …" if len(names) > _MOST_LISTED else shown


def _open(archive: ZipFile, name: str) -> IO[bytes]:
    about = archive.getinfo(name)
    # Python unpacks the rarer methods without a bound on the size, or not at all.
    if about.flag_bits & _ENCRYPTED or about.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise DataError(
            "The archive has a password, or an unusual kind of compression",
            remedy="unpack it yourself",
        )
    return archive.open(about)


def _temporary_copy(packed: IO[bytes] | gzip.GzipFile, file: InputFile) -> BinaryIO:
    copy = file.held.enter_context(TemporaryFile())  # noqa: SIM115
    _copy(packed, copy, file)
    return copy


def _copy(packed: IO[bytes] | gzip.GzipFile, copy: BinaryIO, file: InputFile) -> None:
    """Unpack piece by piece, and stop once it is too large, whatever size was declared."""
    while piece := packed.read(_PIECE):
        file.require_room(copy.tell() + len(piece))
        try:
            copy.write(piece)
            copy.flush()
        except OSError as error:
            raise no_scratch_space(error) from None


def _not_an_archive(file: InputFile) -> InputFile:
    is_tar = file.rewound().read(_TAR_MARK.stop)[_TAR_MARK] == b"ustar"
    if is_tar or file.signature.startswith(GZIP_SIGNATURE) or is_archive(file):
        raise DataError("The archive holds another archive", remedy="unpack it yourself")
    return file
