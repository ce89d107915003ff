"""Run as much of a notebook as the book needs: its labs and figures, and cells never yet run."""

import ast
import re
import warnings
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from io import StringIO
from pathlib import Path
from typing import Any

from IPython.core.formatters import DisplayFormatter
from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode
from nbformat.v4 import new_output

from surfacelab.course import Feedback
from surfacelab.diagrams import Diagram
from tools.book.browser.cells import Cell
from tools.book.browser.needs import needed
from tools.book.recording import Recording, record
from tools.book.workspace import workspace

# What a stored output holds in place of something that moves.
_STAND_INS = {
    "image/jpeg",
    "application/vnd.jupyter.widget-view+json",
    "application/vnd.plotly.v1+json",
}
HOUSE_LAB = re.compile(r"sl\.labs\.\w+\(\)")


@dataclass
class Run:
    """What some cells gave, by their place in the notebook, and a sentence on each that failed."""

    values: dict[int, Any] = field(default_factory=dict)
    outputs: dict[int, NotebookNode] = field(default_factory=dict)
    printed: dict[int, str] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)


def has_run(cell: NotebookNode) -> bool:
    return bool(cell.outputs) or cell.execution_count is not None


def moves(cell: NotebookNode) -> bool:
    """Tell whether a cell's stored output stands for a lab or a figure. A diagram has its SVG."""
    kinds = {kind for output in cell.outputs for kind in output.get("data", ())}
    return bool(kinds & _STAND_INS) and "image/svg+xml" not in kinds


def run(
    cells: list[NotebookNode],
    labs: dict[str, Recording],
    folder: Path | None = None,
    *,
    whole: bool = False,
) -> Run:
    """Run a notebook. Labs and figures come back as recordings.

    Parameters
    ----------
    cells : list
    labs : dict
        The recordings of calls such as ``sl.labs.slope()``, which the gallery makes a second time.
    folder : Path, optional
        Where the notebook lies. It runs in a copy, or else in an empty folder.
    whole : bool
        Whether to run also the statements that no figure needs.
    """
    code = {cell.place: cell.statements for cell in code_cells(cells)}
    fresh = {i for i in code if not has_run(cells[i])}
    shown = {body[-1]: i for i, body in code.items() if body and isinstance(body[-1], ast.Expr)}
    wanted = {s for s, i in shown.items() if moves(cells[i])} | {s for i in fresh for s in code[i]}
    statements = [statement for body in code.values() for statement in body]
    # `lab.set(power=4)` at the end of a cell is shown, and changes the lab too.
    inert = {statement for statement, i in shown.items() if cells[i].outputs} - wanted
    chosen = set(statements) if whole else needed(statements, wanted, inert)

    result, namespace = Run(), {"__name__": "__main__"}
    with workspace(folder), warnings.catch_warnings(action="ignore"):
        for index, body in code.items():
            try:
                with redirect_stdout(StringIO()) as printed:
                    for statement in filter(chosen.__contains__, body):
                        if statement in shown and statement in wanted:
                            result.values[index] = _value(statement, namespace, labs)
                            # Now, while the files and modules that it may need are there.
                            result.outputs[index] = _output(result.values[index])
                        else:
                            exec(compile(ast.Module([statement], []), "cell", "exec"), namespace)
            except Exception as error:
                if all(output.output_type != "error" for output in cells[index].outputs):
                    result.faults.append(f"cell {index + 1} raised {type(error).__name__}: {error}")
            if index in fresh:
                result.printed[index] = printed.getvalue()
    if result.faults and len(chosen) < len(statements):
        return run(cells, labs, folder, whole=True)  # what was left out may write a file
    return result


def code_cells(cells: list[NotebookNode]) -> list[Cell]:
    """List the code cells as plain Python, since an import often follows ``%autoreload``."""
    return [
        Cell(place, _as_python(cell.source), shows=bool(cell.outputs))
        for place, cell in enumerate(cells)
        if cell.cell_type == "code"
    ]


def _as_python(source: str) -> str:
    try:
        ast.parse(source)
    except SyntaxError:
        return TransformerManager().transform_cell(source)
    return source


def _value(statement: ast.Expr, namespace: dict[str, Any], labs: dict[str, Recording]) -> Any:
    source = ast.unparse(statement)
    if source in labs:
        return labs[source]
    value = eval(source, namespace)
    recording = record(value)
    if recording and HOUSE_LAB.fullmatch(source):
        labs[source] = recording
    return recording or value


def _output(value: Any) -> NotebookNode:
    if isinstance(value, Recording):
        data = {"text/html": value.html()}
    elif isinstance(value, Diagram):
        data = {"image/svg+xml": value.svg}
    elif isinstance(value, Feedback):
        data = {"text/html": value._repr_html_()}
    else:
        data, _ = DisplayFormatter().format(value)
    return new_output("display_data", data)
