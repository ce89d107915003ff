"""Find the statements of a lesson that its figures need. Most of its time goes on the others."""

import ast
import symtable
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache

_ONLY_SHOW = {"print", "display"}
_MOST_TABLES_KEPT = 2048


def needed(
    statements: Sequence[ast.stmt], wanted: Collection[ast.stmt], shown: Collection[ast.stmt] = ()
) -> set[ast.stmt]:
    """Return the `wanted` statements, and each earlier one that could change what they give.

    Those in `shown` end a cell. Such a call is there for its output, and changes nothing.
    """
    generators = {name for s in statements if _makes_generator(s) for name in _replaced(s)}
    # A call such as sl.interpolate(a) may change `a`, but never the library.
    libraries = {name for s in statements if _imports_library(s) for name in _bound(s)}
    # A function reads its globals when it is called, which may be long after it was made.
    read_later: dict[str, set[str]] = {}
    for statement in statements:
        for name in _bound(statement):
            read_later.setdefault(name, set()).update(_read_by_functions(statement))

    kept, names = set(), set()
    for statement in reversed(statements):
        reads = _closure(_read(statement), read_later)
        changes = _bound(statement) | (reads & generators)
        if statement not in shown:
            changes |= set(_mutated(statement)) - libraries
        if statement in wanted or changes & names or _imports_all(statement):
            kept.add(statement)
            names = (names - _replaced(statement)) | reads
    return kept


@lru_cache(_MOST_TABLES_KEPT)
def _table(statement: ast.stmt) -> symtable.SymbolTable:
    return symtable.symtable(ast.unparse(statement), "lesson", "exec")


def _bound(statement: ast.stmt) -> set[str]:
    symbols = _table(statement).get_symbols()
    return {symbol.get_name() for symbol in symbols if symbol.is_assigned() or symbol.is_imported()}


def _replaced(statement: ast.stmt) -> set[str]:
    """Give the names that lose their earlier value for certain. A loop may never run."""
    if isinstance(statement, ast.Assign):
        names = (node for target in statement.targets for node in ast.walk(target))
        return {n.id for n in names if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    return {statement.name} if isinstance(statement, ast.FunctionDef | ast.ClassDef) else set()


def _read(statement: ast.stmt) -> set[str]:
    names = {s.get_name() for s in _table(statement).get_symbols() if s.is_referenced()}
    updated = (node.target for node in ast.walk(statement) if isinstance(node, ast.AugAssign))
    return names | _read_by_functions(statement) | {_owner(target) for target in updated}


def _read_by_functions(statement: ast.stmt) -> set[str]:
    names, scopes = set(), _table(statement).get_children()
    for scope in scopes:
        names |= {symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global()}
        scopes += scope.get_children()
    return names


def _closure(names: set[str], links: dict[str, set[str]]) -> set[str]:
    more = names.union(*(links.get(name, ()) for name in names))
    return names if more == names else _closure(more, links)


def _mutated(node: ast.AST) -> Iterator[str]:
    """Yield ``a`` for ``a[i] = b``, and both for a call whose result is dropped: ``a.add(b)``."""
    if isinstance(node, ast.FunctionDef):
        return
    if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
        yield _owner(node)
    call = node.value if isinstance(node, ast.Expr) else None
    if isinstance(call, ast.Call) and _owner(call.func) not in _ONLY_SHOW:
        yield from map(_owner, [call.func, *call.args, *(k.value for k in call.keywords)])
    for child in ast.iter_child_nodes(node):
        yield from _mutated(child)


def _owner(node: ast.expr) -> str:
    """Give the name at the head of ``a.b[i].c``."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def _imports_all(statement: ast.stmt) -> bool:
    """Spot ``from a import *``, which may bind any name."""
    return isinstance(statement, ast.ImportFrom) and statement.names[0].name == "*"


def _imports_library(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Import) and statement.names[0].name == "surfacelab"


def _makes_generator(statement: ast.stmt) -> bool:
    """Spot ``rng = default_rng(0)``: each draw from it changes all the later ones."""
    call = getattr(statement, "value", None)
    return isinstance(call, ast.Call) and ast.unparse(call.func).endswith("default_rng")
