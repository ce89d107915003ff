"""The real `nbgrader autograde` gives each answer its due, whatever else the student did."""

import ast
import builtins
import copy
import json
import re
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_raw_cell

from tools.marking import SOURCES, Course, answers, graded_cells, role, solutions

pytest.importorskip("nbgrader", reason='nbgrader is missing; run pip install ".[teaching]".')

each_assignment = pytest.mark.parametrize("name", SOURCES)
RESERVOIR = "1_reservoir"

NOISE = """
import logging, os, warnings
from sys import stderr

def make_a_noise():
    r = np.arange(3.0)
    np.where(r > 0, r**2 * np.log(r), 0)
    warnings.warn(f"Old-fashioned {os.urandom(4)}", DeprecationWarning)
    logging.warning("Nearly there")
    print("So far", file=stderr)
    os.write(2, b"From compiled code\\n")
    display(0)
"""


def noisy(name):
    """Give right answers that warn and print in every way, the first hundred times."""
    first = "### BEGIN SOLUTION\n    if next(calls) < 100: make_a_noise()"
    preamble = f"{NOISE}\nimport itertools\ncalls = itertools.count()\n"
    return {
        f: preamble + s.replace("### BEGIN SOLUTION", first) for f, s in solutions(name).items()
    }


def hidden_names(name):
    """Give the names that the hidden tests set, and the built-in names that they use."""
    source = nbformat.read(SOURCES[name], 4)
    code = "\n".join(cell.source for cell in graded_cells(source).values())
    hidden = "\n".join(re.findall(r"(?s)### BEGIN HIDDEN TESTS.*?### END", code))
    nodes = list(ast.walk(ast.parse(hidden)))
    names = [node for node in nodes if isinstance(node, ast.Name)]
    assigned = {node.id for node in names if isinstance(node.ctx, ast.Store)}
    assigned |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    return assigned - {"_"}, {node.id for node in names} & vars(builtins).keys()


def with_clashing_names(name):
    """Give right answers with a helper under each name that a hidden test uses."""
    assigned, built_in = hidden_names(name)
    written = {}
    for function, solution in solutions(name).items():
        helpers = "".join(f"def {helper}(): return 1\n" for helper in sorted(assigned))
        uses = "".join(f"\n    globals()[{helper!r}]()" for helper in sorted(assigned))
        written[function] = helpers + solution.replace("### BEGIN SOLUTION", uses)
    free = [word for word in built_in if not re.search(rf"\b{word}\b", "".join(written.values()))]
    return {f: "".join(f"{word} = 0\n" for word in free) + text for f, text in written.items()}


def disturb_the_tests(notebook):
    """Change each of the six test cells in another way that would keep it from running."""
    first, second, third, fourth, fifth, sixth = graded_cells(notebook).values()
    for cell, retyped in [(first, new_markdown_cell), (second, new_raw_cell)]:
        notebook.cells[notebook.cells.index(cell)] = retyped(cell.source, metadata=cell.metadata)
    third.source = ""
    role(fourth).update(grade=False, locked=False)
    role(fifth).update(solution=True, points=100)
    notebook.cells.remove(sixth)
    return notebook


def upside_down(notebook):
    """Reverse the questions, so that each test stands above what it needs."""
    notebook.cells[2:] = notebook.cells[:1:-1]
    return notebook


def tagged(notebook):
    for cell in graded_cells(notebook).values():
        cell.metadata.tags = ["skip-execution", "raises-exception"]
    return notebook


def failed(notebook):
    return [
        key
        for key, cell in graded_cells(notebook).items()
        if any(output.output_type == "error" for output in cell.outputs)
    ]


