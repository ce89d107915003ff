"""Hand the JavaScript modules of this folder to a page, without a server."""

from base64 import b64encode
from functools import cache
from pathlib import Path


@cache
def imported(name: str) -> str:
    """Return a JavaScript expression for a module, to be used within an async function."""
    source = Path(__file__).with_name(name).read_bytes()
    return f'(await import("data:text/javascript;base64,{b64encode(source).decode()}"))'
