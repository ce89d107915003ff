"""A progress bar that appears only when work turns out to be long."""

from collections.abc import Collection, Iterable
from typing import TypeVar

T = TypeVar("T")


def tracked(items: Collection[T], what: str, wanted: bool = True) -> Iterable[T]:
    """Iterate, showing a bar after the first two seconds."""
    if not wanted:
        return items
    from tqdm import tqdm  # imported here to keep `import surfacelab` quick

    return tqdm(items, desc=what, delay=2, leave=False)
