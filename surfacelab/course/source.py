"""Show a solution as a student would write it: whole, and without type annotations."""

import ast
import dis
import inspect
import re
from collections.abc import Callable, Iterator
from itertools import accumulate
from textwrap import dedent
from types import CodeType
from typing import Any

# The first cell of every lesson has these.
_GIVEN = {"import numpy as np", "import surfacelab as sl"}


def shown_source(function: Callable[..., Any]) -> str:
    """Return a function's source, after the imports, constants and helpers that it needs."""
    try:
        own = _without_annotations(dedent(inspect.getsource(function)))
        module = inspect.findsource(inspect.unwrap(function))[0]
        offered = [(names, text) for names, text in _definitions(module) if text != own]
        wanted = global_names(own)
        while True:
            needed = [text for names, text in offered if names & wanted]
            further = set().union(*map(global_names, needed)) - wanted
            if not further:
                break
            wanted |= further
    except (OSError, TypeError, SyntaxError):
        return "The source of the solution is not available."
    imports = [text for text in needed if text.startswith(("import ", "from "))]
    blocks = ["".join(imports), *(text for text in needed if text not in imports), own]
    return "\n\n".join(filter(None, blocks))


def _definitions(lines: list[str]) -> Iterator[tuple[set[str], str]]:
    """Yield the statements of a module, each with the names that it binds."""
    for node in ast.parse("".join(lines)).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in list(node.names):
                node.names = [alias]
                if (text := ast.unparse(node)) not in _GIVEN:
                    yield {alias.asname or alias.name.partition(".")[0]}, text + "\n"
            continue
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names = {node.name}
            first = min(part.lineno for part in (node, *node.decorator_list))
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names = {n.id for t in targets for n in ast.walk(t) if isinstance(n, ast.Name)}
            first = node.lineno
        else:
            continue
        yield names, _without_annotations("".join(lines[first - 1 : node.end_lineno]))


def global_names(source: str | CodeType) -> set[str]:
    """Return the global names that some code reads."""
    code = compile(source, "<solution>", "exec") if isinstance(source, str) else source
    steps = dis.get_instructions(code)
    names = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    return names.union(*(global_names(c) for c in code.co_consts if isinstance(c, CodeType)))


def _without_annotations(source: str) -> str:
    """Cut the annotations out of the text itself, as unparsing it would lose the comments."""
    text = source.encode()  # the parser counts columns in bytes
    lines = [0, *accumulate(map(len, text.splitlines(keepends=True)))]

    def start(node: Any) -> int:
        return lines[node.lineno - 1] + node.col_offset

    def end(node: Any) -> int:
        return lines[node.end_lineno - 1] + node.end_col_offset

    def past(mark: bytes, position: int) -> int:
        return next(m.end() for m in re.compile(rb"#.*|.").finditer(text, position) if m[0] == mark)

    edits = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef):
            parts = [*ast.walk(node.args), node.returns]
            last = max((end(p) for p in parts if hasattr(p, "lineno")), default=start(node))
            for part in parts:
                if isinstance(part, ast.arg):
                    part.annotation = None
            head = f"def {node.name}({ast.unparse(node.args)}):"
            edits.append((start(node), past(b":", last), head))
        # A class keeps those of its fields, which a dataclass cannot do without.
        blocks = [] if isinstance(node, ast.ClassDef) else [v for _, v in ast.iter_fields(node)]
        for block in (b for b in blocks if isinstance(b, list)):
            for line in (s for s in block if isinstance(s, ast.AnnAssign)):
                if line.value:
                    edits.append((end(line.target), past(b"=", end(line.annotation)), " ="))
                elif all(isinstance(s, ast.AnnAssign) and not s.value for s in block):
                    edits.append((start(line), end(line), "pass"))
                else:
                    edits.append((lines[line.lineno - 1], lines[line.end_lineno or 0], ""))
    for first, last, new in sorted(edits, reverse=True):
        text = text[:first] + new.encode() + text[last:]
    return text.decode()
