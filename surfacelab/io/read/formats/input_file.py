"""What the reader of each format is handed: an open file, and the user's options."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryDirectory
from typing import BinaryIO
from zipfile import ZipFile

from surfacelab.errors import DataError, DataWarning
from surfacelab.io.read.tables.first_table import Wanted
from surfacelab.io.read.text.decoding import Text, opened, require_small

# The first four bytes of a file. A workbook and an .npz are both ZIP archives.
ZIP_SIGNATURE = b"PK\x03\x04"
GZIP_SIGNATURE = b"\x1f\x8b\x08"  # the fourth byte varies
CLASSIC_NETCDF_SIGNATURES = (b"CDF\x01", b"CDF\x02")
NETCDF_SIGNATURES = (*CLASSIC_NETCDF_SIGNATURES, b"CDF\x05", b"\x89HDF")
TIFF_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")  # both byte orders, and BigTIFF
SHAPEFILE_SIGNATURE = b"\0\0\x27\x0a"
PARQUET_SIGNATURE = b"PAR1"
SQLITE_START = b"SQLite format 3\0"  # a GeoPackage is an SQLite database
BINARY_SIGNATURES = (
    ZIP_SIGNATURE,
    GZIP_SIGNATURE,
    *NETCDF_SIGNATURES,
    *TIFF_SIGNATURES,
    SHAPEFILE_SIGNATURE,
    PARQUET_SIGNATURE,
    SQLITE_START,
)

NUMBER_BYTES = 8  # that a number takes once it is read


@dataclass
class InputFile:
    """An open file, seen as bytes, as an archive or as text, with the options of `read_sheet`.

    Attributes
    ----------
    name : str
        Its own name, without folders. An upload has none.
    neighbour : callable
        Gives the content of another file in its folder or archive, by name, or None.
    require_room : callable
        Refuses a size, in bytes, that is too large to unpack.
    keeps_gaps : bool
        Whether the empty cells of a matrix are wanted too, as they are for a grid.
    held : ExitStack
        What must stay open until the reading is done.
    """

    stream: BinaryIO
    decimal: str | None = None
    encoding: str | None = None
    worksheet: str | None = None
    columns: Sequence[str | int] | None = None
    wanted: Wanted | None = None
    name: str = ""
    neighbour: Callable[[str], bytes | None] = lambda _: None
    require_room: Callable[[int], None] = require_small
    keeps_gaps: bool = False
    held: ExitStack = field(default_factory=ExitStack)
    decoded: Text | None = field(default=None, init=False)  # once `text` has been asked for

    def __post_init__(self) -> None:
        path = getattr(self.stream, "name", None)
        if isinstance(path, str) and not self.name:
            folder = Path(path).parent
            self.name = Path(path).name
            self.neighbour = lambda name: _content_of(folder / name)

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
            refusing_damage(".xlsx workbook or ZIP archive", "save it again"),
            ZipFile(self.stream) as archive,
        ):
            parts = archive.infolist()
        self.require_room(sum(part.file_size for part in parts))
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

    def side_file(self, suffix: str, *, appended: bool = False) -> bytes | None:
        """Return the file of the same name with this extension, in place of its own or after it."""
        stem = self.name if appended else Path(self.name).stem
        content = self.neighbour(stem + suffix)
        return self.neighbour(stem + suffix.upper()) if content is None else content

    @contextmanager
    def isolated(self, suffix: str, sides: Mapping[str, bytes | None]) -> Iterator[Path]:
        """Copy the file and these side files, by their extensions, to a folder of their own.

        GDAL finds meaning in a path, and opens whatever lies beside a file in any format that it
        knows. Some of those formats name further files, or web addresses.
        """
        with TemporaryDirectory() as folder:
            path = Path(folder, f"data{suffix}")
            try:
                with path.open("wb") as copy:
                    copyfileobj(self.rewound(), copy)
                for extension, content in sides.items():
                    if content is not None:
                        Path(folder, f"data{extension}").write_bytes(content)
            except OSError as error:
                raise no_scratch_space(error) from None
            yield path


def _content_of(path: Path) -> bytes | None:
    if not path.is_file():
        return None
    with opened(path) as stream:
        return stream.read()


def no_scratch_space(error: OSError) -> DataError:
    """Make the error for a temporary copy that cannot be written."""
    return DataError(
        f"The file cannot be unpacked ({error.strerror})",
        remedy="make room in the folder for temporary files",
    )


@contextmanager
def refusing_damage(kind: str, remedy: str) -> Iterator[None]:
    """Give one sentence for a damaged file, which can fail in any layer of a library."""
    try:
        yield
    except (DataError, DataWarning, MemoryError):
        raise
    except Exception:
        raise DataError(f"The file is not a sound {kind}", remedy=remedy) from None