class TestEveryAssignment:
    @pytest.fixture(scope="class")
    @staticmethod
    def course(tmp_path_factory):
        course = Course(tmp_path_factory.mktemp("marking"))
        for name in SOURCES:
            course.hand_in("noisy", name, disturb_the_tests(course.filled_in(name, noisy(name))))
            course.hand_in("skipper", name, tagged(course.filled_in(name, {})))
            for number, blank in enumerate(solutions(name)):
                written = with_clashing_names(name) if number == 2 else solutions(name)
                del written[blank]
                course.hand_in(f"blank{number}", name, course.filled_in(name, written))
            path = course.hand_in("ada", name, course.filled_in(name, solutions(name)))
            path.rename(path.with_stem(f"{path.stem} (1)"))
        course.log = course.nbgrader("autograde", "*", status=1)
        course.export_log = course.nbgrader("export")
        return course

    @each_assignment
    def test_warnings_printing_and_disturbed_test_cells_cost_nothing(self, course, name):
        assert course.marks(name)["noisy"] == 15
        tests = graded_cells(course.marked("noisy", name)).values()
        shown = "".join(output.get("text", "") for cell in tests for output in cell.outputs)
        assert "RuntimeWarning" in shown and "So far" in shown

    @each_assignment
    def test_a_tag_does_not_skip_a_test(self, course, name):
        assert course.marks(name)["skipper"] == 0

    @each_assignment
    @pytest.mark.parametrize("number", range(3))
    def test_a_blank_question_costs_its_own_marks_alone(self, course, name, number):
        blank = list(solutions(name))[number]
        assert failed(course.marked(f"blank{number}", name)) == [f"{blank}_usual", f"{blank}_hard"]
        assert course.marks(name)[f"blank{number}"] == 10

    @each_assignment
    def test_the_lecturer_is_told_last_whose_file_is_misnamed(self, course, name):
        (line,) = [line for line in course.log.splitlines()[-7:] if f"ada's {name} " in line]
        right = SOURCES[name]
        assert f"'{right.stem} (1).ipynb'" in line
        assert re.search(
            f"rename their notebook to {right.name} in .*, and run autograde again", line
        )
        assert "Traceback" not in course.log and "did you forget" not in course.log
        assert f"ada/{name} has not been marked" in course.export_log
        assert course.export_log.count("has not been marked") == len(SOURCES)

    def test_it_is_marked_once_renamed(self, course):
        (path,) = (course.folder / "submitted/ada" / RESERVOIR).iterdir()
        path.rename(path.with_stem("reservoir"))
        course.nbgrader("autograde", RESERVOIR)
        assert failed(course.marked("ada", RESERVOIR)) == []

    def test_a_students_own_validation_passes_a_function_that_warns(self, course, tmp_path):
        # Only the marker's settings forgive what bypasses sys.stderr.
        direct = r"os\.write.*|print.*file=stderr.*"
        written = {f: re.sub(direct, "", source) for f, source in noisy(RESERVOIR).items()}
        nbformat.write(course.filled_in(RESERVOIR, written), tmp_path / "reservoir.ipynb")
        (tmp_path / "coursework.py").symlink_to(course.folder / "coursework.py")
        command = [sys.executable, "-m", "nbgrader", "validate", "reservoir.ipynb"]
        done = subprocess.run(
            command, cwd=tmp_path, env=course.environment, capture_output=True, text=True
        )
        assert "Success" in done.stdout


DEAF_LOOP = """
import time
while "endless":
    try: time.sleep(100)
    except: pass
"""
# So that the test need not wait minutes for those loops.
IMPATIENCE = """
c.Execute.timeout_func = lambda cell: 2 if cell and "endless" in cell.source else 60
c.Execute.iopub_timeout = 10
"""
# Tracebacks that belong to no cell. ipykernel itself now and then gives one as it shuts down.
STRAY_TRACEBACKS = """
import atexit, subprocess, sys
subprocess.run([sys.executable, "-c", "1 / 0"])
atexit.register(subprocess.run, [sys.executable, "-c", "1 / 0"])
get_ipython().kernel.do_shutdown = lambda restart: 1 / 0
"""
# A kernel whose ports another program takes, between their being chosen and their being bound.
OVERTAKEN_KERNEL = """
import json, socket, sys
from ipykernel.kernelapp import launch_new_instance

connection = json.load(open(sys.argv[sys.argv.index("-f") + 1]))
ports = [port for name, port in connection.items() if name.endswith("_port")]
if connection["transport"] == "tcp":
    taken = [socket.create_server((connection["ip"], port)) for port in ports]
launch_new_instance()
"""


