"""A file of the user's, on the server or uploaded."""

import weakref
import zipfile
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from typing import BinaryIO
from xml.etree import ElementTree

from surfacelab.io.read.checksum import checksum_of
from surfacelab.io.read.text.decoding import opened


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
        """The names of a workbook's sheets; none for text, or if the workbook is damaged."""
        try:
            with self.open() as stream, zipfile.ZipFile(stream) as book:
                listing = ElementTree.fromstring(book.open("xl/workbook.xml").read(10**7))
        except Exception:  # the reader will say what is wrong
            return []
        return [sheet.get("name", "") for sheet in listing.findall(".//{*}sheet")]
