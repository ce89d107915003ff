"""Find the lecturer's own modules and data that a page needs, and publish no more than those."""

import ast
import keyword
import os
import re
import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import decode_source, source_from_cache
from pathlib import Path
from typing import Any

import surfacelab
from tools.book.browser.needs import needed

_NOT_THE_LECTURERS = [
    Path(place).resolve()
    for place in (sys.prefix, sys.base_prefix, *surfacelab.__path__, Path(__file__).parents[1])
]
_DEFINITIONS = ast.FunctionDef | ast.ClassDef | ast.Assign | ast.AnnAssign
_WORD = re.compile(r"\w+")
_watchers: list[set[Path]] = []


@contextmanager
def files_read() -> Iterator[set[Path]]:
    """Collect the path of each file that is read or imported within a block."""
    _watch_opening()
    _watchers.append(paths := set())
    try:
        yield paths
    finally:
        _watchers.pop()


@cache  # as Python cannot take a hook away again
def _watch_opening() -> None:
    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or not _watchers:
            return
        file, _, flags = arguments
        if not isinstance(file, int) and not flags & os.O_WRONLY:
            _watchers[-1].add(Path(os.fsdecode(file)).absolute())

    sys.addaudithook(note)


def files_named(statements: Iterable[ast.stmt]) -> set[Path]:
    """List the files that strings name. A lab may read one only when its menu is turned to it."""
    nodes = (node for statement in statements for node in ast.walk(statement))
    texts = (n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str))
    return {Path(text).absolute() for text in texts if os.path.isfile(text)}


def originals(paths: Iterable[Path], copy: Path, folder: Path) -> set[Path]:
    """Keep those of the paths that are files of the course. A notebook's `folder` ran as `copy`."""
    found = set()
    for path in paths:
        with suppress(ValueError):
            path = Path(source_from_cache(path))
        path = path.resolve()
        if path.is_relative_to(copy):
            path = folder / path.relative_to(copy)
        elif any(map(path.is_relative_to, _NOT_THE_LECTURERS)):
            continue
        if path.is_relative_to(folder.parent) and path.is_file():
            found.add(path)
    return {path for path in found if not _is_hidden(path.relative_to(folder.parent))}


def _is_hidden(path: Path) -> bool:
    return any(part.startswith(".") for part in path.parts)


def contents_of(paths: Collection[Path], notebook_code: str) -> dict[Path, bytes]:
    """Read the files. A module loses the definitions that no other code names."""
    modules = {path: decode_source(path.read_bytes()) for path in paths if path.suffix == ".py"}
    contents = {path: path.read_bytes() for path in paths if path not in modules}
    for path, source in modules.items():
        users = [notebook_code, *(text for other, text in modules.items() if other != path)]
        contents[path] = pruned(source, set(_WORD.findall("\n".join(users)))).encode()
    return contents


def pruned(source: str, names: Collection[str]) -> str:
    """Blank the lines of a module that these names do not need. The others keep their numbers."""
    statements = [s for s in ast.parse(source).body if not _is_for_a_script(s)]
    used = ast.Tuple([ast.Name(name, ast.Load()) for name in names if _is_variable(name)])
    use = ast.Expr(used)
    acting = [statement for statement in statements if _may_act(statement)]
    kept = needed([*statements, use], [*acting, use]) - {use}
    numbers = set()
    for statement in kept:
        first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", ())])
        numbers.update(range(first, statement.end_lineno + 1))
    lines = enumerate(source.split("\n"), 1)
    return "\n".join(line if number in numbers else "" for number, line in lines)


def _is_variable(word: str) -> bool:
    return word.isidentifier() and not keyword.iskeyword(word)


def _is_for_a_script(statement: ast.stmt) -> bool:
    """Spot a docstring, and ``if __name__ == "__main__"``."""
    if isinstance(statement, ast.If):
        return ast.unparse(statement.test) == "__name__ == '__main__'" and not statement.orelse
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _may_act(statement: ast.stmt) -> bool:
    """Tell whether a statement may do more than give something a name, as a decorator may."""
    if isinstance(statement, ast.ImportFrom):
        return statement.module == "__future__"
    is_plain = isinstance(statement, _DEFINITIONS | ast.Import)
    return not is_plain or bool(getattr(statement, "decorator_list", None))
