"""Run a student's notebook, and give marks only to a test that was seen to finish.

By itself nbgrader passes a test that shows no error, even if it never ran, and fails one that
writes to stderr, even if all that it wrote was a warning.
"""

import logging
import os
from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import Any

import zmq
from jupyter_client.manager import KernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader.preprocessors import Execute
from nbgrader.utils import has_failed, is_solution

from .cells import Resources, is_test, name_of, named_cells

_EXAMINER = "__import__('sys').modules['_examiner'].examiner"  # out of reach of %reset
_START = """
import importlib.util, sys
spec = importlib.util.spec_from_file_location("_examiner", {path!r})
module = sys.modules["_examiner"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(module)
module.examiner = module.Examiner(**{parts!r})
"""
_STOPPED = "This cell stopped Python, or ignored an interrupt. The others were run without it."
_UNFINISHED = "This test did not run to its end."
_CONSOLE_BYTES = 5000  # that are logged, from the end of what a kernel wrote outside its cells


class RunTests(Execute):
    """Run the student's cells as they are, and the tests through the `Examiner`."""

    def preprocess(
        self, nb: NotebookNode, resources: Resources, km: Any = None
    ) -> tuple[NotebookNode, Resources]:
        self._fatal_cells: set[int] = set()
        while True:
            self._current_cell: int | None = None
            try:
                return self._run_once(deepcopy(nb), resources)
            # A full memory kills the kernel, and a bare `except:` in a loop swallows an interrupt.
            except (DeadKernelError, CellTimeoutError) as error:
                if self._current_cell is None:
                    raise
                self._fatal_cells.add(self._current_cell)
                has_died = isinstance(error, DeadKernelError)
                fault = "stopped Python" if has_died else "ran on and could not be interrupted"
                resources["notes"].append(
                    f"cell {self._current_cell + 1} {fault}, and the notebook was marked "
                    "without it; look at that cell."
                )

    def _run_once(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        """Run the notebook in a new kernel, whose console needs --debug unless no cell ran.

        ipykernel now and then prints a traceback as it shuts down, and a student's code can print
        anything there. In the lecturer's log, either would look like a failure of the marking.
        """
        with TemporaryFile() as self._console, TemporaryDirectory() as self._socket_folder:
            try:
                return super().preprocess(nb, resources)
            finally:
                size = self._console.seek(0, os.SEEK_END)
                self._console.seek(max(size - _CONSOLE_BYTES, 0))
                if written := self._console.read().decode(errors="replace"):
                    level = logging.ERROR if self._current_cell is None else logging.DEBUG
                    self.log.log(level, "The kernel wrote:\n%s", written)

    def create_kernel_manager(self) -> KernelManager:
        """Reach the kernel through socket files, where the system has them.

        A port is chosen a second before the kernel binds it. On a busy machine another program
        takes it now and then, and the kernel dies.
        """
        manager = super().create_kernel_manager()
        stem = os.path.join(self._socket_folder, "kernel")
        # Jupyter adds a number to the stem for each channel, and a socket's path has a limit.
        if os.name == "posix" and len(os.fsencode(f"{stem}-5")) <= zmq.IPC_PATH_MAX_LEN:
            manager.transport = "ipc"
            manager.ip = stem
        return manager

    def start_new_kernel(self, **kwargs: Any) -> None:
        super().start_new_kernel(stdout=self._console, stderr=self._console, **kwargs)

    def preprocess_cell(
        self, cell: NotebookNode, resources: Resources, index: int
    ) -> tuple[NotebookNode, Resources]:
        if index == 0:
            self._start_examiner(resources["source"])
        if index in self._fatal_cells:
            cell.outputs = [_error(_STOPPED)]
        elif cell.cell_type == "code":
            self._current_cell = index
            if is_test(cell):
                self._run_test(cell, index)
            else:
                super().preprocess_cell(cell, resources, index)
        return cell, resources

    def _start_examiner(self, source: Path) -> None:
        examiner = Path(__file__).with_name("examiner.py")
        code = _START.format(path=str(examiner), parts=_parts(source))
        outcome = self._evaluate(f"exec({code!r}, {{}})")
        if outcome["status"] != "ok":
            raise RuntimeError(
                "The assignment's own first cells fail ({ename}: {evalue}); see that surfacelab "
                "is installed, and that only the notebook was handed in.".format(**outcome)
            )

    def _run_test(self, cell: NotebookNode, index: int) -> None:
        name, shown = name_of(cell), cell.source
        cell.source = f"{_EXAMINER}.test({name!r})"
        super().preprocess_cell(cell, self.resources, index)
        cell.source = shown

        for output in cell.outputs:
            if output.output_type == "stream":
                output.name = "stdout"
        if not has_failed(cell) and not self._has_passed(name):
            cell.outputs.append(_error(_UNFINISHED))
        if has_failed(cell):  # nbgrader would take a result that came before the error as the mark
            cell.outputs = [o for o in cell.outputs if o.output_type != "execute_result"]

    def _has_passed(self, name: str | None) -> bool:
        # `index` raises unless the name is in the list.
        return self._evaluate(f"{_EXAMINER}.passed.index({name!r})")["status"] == "ok"

    def _evaluate(self, expression: str) -> dict[str, Any]:
        """Ask the kernel for a value, by a way that no cell's input or output passes."""
        request = self.kc.execute("", silent=True, user_expressions={"value": expression})
        reply = self.wait_for_reply(request)["content"]
        return reply.get("user_expressions", {}).get("value", reply)


def _parts(source: Path) -> dict[str, Any]:
    """Sort the code of the lecturer's notebook into the arguments of `Examiner`."""
    given, model_answers, tests = [], {}, {}
    question = ""
    for name, cell in named_cells(source).items():
        if cell.cell_type != "code":
            continue
        if is_solution(cell):
            question = name
            model_answers[name] = cell.source
        elif is_test(cell):
            tests[name] = (question, cell.source)
        elif not question:
            given.append(cell.source)
    return {"given": given, "model_answers": model_answers, "tests": tests}


def _error(sentence: str) -> NotebookNode:
    return new_output("error", ename="NotMarked", evalue=sentence, traceback=[sentence])
