"""Carry the messages of widgets between Python and the page, as a Jupyter kernel's sockets do."""

import json
from collections.abc import Callable, Sequence
from typing import Any

import comm

Post = Callable[[str, list[bytes]], None]


def connect(post: Post) -> None:
    """Have each widget send its messages by ``post(json, buffers)``."""

    class PageComm(comm.BaseComm):
        def publish_msg(
            self,
            msg_type: str,
            data: Any = None,
            metadata: Any = None,
            buffers: Any = None,
            **_: Any,
        ) -> None:
            content = {"comm_id": self.comm_id, "data": data}
            message = {"kind": msg_type, "content": content, "metadata": metadata}
            post(as_json(message), [bytes(buffer) for buffer in buffers or ()])

    comm.create_comm = PageComm


def deliver(content: dict[str, Any], buffers: Sequence[memoryview]) -> None:
    """Hand a message from the page to its widget."""
    comm.get_comm_manager().comm_msg(None, "", {"content": content, "buffers": list(buffers)})


def as_json(message: Any) -> str:
    """Write JSON that a browser can read: NumPy's numbers as plain ones, and NaN as null."""
    try:
        return json.dumps(message, default=_plain, allow_nan=False)
    except ValueError:
        lenient = json.dumps(message, default=_plain)
        return json.dumps(json.loads(lenient, parse_constant=lambda _: None))


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    return value.isoformat() if hasattr(value, "isoformat") else list(value)