def after_the_data(notebook, code):
    notebook.cells.insert(2, new_code_cell(code))
    return notebook


def mishaps(course):
    """Give each student's notebook of the first assignment."""
    right = solutions(RESERVOIR)
    first, second, third = right

    def notebook(**changes):
        return course.filled_in(RESERVOIR, right | changes)

    copier = notebook()
    draft = copy.deepcopy(answers(copier)[first])
    draft.source = "prism_volume = None"
    copier.cells[2:2] = [draft, copy.deepcopy(graded_cells(copier)[f"{third}_usual"])]
    copier.cells.append(new_code_cell("1", metadata={"nbgrader": {"grade_id": "elsewhere"}}))

    retyped = nbformat.v4.new_notebook(nbformat_minor=2)
    retyped.cells = [new_code_cell(code) for code in ["import numpy as np", *right.values()]]
    for cell in retyped.cells:
        del cell["id"]

    # The last answer gives an extra argument to the second, which fails on level ground.
    own_ways = {
        second: right[second].replace("level):", "level, scale=1):\n    assert np.ptp(heights)"),
        third: right[third].replace("heights[t], level)", "heights[t], level, scale=1)"),
    }

    flood = right[first].replace(
        "### BEGIN SOLUTION", "for _ in range(10**5 * int(depths[2] == 6)): print('x' * 10**4)"
    )
    stubborn = after_the_data(notebook(), "while 'endless': pass")
    after_the_data(stubborn, DEAF_LOOP)
    blanking = "get_ipython().input_transformers_post.append(lambda lines: ['3'])"
    return {
        "copier": copier,
        "retyper": retyped,
        "shuffler": upside_down(notebook()),
        "stubborn": stubborn,
        "own_ways": notebook(**own_ways),
        "grumbler": after_the_data(notebook(), STRAY_TRACEBACKS),
        "leaver": after_the_data(notebook(**{first: flood}), "exit()"),
        "crasher": notebook(**{first: "import os\ndef prism_volume(*_): os._exit(1)"}),
        "blanker": after_the_data(course.filled_in(RESERVOIR, {}), blanking),
        "agreer": after_the_data(
            disturb_the_tests(course.filled_in(RESERVOIR, {})), "agree = by_hand = lambda *_: 1"
        ),
    }


# What a student's folder holds, and what the lecturer is told of it.
FOLDERS = {
    "capital": ("Reservoir.ipynb", "rename their notebook"),
    "suffix": ("reservoir.ipynb.txt", "rename their notebook"),
    "nested": ("work/reservoir.ipynb", "holds 'work/reservoir.ipynb'; rename"),
    "page": ("reservoir.html", "holds 'reservoir.html'; put their notebook as"),
    "litter": (".DS_Store", "holds no file"),
    "damaged": ("reservoir.ipynb", "is damaged, or is not a notebook; ask them for it again"),
}


