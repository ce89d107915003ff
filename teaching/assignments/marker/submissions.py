"""Tell the lecturer whose work could not be marked, and what to do about it."""

from glob import glob
from pathlib import Path

import nbformat
from nbgrader.api import Gradebook
from nbgrader.apps import api, autogradeapp
from nbgrader.converters import Autograde, NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.plugins import CsvExportPlugin
from nbgrader.preprocessors import DeduplicateIds, Execute
from traitlets import List

from .cells import Resources, RestoreCells
from .running import RunTests


def _replacing(steps: List, old: type, new: type) -> List:
    return List([new if step is old else step for step in steps.default()]).tag(config=True)


class Marker(Autograde):
    """`nbgrader autograde`, which marks all that it can, and then lists what needs a person."""

    sanitize_preprocessors = _replacing(
        Autograde.sanitize_preprocessors, DeduplicateIds, RestoreCells
    )
    autograde_preprocessors = _replacing(Autograde.autograde_preprocessors, Execute, RunTests)

    def start(self) -> None:
        self._unmarked: list[str] = []
        self._notes: list[str] = []
        try:
            super().start()
        finally:  # last, where they are not lost in the log
            for sentence in self._notes:
                self.log.warning("%s", sentence)
            for sentence in self._unmarked:
                self.log.error("%s", sentence)
        if self._unmarked:
            raise NbGraderException("\n".join(self._unmarked))

    def init_notebooks(self) -> None:
        course = self.coursedir
        pattern = self._format_source(course.assignment_id, course.student_id)
        folders = [folder for folder in sorted(glob(pattern)) if Path(folder).is_dir()]
        refused = [folder for folder in folders if not self._can_be_marked(Path(folder))]
        if folders and refused == folders:
            self.assignments = {}
            return
        super().init_notebooks()
        for folder in refused:
            self.assignments.pop(folder, None)

    def _can_be_marked(self, folder: Path) -> bool:
        student, assignment = folder.parent.name, folder.name
        expected = [path.name for path in self._source(assignment).glob("*.ipynb")]
        if not expected or student in self.coursedir.student_id_exclude.split(","):
            return True  # nbgrader has its own words for these
        if fault := _fault(folder, expected):
            self._unmarked.append(
                f"{student}'s {assignment} was not marked: {fault}, and run autograde again."
            )
            return False
        for path in sorted(folder.glob("*.ipynb")):
            if path.name not in expected:
                self._notes.append(
                    f"{student}'s {assignment}: '{path}' was passed over; if it is the later "
                    f"version, rename it to {expected[0]}, and run autograde again with --force."
                )
        return True

    def _source(self, assignment: str) -> Path:
        return Path(self.coursedir.format_path(self.coursedir.source_directory, ".", assignment))

    def init_single_notebook_resources(self, notebook_filename: str) -> Resources:
        resources = super().init_single_notebook_resources(notebook_filename)
        source = self._source(resources["nbgrader"]["assignment"]) / Path(notebook_filename).name
        return resources | {"source": source, "notes": []}

    def write_single_notebook(self, output: str, resources: Resources) -> None:
        whose = "{student}'s {assignment}".format(**resources["nbgrader"])
        self._notes += [f"{whose}: {note}" for note in resources["notes"]]
        super().write_single_notebook(output, resources)


def _fault(folder: Path, expected: list[str]) -> str | None:
    """Say what keeps a folder from being marked, and the remedy."""
    files = _visible_files(folder)
    # By the listing, as `exists` ignores letter case on some systems and nbgrader does not.
    present = [path for path in files if path.parent == folder and path.name in expected]
    if not present:
        found = ", ".join(f"'{path.relative_to(folder)}'" for path in files) or "no file"
        if any(".ipynb" in path.name.lower() for path in files):
            return f"it holds {found}; rename their notebook to {expected[0]} in {folder}"
        return f"it holds {found}; put their notebook as {expected[0]} in {folder}"
    for path in present:
        try:
            nbformat.read(path, 4)
        except Exception:  # a damaged file can fail in any layer, from its encoding to its cells
            return f"{path} is damaged, or is not a notebook; ask them for it again"
    return None


def _visible_files(folder: Path) -> list[Path]:
    """List the files under a folder, except those that editors and systems leave behind."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(part.startswith((".", "__")) for part in path.relative_to(folder).parts)
    ]


class Export(CsvExportPlugin):
    """`nbgrader export`, which warns of each 0 that only means "not marked"."""

    def export(self, gradebook: Gradebook) -> None:
        super().export(gradebook)
        course = CourseDirectory(config=self.config)
        submitted = Path(course.root, course.submitted_directory)
        autograded = Path(course.root, course.autograded_directory)
        places = {
            Path(*path.relative_to(submitted).parts[:2]) for path in _visible_files(submitted)
        }
        for place in sorted(places):
            if not (autograded / place).exists():
                self.log.warning(
                    "%s has not been marked, so it counts as 0; see that it lies in "
                    "%s, and run autograde.",
                    submitted / place,
                    Path(course.submitted_directory, "STUDENT", "ASSIGNMENT"),
                )


def install() -> None:
    """Have the command and the Formgrader use `Marker`. No setting of nbgrader's can choose it."""
    autogradeapp.Autograde = api.Autograde = Marker
