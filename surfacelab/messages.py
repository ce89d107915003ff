"""What an error, a warning or a note says: a cause and a remedy, kept as data.

Each class here is a `str` that reads as it should in Python, and that remembers its parts. From
the parts, the command line (`cli/messages.py`) writes flags, and `explore`
(`labs/own_data/remedies.py`) names its controls. Neither searches the text, so a user's own words
in it are never mistaken for ours.

An f-string would forget the parts. To build on a message, put it in a `Phrase`.
"""

from collections.abc import Iterable
from typing import Any, Self


class _Text(str):
    def __reduce__(self) -> tuple[Any, ...]:
        """Copy and pickle the text as it is, since `__new__` takes parts."""
        return _with_text, (type(self), str(self)), vars(self)


def _with_text(kind: type[_Text], text: str) -> _Text:
    return str.__new__(kind, text)


class Argument(_Text):
    """A keyword argument that a message names, such as ``rescale=True``, or ``crs=`` alone.

    Parameters
    ----------
    name : str
    value : optional
    code : str, optional
        How the value is written, if not as its `repr`.
    """

    name: str
    value: Any
    code: str

    def __new__(cls, name: str, value: Any = ..., code: str = "") -> Self:
        if value is not ... and not code:
            code = repr(value)
        self = super().__new__(cls, f"{name}={code}")
        self.name = name
        self.value = value
        self.code = code
        return self


class Phrase(_Text):
    """Pieces of text in a row. Each may be plain, an `Argument`, or another phrase."""

    parts: tuple[str, ...]

    def __new__(cls, *parts: str) -> Self:
        self = super().__new__(cls, "".join(parts))
        self.parts = parts
        return self


class Remedy(Phrase):
    """What to do about a cause. It may be made of several alternatives, each a remedy too.

    Parameters
    ----------
    *parts : str
    key : str, optional
        The name by which another interface finds its own wording.
    **details
        Values for that wording.
    """

    key: str
    details: dict[str, Any]

    def __new__(cls, *parts: str, key: str = "", **details: Any) -> Self:
        self = super().__new__(cls, *parts)
        self.key = key
        self.details = details
        return self


class Message(Phrase):
    """One sentence, of the form "Cause; remedy."."""

    cause: str
    remedy: Remedy

    def __new__(cls, cause: str, remedy: str) -> Self:
        if not isinstance(remedy, Remedy):
            remedy = Remedy(remedy)
        self = super().__new__(cls, cause, "; ", remedy, ".")
        self.cause = cause
        self.remedy = remedy
        return self


def joined(separator: str, texts: Iterable[str]) -> Phrase:
    """Join texts as `str.join` does, and keep their parts."""
    parts = [part for text in texts for part in (separator, text)]
    return Phrase(*parts[1:])


def first_message(text: str) -> Message | None:
    """Find the first sentence that has a remedy, in a text that may hold several."""
    if isinstance(text, Message):
        return text
    if isinstance(text, Phrase):
        return next(filter(None, map(first_message, text.parts)), None)
    return None


def remedy_key(text: str) -> str:
    """Return the key of a text's first remedy, or "" if it has none."""
    message = first_message(text)
    return message.remedy.key if message else ""
