"""Make a bare Pyodide ready for the library. live/js/worker.js calls this."""

import sys
from collections.abc import Callable, Iterable
from typing import Any

from pyodide.ffi import to_js

from . import comms, shell, stand_ins
from .packages import OnDemand


def start(
    folder: str,
    post: Callable[[str, Any], None],
    on_demand: Iterable[str],
    fetch: Callable[[str], Any],
    delaunator: Any,
) -> Callable[[str, Any], str]:
    """Return the function that answers the page's requests.

    Parameters
    ----------
    folder : str
        Where the lesson lies.
    post : callable
        ``post(json, buffers)`` sends a widget's message to the page.
    on_demand : iterable of str
        The packages whose archives ``fetch(name)`` can bring.
    fetch : callable
    delaunator : JsProxy
        The class.
    """

    def archive_of(name: str) -> bytes | None:
        return archive.to_bytes() if (archive := fetch(name)) else None

    sys.dont_write_bytecode = True  # the files last only as long as the page
    sys.meta_path.append(OnDemand(on_demand, archive_of))
    shell.install()
    stand_ins.install(delaunator)
    comms.connect(lambda text, buffers: post(text, to_js(buffers)))

    from . import kernel

    kernel.enter(folder)
    return lambda text, buffers: kernel.answer(text, [part.to_memoryview() for part in buffers])
