"""A sequence of surfaces or of grids, in which each is also found by the name of its value."""

from collections.abc import Iterator
from numbers import Integral
from typing import Any, Generic, Protocol, TypeVar

from surfacelab.errors import DataError

_MOST_LISTED = 6  # names


class _Named(Protocol):
    @property
    def names(self) -> tuple[str, ...]: ...


Member = TypeVar("Member", bound=_Named)


class _NoSuchValue(DataError, KeyError):
    """A name that no member has."""

    __str__ = ValueError.__str__  # KeyError's would put the sentence in quotes


class ByName(Generic[Member]):
    """What `Surfaces` and `Grids` have in common."""

    def __init__(self, members: tuple[Member, ...]) -> None:
        self._members = members
        self._value_names = tuple(member.names[-1] for member in members)
        self.names = (*members[0].names[:-1], *self._value_names)

    def __len__(self) -> int:
        return len(self._members)

    def __iter__(self) -> Iterator[Member]:
        return iter(self._members)

    def __contains__(self, item: object) -> bool:
        return item in (self._value_names if isinstance(item, str) else self._members)

    def __getitem__(self, key: Any) -> Any:
        """Return the member with some name or position, or for a slice a tuple of them."""
        if isinstance(key, Integral | slice):
            return self._members[key]
        if not isinstance(key, str) or key not in self._value_names:
            raise _NoSuchValue(
                f"There is no value {key!r}",
                remedy=f"choose from {self._listed()}, by name or by position from 0",
            )
        return self._members[self._value_names.index(key)]

    def _listed(self) -> str:
        names = self._value_names
        if len(names) > _MOST_LISTED:
            return f"{len(names):,} values ({names[0]}, …, {names[-1]})"
        return ", ".join(names)
