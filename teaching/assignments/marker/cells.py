"""Put the lecturer's cells back into a student's notebook, whatever was done to them."""

from copy import deepcopy
from itertools import pairwise
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.preprocessors import NbGraderPreprocessor
from nbgrader.utils import is_grade, is_solution

# What nbgrader hands from one step to the next. `Marker` adds "source", the path of the
# lecturer's notebook, and "notes", a list of what the lecturer should be told.
Resources = dict[str, Any]


def name_of(cell: NotebookNode) -> str | None:
    """Return the name by which nbgrader knows a cell, if it has one."""
    return cell.metadata.get("nbgrader", {}).get("grade_id")


def is_test(cell: NotebookNode) -> bool:
    """Tell whether a cell gives marks by being run. A written answer has marks too."""
    return is_grade(cell) and not is_solution(cell)


def named_cells(path: Path) -> dict[str, NotebookNode]:
    """Return the answers, tests and locked cells of the lecturer's notebook, in their order."""
    return {name: cell for cell in nbformat.read(path, 4).cells if (name := name_of(cell))}


class RestoreCells(NbGraderPreprocessor):
    """Leave the student their answers and their own cells, and take all else from the source.

    By itself nbgrader restores only a cell's text. It obeys a tag that says to skip a test, gives
    nothing for a test that was deleted or moved up, and stops at a cell that was copied.
    """

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        originals = named_cells(resources["source"])
        # Of several copies, the last is the one that counts.
        handed_in = {name_of(cell): cell for cell in nb.cells}

        cells = []
        for cell in nb.cells:
            name = name_of(cell)
            if name in originals and cell is handed_in[name]:
                cells.append(_restored(originals[name], cell))
            else:
                cell.metadata.pop("nbgrader", None)
                cells.append(cell)
        _insert_missing(cells, originals)
        _lower_early_tests(cells, originals)

        answers = [name for name, cell in originals.items() if is_solution(cell)]
        if lost := [name for name in answers if name not in handed_in]:
            resources["notes"].append(
                f"the notebook has no answer cell for {', '.join(lost)}, so the tests ran on "
                "whatever its other cells define; see that it is the right notebook."
            )

        nb.cells, nb.nbformat_minor = cells, nbformat.v4.nbformat_minor
        for number, cell in enumerate(cells):
            cell.id = f"cell-{number}"  # copies share an id, and older editors give none
        return nb, resources


def _restored(original: NotebookNode, handed_in: NotebookNode) -> NotebookNode:
    cell = deepcopy(original)
    if is_solution(original):
        cell.source = handed_in.source
        if original.cell_type == "markdown":
            cell.attachments = handed_in.get("attachments", {})
    return cell


def _insert_missing(cells: list[NotebookNode], originals: dict[str, NotebookNode]) -> None:
    """Put each missing test or locked cell before the named cell that should follow it."""
    place = len(cells)
    for name, original in reversed(originals.items()):
        names = [name_of(cell) for cell in cells]
        if name in names:
            place = names.index(name)
        elif not is_solution(original):
            cells.insert(place, deepcopy(original))


def _lower_early_tests(cells: list[NotebookNode], originals: dict[str, NotebookNode]) -> None:
    """Move a test that would run before its answer, or before the test that it builds on."""
    code = [name for name, cell in originals.items() if cell.cell_type == "code"]
    for previous, name in pairwise(code):
        names = [name_of(cell) for cell in cells]
        if not is_test(originals[name]) or previous not in names:
            continue
        if names.index(name) < names.index(previous):
            test = cells.pop(names.index(name))
            cells.insert(names.index(previous), test)  # just after it, since the pop moved it up
