"""Run one cell of a notebook, after just those earlier statements that it needs.

Each run has a namespace of its own. So the result does not depend on where the reader has been on
the page, and an answer that spoils a variable spoils nothing else.
"""

import ast
import linecache
import re
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from io import StringIO
from typing import Any

from .needs import needed

# What IPython makes of a %magic or a !command.
_MAGIC = re.compile(r"get_ipython\(\)\.(run_\w+_magic|system|getoutput)\(")
_MOST_CELLS_KEPT = 256


@dataclass(frozen=True)
class Cell:
    """A code cell, its place in the notebook, and whether it is there to show something."""

    place: int
    source: str
    shows: bool

    @property
    def file(self) -> str:
        """The name by which tracebacks and `inspect` find its lines."""
        return f"<cell {self.place + 1}>"

    @cached_property
    def statements(self) -> list[ast.stmt]:
        """Its Python without the magics, or nothing if it has a syntax error."""
        with suppress(SyntaxError):
            return [s for s in _parsed(self.source, self.file) if not self._is_magic(s)]
        return []

    @property
    def last_expression(self) -> ast.Expr | None:
        """The statement whose value a notebook would show."""
        last = self.statements[-1] if self.statements else None
        return last if isinstance(last, ast.Expr) else None

    def _is_magic(self, statement: ast.stmt) -> bool:
        return "get_ipython" in self.source and bool(_MAGIC.search(ast.unparse(statement)))


@lru_cache(_MOST_CELLS_KEPT)
def _parsed(source: str, file: str) -> list[ast.stmt]:
    """Give the same statements each time, so that `needed` need not study them again."""
    return ast.parse(source, file).body


def statements_for(cells: Sequence[Cell], whole: bool = False) -> list[ast.stmt]:
    """List the statements of the last cell, after the earlier ones that it needs.

    With `whole` it needs them all, as when it reads a file that one of them wrote.
    """
    *earlier, last = cells
    statements = [statement for cell in cells for statement in cell.statements]
    shown = {cell.last_expression for cell in earlier if cell.shows} - {None}
    chosen = set(statements) - shown if whole else needed(statements, last.statements, shown)
    return [statement for statement in statements if statement in chosen]


def evaluate(cells: Sequence[Cell], whole: bool = False) -> tuple[Any, dict[str, Any]]:
    """Run the last cell, and return what it would show and the variables that it leaves."""
    *earlier, last = cells
    for cell in cells:
        linecache.cache[cell.file] = (0, None, cell.source.splitlines(keepends=True), cell.file)
    _parsed(last.source, last.file)  # for its SyntaxError
    chosen = set(statements_for(cells, whole))
    namespace: dict[str, Any] = {"__name__": "__main__"}
    failures: list[Exception] = []
    for cell in earlier:
        for statement in filter(chosen.__contains__, cell.statements):
            try:
                with redirect_stdout(StringIO()):
                    _run(statement, cell, namespace)
            except Exception as error:  # the last cell may well do without it
                failures.append(error)
    value = None
    try:
        for statement in last.statements:
            value = _run(statement, last, namespace)
    except NameError as error:
        raise (failures[0] if failures else error) from None
    return value, namespace


def _run(statement: ast.stmt, cell: Cell, namespace: dict[str, Any]) -> Any:
    if isinstance(statement, ast.Expr):
        return eval(compile(ast.Expression(statement.value), cell.file, "eval"), namespace)
    return exec(compile(ast.Module([statement], []), cell.file, "exec"), namespace)
