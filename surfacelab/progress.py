"""Signs of progress that appear only when work turns out to be long."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from threading import Event, Thread
from typing import TypeVar

T = TypeVar("T")


def tracked(items: Collection[T], what: str, wanted: bool = True) -> Iterable[T]:
    """Iterate, showing a bar after the first two seconds."""
    if not wanted:
        return items
    from tqdm import tqdm  # imported here to keep `import surfacelab` quick

    return tqdm(items, desc=what, delay=2, leave=False)


@contextmanager
def working(what: str) -> Iterator[None]:
    """Show the name of a step and a running clock, after its first two seconds."""
    from tqdm import tqdm

    done = Event()
    with tqdm(desc=what, delay=2, leave=False, bar_format="{desc} {elapsed}", miniters=0) as bar:

        def tick() -> None:
            while not done.wait(1):
                bar.update(0)

        clock = Thread(target=tick, daemon=True)
        clock.start()
        try:
            yield
        finally:
            done.set()
            clock.join()
