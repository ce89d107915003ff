"""Buttons that carry a file between the browser and the kernel."""

from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryFile
from typing import Any, BinaryIO

import traitlets

from surfacelab.errors import DataError
from surfacelab.widgets.scripts import Retrying, static


class _FileButton(Retrying):
    _esm = static("files.js")
    label = traitlets.Unicode().tag(sync=True)
    uploads = traitlets.Bool().tag(sync=True)


class Upload(_FileButton):
    """Brings a file into a temporary one, which has no name and is gone once it is closed.

    The file travels in pieces: the stock FileUpload sends one message, and beyond 10 MB Jupyter
    drops the connection without a word.

    Parameters
    ----------
    label : str
    admit : callable
        ``admit(size, start)`` sees the first few kilobytes, and raises to refuse the rest.
    receive : callable
        ``receive(name, stream)`` takes the whole, and has to close it.
    fail : callable
        ``fail(error)`` shows whatever went wrong.
    """

    def __init__(
        self,
        label: str,
        admit: Callable[[int, bytes], None],
        receive: Callable[[str, BinaryIO], None],
        fail: Callable[[Exception], None],
    ) -> None:
        super().__init__(label=label, uploads=True)
        self._admit, self._receive, self._fail = admit, receive, fail
        self._stream: BinaryIO | None = None
        self.on_msg(self._take_piece)

    def _take_piece(self, _: Any, message: dict[str, Any], buffers: list[Any]) -> None:
        try:
            if whole := self._store(message["size"], message["start"], buffers[0]):
                self._receive(message["name"], whole)
        except Exception as error:  # Jupyter would hide it in the log console
            self._discard()
            self._fail(error)
        self.send({"id": message["id"], "more": self._stream is not None})

    def _store(self, size: int, start: int, piece: memoryview) -> BinaryIO | None:
        """Write a piece, and return the file if that was its last."""
        if start == 0:
            self._discard()
            self._admit(size, bytes(piece))
        elif self._stream is None or self._stream.tell() != start or not piece:
            raise DataError("The upload was interrupted", remedy="upload the file again")
        try:
            stream = self._stream = self._stream or TemporaryFile()  # noqa: SIM115
            stream.write(piece)
            stream.flush()
        except OSError as error:
            raise DataError(
                f"The server cannot store the upload ({error.strerror})",
                remedy="upload a smaller file",
            ) from None
        if stream.tell() < size:
            return None
        self._stream = None
        return stream

    def _discard(self) -> None:
        stream, self._stream = self._stream, None
        with suppress(OSError):  # on a full disk, closing fails as writing did
            if stream:
                stream.close()


class Download(_FileButton):
    """Has the browser save the name and content that ``make()`` returns, unless that is None."""

    def __init__(self, label: str, make: Callable[[], tuple[str, bytes] | None]) -> None:
        super().__init__(label=label)
        self._make = make
        self.on_msg(self._answer)

    def _answer(self, _: Any, message: dict[str, Any], buffers: list[Any]) -> None:
        name, content = self._make() or ("", b"")
        self.send({"id": message["id"], "name": name}, [content])