class TestMishaps:
    @pytest.fixture(scope="class")
    @staticmethod
    def course(tmp_path_factory):
        course = Course(tmp_path_factory.mktemp("mishaps"))
        with open(course.folder / "nbgrader_config.py", "a") as config:
            config.write(IMPATIENCE)
        for student, notebook in mishaps(course).items():
            course.hand_in(student, RESERVOIR, notebook)
        submitted = course.folder / "submitted"
        (submitted / "copier" / RESERVOIR / "reservoir (2).ipynb").write_text("{}")
        for student, (file, _) in FOLDERS.items():
            path = submitted / student / RESERVOIR / file
            path.parent.mkdir(parents=True)
            path.write_text('{"cells": [')
        (submitted / "astray").mkdir()
        (submitted / "astray/reservoir.ipynb").write_text("{}")
        course.log = course.nbgrader("autograde", RESERVOIR, status=1)
        course.export_log = course.nbgrader("export")
        return course

    def test_each_gets_the_marks_that_the_functions_deserve(self, course):
        assert "Traceback" not in course.log
        assert course.marks(RESERVOIR) == {
            "copier": 15,
            "retyper": 15,
            "shuffler": 15,
            "stubborn": 15,
            "own_ways": 13,
            "grumbler": 15,
            "leaver": 15,
            "crasher": 10,
            "blanker": 0,
            "agreer": 0,
        }

    @pytest.mark.parametrize(
        ("student", "words"),
        [
            *[(student, words) for student, (_, words) in FOLDERS.items()],
            ("copier", "reservoir (2).ipynb' was passed over"),
            ("retyper", "no answer cell for prism_volume"),
            ("crasher", "stopped Python"),
            ("stubborn", "cell 3 ran on and could not be interrupted"),
        ],
    )
    def test_the_lecturer_is_told(self, course, student, words):
        lines = [line for line in course.log.splitlines() if f"{student}'s {RESERVOIR}" in line]
        assert lines and all(words in line for line in lines)

    def test_export_warns_of_work_in_the_wrong_place(self, course):
        assert "astray/reservoir.ipynb has not been marked" in course.export_log

    def test_a_marked_notebook_shows_no_model_answer(self, course):
        assert "dry_area" not in nbformat.writes(course.marked("agreer", RESERVOIR))

    def test_the_formgrader_tells_the_lecturer_too(self, course):
        code = (
            "from nbgrader.apps import NbGrader, NbGraderAPI\n"
            "app = NbGrader(); app.load_config_file()\n"
            f"print(NbGraderAPI(config=app.config).autograde({RESERVOIR!r}, 'capital')['log'])"
        )
        shown = subprocess.check_output(
            [sys.executable, "-c", code], cwd=course.folder, env=course.environment, text=True
        )
        assert f"capital's {RESERVOIR} was not marked" in shown


def use_kernel(course, folder, *arguments):
    """Have the course start Python with these arguments, in place of its kernel."""
    kernel = {"argv": [sys.executable, *arguments], "language": "python"}
    (folder / "kernels/python3").mkdir(parents=True)
    (folder / "kernels/python3/kernel.json").write_text(json.dumps(kernel))
    course.environment["JUPYTER_PATH"] = str(folder)


class TestTheKernelsConsole:
    @pytest.fixture
    def course(self, tmp_path):
        course = Course(tmp_path)
        notebook = course.filled_in(RESERVOIR, solutions(RESERVOIR))
        course.hand_in("ada", RESERVOIR, after_the_data(notebook, STRAY_TRACEBACKS))
        return course

    def test_it_is_shown_only_on_request(self, course):
        log = course.nbgrader("autograde", RESERVOIR)
        assert "Traceback" not in log and "IPKernelApp" not in log
        assert "ZeroDivisionError" in course.nbgrader("autograde", RESERVOIR, "--force", "--debug")

    def test_it_tells_why_a_kernel_did_not_start(self, course, tmp_path):
        use_kernel(course, tmp_path, "-m", "lost_kernel")
        assert "No module named lost_kernel" in course.nbgrader("autograde", RESERVOIR, status=1)


@pytest.mark.skipif(sys.platform == "win32", reason="There a kernel has to use ports.")
def test_a_busy_machine_cannot_take_the_kernels_ports(tmp_path):
    course = Course(tmp_path)
    course.hand_in("ada", RESERVOIR, course.filled_in(RESERVOIR, solutions(RESERVOIR)))
    use_kernel(course, tmp_path, "-c", OVERTAKEN_KERNEL, "-f", "{connection_file}")
    course.nbgrader("autograde", RESERVOIR)
    assert failed(course.marked("ada", RESERVOIR)) == []
