"""A file of the user's, on the server or uploaded."""

import weakref
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import BinaryIO

from surfacelab.errors import DataError
from surfacelab.io.read.checksum import checksum_of
from surfacelab.io.read.formats.archives import is_workbook
from surfacelab.io.read.formats.detection import sheet_names
from surfacelab.io.read.formats.input_file import (
    NETCDF_SIGNATURES,
    PARQUET_SIGNATURE,
    SQLITE_START,
    TIFF_SIGNATURES,
    InputFile,
)
from surfacelab.io.read.text.decoding import opened
from surfacelab.labs.own_data.capacity import require_room_to_unpack

_WITHOUT_ENCODING = (*NETCDF_SIGNATURES, *TIFF_SIGNATURES, PARQUET_SIGNATURE, SQLITE_START[:4])


@dataclass(frozen=True)
class Stamp:
    """A file's name, and its checksum at the time when the lab read it."""

    name: str
    checksum: str

    @classmethod
    def of(cls, name: str, stream: BinaryIO) -> "Stamp":
        """Stamp an open file."""
        return cls(name, checksum_of(stream))

    @property
    def check(self) -> str:
        """The line of a script that refuses any other file of this name."""
        call = f"sl.check_file({self.name!r}, checksum={self.checksum!r})"
        return f"{call}  # stops if this is not the file that the lab read"


class DataFile:
    """A file by its path or, if it was uploaded, by its name and a temporary copy."""

    def __init__(self, name: str, upload: BinaryIO | None = None) -> None:
        self.name, self._upload = name, upload
        if upload:
            weakref.finalize(self, upload.close)

    def open(self) -> AbstractContextManager[BinaryIO]:
        """Give its bytes as a stream. An upload's name is never taken for a path."""
        if self._upload is None:
            return opened(self.name)
        stream = open(self._upload.fileno(), "rb", closefd=False)  # noqa: SIM115
        stream.seek(0)
        return stream

    @cached_property
    def sheets(self) -> list[str]:
        """The sheets, the layers or the packed files to choose among; none if it is damaged."""
        with suppress(DataError), self.open() as stream:  # the reader will say what is wrong
            return sheet_names(InputFile(stream, require_room=require_room_to_unpack))
        return []

    @cached_property
    def has_encoding(self) -> bool:
        """Whether it may hold text whose encoding the format leaves open."""
        with suppress(DataError), self.open() as stream:
            file = InputFile(stream)
            return not (file.signature in _WITHOUT_ENCODING or is_workbook(file))
        return True
