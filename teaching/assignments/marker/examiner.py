"""Run a test inside the student's kernel, so that its result depends on its own question alone.

In a plain notebook all cells share their names. A hidden test's variable would then replace a
student's helper of the same name, and a student's `sum = 0` would break a hidden test.
"""

import ast
import builtins
import io
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from itertools import takewhile
from typing import Any

from IPython import InteractiveShell

MOST_CHARACTERS = 5000  # that are kept of what one test prints

Names = dict[str, Any]


class Examiner:
    """Holds the tests, the names that they see, and the record of those that ran to their end.

    Parameters
    ----------
    given : list of str
        The code of the locked cells above the first question. It is run before any student's.
    model_answers : dict
        The code that answers each question, in the notebook's order.
    tests : dict
        Each test's question and code.
    """

    def __init__(
        self, given: list[str], model_answers: dict[str, str], tests: dict[str, tuple[str, str]]
    ) -> None:
        self.passed: list[str] = []
        self._model_answers, self._tests = model_answers, tests
        self._shell = InteractiveShell.instance()
        self._shell.ask_exit = lambda: None  # or a stray exit() would stop some later cell
        self._given: Names = {"__name__": "__main__"}
        for code in given:
            self._run(code, self._given)
        self._made: dict[str, Names] = {}  # for each question, the names that its tests have set

    def test(self, name: str) -> Any:
        """Run one test. If an earlier answer was wrong, the model answers stand in for it."""
        __tracebackhide__ = True
        question, code = self._tests[name]
        stand_ins = self._stand_ins(question)
        try:
            with self._standing_in(stand_ins):
                result = self._attempt(code, question)
        except Exception as failure:
            if not stand_ins:
                raise
            # The answer may need something that only the student's earlier function offers.
            try:
                result = self._attempt(code, question)
            except Exception:
                raise failure from None
        self.passed.append(name)
        return result

    def _stand_ins(self, question: str) -> list[str]:
        earlier = list(takewhile(lambda other: other != question, self._model_answers))
        wrong = {tested for name, (tested, _) in self._tests.items() if name not in self.passed}
        if not question or wrong.isdisjoint(earlier):
            return []
        return [self._model_answers[other] for other in earlier]

    def _attempt(self, code: str, question: str) -> Any:
        __tracebackhide__ = True
        notebook, made = self._shell.user_ns, self._made.setdefault(question, {})
        students = {name: notebook[name] for name in notebook.keys() - vars(builtins).keys()}
        before = students | self._given | made
        scope = dict(before)
        try:
            with _printing_little():
                return self._run(code, scope)
        finally:
            for name, value in scope.items():
                if name not in before or value is not before[name]:
                    made[name] = value
                    notebook.setdefault(name, value)  # a later cell may use a test's example

    @contextmanager
    def _standing_in(self, model_answers: list[str]) -> Iterator[None]:
        notebook = self._shell.user_ns
        models = dict(self._given)
        for code in model_answers:
            exec(code, models)  # with no file name, so that no traceback shows the solution
        replaced = models.keys() - self._given.keys()
        own = {name: notebook[name] for name in replaced & notebook.keys()}
        notebook.update({name: models[name] for name in replaced})
        try:
            yield
        finally:
            for name in replaced:
                notebook.pop(name, None)
            notebook.update(own)

    def _run(self, code: str, scope: Names) -> Any:
        """Run code as a cell, and return its last expression: nbgrader reads part marks there."""
        __tracebackhide__ = True
        code = self._shell.transform_cell(code)
        file = self._shell.compile.cache(code, self._shell.execution_count)
        tree = ast.parse(code)
        result = None
        if tree.body and isinstance(tree.body[-1], ast.Expr):
            result = ast.Expression(tree.body.pop().value)
        exec(compile(tree, file, "exec"), scope)
        if result is None:
            return None
        return eval(compile(result, file, "eval"), scope)


class _Beginning(io.StringIO):
    """A stream that keeps only the first of what it is given."""

    def write(self, text: str) -> int:
        super().write(text[: MOST_CHARACTERS - self.tell()])
        return len(text)


@contextmanager
def _printing_little() -> Iterator[None]:
    """Keep a flood of printing from using up the test's time."""
    printed = _Beginning()
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            yield
    finally:
        print(printed.getvalue(), end="")
