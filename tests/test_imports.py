"""Each part of the package, and each library behind it, is loaded only when it is used."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import surfacelab as sl

PACKAGE = Path(sl.__file__).parent
NO_THREADS = """
import threading
def refuse(self):
    raise RuntimeError("can't start new thread")
threading.Thread.start = refuse
"""


def loaded_by(work):
    """Return the modules that a new Python holds after some work."""
    code = f"import sys, surfacelab as sl\n{work}\nprint(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", code], text=True).split())


def test_the_import_itself_loads_no_part():
    loaded = loaded_by("")
    assert {name for name in loaded if name.startswith("surfacelab")} == {"surfacelab"}
    assert not {"numpy", "scipy"} & loaded


def test_vars_holds_every_public_name_before_it_has_been_used():
    work = "assert set(sl.__all__) <= set(vars(sl)); eval('Kriging()', vars(sl).copy())"
    assert "surfacelab.schemes.kriging.scheme" in loaded_by(work)


def test_a_fit_to_arrays_loads_no_reader_no_studies_and_no_pictures():
    loaded = loaded_by("sl.interpolate([(0, 0), (1, 0), (0, 1), (1, 1)], [0, 1, 2, 4]).grid()")
    ours = {"io.read", "io.write", "studies", "datasets", "validation", "figures"}
    assert not {f"surfacelab.{name}" for name in ours} & loaded
    assert not {"scipy.optimize", "scipy.interpolate", "scipy.stats", "tqdm"} & loaded


def test_the_default_method_on_even_data_loads_no_graphs_and_no_kriging_equations():
    loaded = loaded_by("p = sl.datasets.random_points(1000); sl.interpolate(p, p[:, 0]).grid()")
    assert "surfacelab.schemes.splines.gaps" in loaded
    assert not {"scipy.sparse.csgraph", "surfacelab.schemes.kriging.system"} & loaded


def test_the_mathematics_loads_no_plotly_and_no_widgets():
    loaded = loaded_by("sl.interpolate(sl.datasets.terrain(300)).grid()")
    assert not {"plotly", "ipywidgets", "anywidget", "IPython", "openpyxl", "PIL"} & loaded


def test_a_diagram_needs_neither_ipython_nor_pillow():
    assert not {"IPython", "PIL"} & loaded_by("sl.diagrams.three_areas().svg")


@pytest.mark.slow
def test_figures_and_labs_are_made_without_pillow():
    surface = "sl.interpolate(sl.datasets.terrain(100))"
    work = f"sys.modules['PIL'] = None; {surface}.plot(); sl.labs.weights()"
    assert "surfacelab.figures.fitted" in loaded_by(work)


@pytest.mark.slow
def test_no_lab_loads_plotlys_classes():
    """The book would have to fetch them, on a first visit."""
    loaded = loaded_by("[getattr(sl.labs, name)() for name in sl.labs.__all__]")
    assert not {"plotly.graph_objs", "plotly.io", "narwhals"} & loaded


@pytest.mark.slow
def test_work_that_would_use_threads_is_done_where_there_are_none(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")  # with one, none would be asked for
    work = """
from surfacelab.progress import working
from surfacelab.threads import in_threads
assert in_threads(abs, range(-40, 0)) == list(range(40, 0, -1))
sys.stderr.isatty = lambda: True
points = sl.datasets.random_points(3000)
with working("fitting"):
    assert abs(sl.interpolate(points, points[:, 0])((0.3, 0.6)) - 0.3) < 1e-9
"""
    assert "tqdm" in loaded_by(NO_THREADS + work)


def test_the_names_that_type_checkers_see_are_those_that_exist():
    stub = ast.parse((PACKAGE / "__init__.pyi").read_text("utf-8"))
    (listed,) = [node.value for node in stub.body if isinstance(node, ast.Assign)]
    assert sorted(ast.literal_eval(listed)) == sorted(sl.__all__) == dir(sl)
    assert all(getattr(sl, name) for name in sl.__all__)
    with pytest.raises(AttributeError, match="interpolat"):
        _ = sl.interpolat


def test_only_one_package_imports_what_a_browser_lacks():
    ways = r'^ *from |^ *import |import_module\(f?"|load_optional\("'
    importing = re.compile(rf"({ways})(scipy|skimage|threadpoolctl)\b", re.MULTILINE)
    users = {
        path.relative_to(PACKAGE).parts[0]
        for path in PACKAGE.rglob("*.py")
        if importing.search(path.read_text("utf-8"))
    }
    assert users == {"compiled"}


def test_the_grid_command_loads_neither_the_course_nor_the_comparison(tmp_path):
    (tmp_path / "in.txt").write_text("0 0 1.5\n1 0 2.5\n0 1 3.5\n1 1 5.5\n")
    words = ["grid", str(tmp_path / "in.txt"), "-o", str(tmp_path / "out.nc")]
    loaded = loaded_by(f"from surfacelab.cli import main; assert main({words!r}) == 0")
    assert not {"surfacelab.course", "surfacelab.validation", "scipy.sparse.csgraph"} & loaded
