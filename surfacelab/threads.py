"""Spend the processor's cores on batches of small systems, and not within each.

OpenBLAS shares even a small matrix among its threads, which spin while they wait. Where other
programs want the same cores, as on a class server, a fit then takes twenty times as long.
"""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from functools import cache
from itertools import repeat
from threading import Lock, Thread
from typing import Any, TypeVar

from surfacelab.compiled import openblas_libraries

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_WORKERS = 4  # more would wait for Python's lock


class _Shared:
    """The setting is the whole process's, so the first call changes it and the last restores it."""

    lock = Lock()
    calls = 0
    before: tuple[int, ...] = ()  # the threads that each library had: the user's own wish


@cache
def _libraries() -> list[Any]:
    """List the copies of OpenBLAS, once only, as the search is slow."""
    return openblas_libraries()


def _set_threads(counts: Iterable[int]) -> None:
    for library, count in zip(_libraries(), counts, strict=False):
        library.set_num_threads(count)
        # threadpoolctl 3.8 ignores every other thread until the one that set it lets go.
        getattr(library, "clear_controlling_thread", lambda: None)()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Keep BLAS to one thread within a block or a function. Calls may nest and overlap."""
    with _Shared.lock:
        if not _Shared.calls:
            _Shared.before = tuple(library.num_threads for library in _libraries())
            _set_threads(repeat(1))
        _Shared.calls += 1
    try:
        yield
    finally:
        with _Shared.lock:
            _Shared.calls -= 1
            if not _Shared.calls:
                _set_threads(_Shared.before)


def _can_start_threads() -> bool:
    """Tell whether this Python has threads. One that runs in a web browser has none."""
    try:
        Thread(daemon=True).start()
    except RuntimeError:
        return False
    return True


def in_threads(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Apply a function to each item, in as many threads as BLAS would have had."""
    items = list(items)
    with one_blas_thread():
        workers = min(*_Shared.before or [1], _MOST_WORKERS, len(items) // 2)
        if workers < 2 or not _can_start_threads():
            return [function(item) for item in items]
        context = copy_context()  # which holds NumPy's error settings
        with ThreadPoolExecutor(workers) as pool:
            return list(pool.map(lambda item: context.copy().run(function, item), items))
