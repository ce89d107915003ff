"""What a student reads after running an exercise's cell."""

import re
from dataclasses import dataclass
from html import escape

_COLORS = {"correct": "#009e73", "wrong": "#d55e00", "open": "#8a8a8a", "faulty": "#e69f00"}
_HEADINGS = {
    "correct": "✓ Correct.",
    "wrong": "✗ Not yet.",
    "open": "○ Not attempted yet.",
    "faulty": "⚠ This exercise has a fault of its own.",
}


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on an answer. In a notebook, the hint and the solution fold out beneath it.

    Attributes
    ----------
    verdict : {"correct", "wrong", "open", "faulty"}
        The last is for a fault of the exercise itself, which kept it from judging the answer.
    message, hint, solution : str

    Examples
    --------
    >>> from surfacelab.course import Exercise
    >>> def double(x):
    ...     return 2 * x
    >>> doubling = Exercise(double, lambda rng: (rng.random(),), "Add it to itself.")
    >>> feedback = doubling.check(lambda x: x * x)
    >>> feedback.verdict, feedback.hint
    ('wrong', 'Add it to itself.')
    >>> bool(doubling.check(lambda x: x + x))
    True
    """

    verdict: str
    message: str
    hint: str
    solution: str

    def __bool__(self) -> bool:
        return self.verdict == "correct"

    def __repr__(self) -> str:
        return f"{_HEADINGS[self.verdict]} {self.message}"

    def _repr_html_(self) -> str:
        message = re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(self.message))
        hint = "" if self else f"<details><summary>Hint</summary>{escape(self.hint)}</details>"
        return (
            f'<div style="border-left:4px solid {_COLORS[self.verdict]};padding:4px 12px">'
            f"<b>{_HEADINGS[self.verdict]}</b> {message}{hint}"
            f"<details><summary>Solution</summary>{self._solution_html()}</details></div>"
        )

    def _solution_html(self) -> str:
        return f"<pre>{escape(self.solution)}</pre>"


class ProseFeedback(Feedback):
    """The verdict on a question, whose solution is a reason and not code."""

    def _solution_html(self) -> str:
        return escape(self.solution)
