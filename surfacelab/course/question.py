"""Ask for a prediction or a reason, and explain the option that was chosen."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import ascii_lowercase, whitespace

from surfacelab.course.feedback import Feedback, ProseFeedback
from surfacelab.errors import DataError


@dataclass(frozen=True, repr=False)
class Question:
    """A choice among options (a), (b), (c)… that stand in a lesson's text.

    Parameters
    ----------
    answer : str
        The letter of the right option.
    reasons : dict
        Each letter from "a" on, with why that option is or is not so, as plain text.
    hint : str

    Examples
    --------
    >>> task = Question("b", {"a": "A plane can turn about a line.", "b": "Three fix it."},
    ...                 "Think of a stool.")
    >>> task.check("a")
    ✗ Not yet. A plane can turn about a line.
    >>> task.check("(B)")
    ✓ Correct. Three fix it.
    """

    answer: str
    reasons: Mapping[str, str]
    hint: str

    def __post_init__(self) -> None:
        letters = set(ascii_lowercase[: max(len(self.reasons), 2)])
        if set(self.reasons) != letters or self.answer not in letters:
            raise DataError(
                "The question is incomplete",
                remedy="give reasons under two or more letters from 'a' on, and one of those "
                "letters as its answer",
            )

    def __repr__(self) -> str:
        return f"<Question: (a) to ({max(self.reasons)})>"

    def check(self, answer: object) -> Feedback:
        """Take a letter, and say why that option is or is not so. This never raises."""
        solution = f"({self.answer}) {self.reasons[self.answer]}"
        return ProseFeedback(*self._judge(answer), self.hint, solution)

    def _judge(self, answer: object) -> tuple[str, str]:
        text = answer.strip() if isinstance(answer, str) else None
        if answer is None or answer is ... or text in ("?", "", "..."):
            return "open", "Put in the letter of your choice, in quotes, and run this cell again."
        letter = (text or "").strip(f"().{whitespace}").lower()
        if letter not in self.reasons:
            *first, last = (f'"{option}"' for option in sorted(self.reasons))
            return "wrong", f"Answer with one letter, in quotes: {', '.join(first)} or {last}."
        return "correct" if letter == self.answer else "wrong", self.reasons[letter]
