"""Act as a lecturer with a copy of the assignments, and as the students who hand work in."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
from nbformat import NotebookNode

COURSE = Path(__file__).parents[1] / "teaching/assignments"
SOURCES = {path.parent.name: path for path in sorted(COURSE.glob("source/*/*.ipynb"))}


def role(cell: NotebookNode) -> NotebookNode:
    return cell.metadata.get("nbgrader", {})


def answers(notebook: NotebookNode) -> dict[str, NotebookNode]:
    return {role(cell)["grade_id"]: cell for cell in notebook.cells if role(cell).get("solution")}


def graded_cells(notebook: NotebookNode) -> dict[str, NotebookNode]:
    return {role(cell)["grade_id"]: cell for cell in notebook.cells if role(cell).get("grade")}


def solutions(name: str) -> dict[str, str]:
    return {key: cell.source for key, cell in answers(nbformat.read(SOURCES[name], 4)).items()}


class Course:
    """A copy of the assignments' folder under `home`, with every assignment released."""

    def __init__(self, home: Path) -> None:
        self.folder = Path(shutil.copytree(COURSE, home / "course"))
        settings = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
        self.environment = os.environ | dict.fromkeys(settings, str(home))
        # nbgrader calls alembic by name, which fails in an environment that was not activated.
        self.environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.nbgrader("generate_assignment", "*")

    def nbgrader(self, *arguments: str, status: int = 0) -> str:
        """Run the real command, and return its log."""
        command = [sys.executable, "-m", "nbgrader", *arguments]
        done = subprocess.run(
            command, cwd=self.folder, env=self.environment, capture_output=True, text=True
        )
        if done.returncode != status:
            raise RuntimeError(f"nbgrader's status was {done.returncode}:\n{done.stderr}")
        return done.stderr

    def filled_in(self, name: str, written: dict[str, str]) -> NotebookNode:
        """Return the released notebook, with some of its answers written."""
        notebook = nbformat.read(self.folder / "release" / name / SOURCES[name].name, 4)
        for function, source in written.items():
            answers(notebook)[function].source = source
        return notebook

    def hand_in(self, student: str, name: str, notebook: NotebookNode) -> Path:
        path = self.folder / "submitted" / student / name / SOURCES[name].name
        path.parent.mkdir(parents=True)
        path.write_text(nbformat.v4.writes(notebook), "utf-8")
        return path

    def marked(self, student: str, name: str) -> NotebookNode:
        return nbformat.read(self.folder / "autograded" / student / name / SOURCES[name].name, 4)

    def marks(self, name: str, column: str = "score") -> dict[str, float]:
        """Read each student's mark from the file that `nbgrader export` wrote."""
        with open(self.folder / "grades.csv") as file:
            rows = [row for row in csv.DictReader(file) if row["assignment"] == name]
        return {row["student_id"]: float(row[column]) for row in rows}
