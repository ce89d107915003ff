"""What the reader of each format is handed: an open file, and the user's options."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import BinaryIO
from zipfile import ZipFile

from surfacelab.errors import DataError
from surfacelab.io.read.tables.first_table import Wanted
from surfacelab.io.read.text.decoding import Text, require_small

# The first four bytes of a file. A workbook and an .npz are both ZIP archives.
ZIP_SIGNATURE = b"PK\x03\x04"
CLASSIC_NETCDF_SIGNATURES = (b"CDF\x01", b"CDF\x02")
NETCDF_SIGNATURES = (*CLASSIC_NETCDF_SIGNATURES, b"CDF\x05", b"\x89HDF")


@dataclass
class InputFile:
    """An open file, seen as bytes, as an archive or as text, with the options of `read_sheet`."""

    stream: BinaryIO
    decimal: str | None
    encoding: str | None
    worksheet: str | None
    columns: Sequence[str | int] | None
    wanted: Wanted | None
    decoded: Text | None = field(default=None, init=False)  # once `text` has been asked for

    def rewound(self) -> BinaryIO:
        """Return the stream, at its first byte."""
        self.stream.seek(0)
        return self.stream

    @cached_property
    def signature(self) -> bytes:
        """The first four bytes."""
        return self.rewound().read(4)

    @cached_property
    def archived_names(self) -> list[str] | None:
        """The names of the files in a ZIP archive, or None if this is not one."""
        if self.signature != ZIP_SIGNATURE:
            return None
        with (
            refusing_damage(".xlsx workbook", "save it as .xlsx or CSV"),
            ZipFile(self.stream) as archive,
        ):
            parts = archive.infolist()
        require_small(sum(part.file_size for part in parts))
        return [part.filename for part in parts]

    @property
    def text(self) -> Text:
        """The file as text. To ask this of a binary file raises a `DataError`."""
        if self.decoded is None:
            self.decoded = Text(self.stream, self.encoding)
        return self.decoded

    @property
    def first_line(self) -> str:
        """The first line of the text, without the spaces around it."""
        return self.text.top[0].strip() if self.text.top else ""


@contextmanager
def refusing_damage(kind: str, remedy: str) -> Iterator[None]:
    """Give one sentence for a damaged file, which can fail in any layer of a library."""
    try:
        yield
    except (DataError, MemoryError):
        raise
    except Exception:
        raise DataError(f"The file is not a sound {kind}", remedy=remedy) from None
