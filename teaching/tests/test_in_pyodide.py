"""The library, with stand-ins for SciPy, shows in Pyodide what it shows in a kernel."""

import gzip
import html
import json
import re
import subprocess
import zipfile
from pathlib import Path

import nbformat
import numpy as np
import openpyxl
import pytest
import shapely
from numpy.testing import assert_allclose
from pyogrio.raw import write

import surfacelab as sl
from surfacelab.course.exercises import all_exercises
from teaching.tests import observing
from tools.book.downloads import node_command
from tools.book.running import code_cells

ROOT = Path(__file__).parents[2]
PATIENCE = 1200  # s
DRIVER = """
import Delaunator from "delaunator";
import { loadPyodide } from "pyodide";

const [root, folder] = process.argv.slice(1);
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/repository", root);
pyodide.mountNodeFS("/folder", folder);
pyodide.globals.set("Delaunator", Delaunator);
try {
  pyodide.runPython(`
    import sys
    sys.dont_write_bytecode = True
    sys.path += ["/repository", "/folder/packages"]
    from tools.book.browser import shell, stand_ins
    shell.install()
    stand_ins.install(Delaunator)
    from teaching.tests import observing
    observing.in_pyodide("/folder")
  `);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
"""
SMALL = ["survey.csv", "in_degrees.txt", "holes.xlsx"]
LARGE = ["tracks.csv", "with_a_stray.csv", "space.csv"]
REFUSED = [
    *("many_rows.csv", "many_in_space.csv", "heavy.csv", "heavy.csv.gz"),
    *("grid.tif", "grid.nc", "points.gpkg", "points.parquet"),
    *("a GeoTIFF to download", "a CRS", "a fine grid"),
]


def measured(points):
    """Return rows of places and smooth values. None is zero, where rounding would show."""
    unit = (points - points.min(axis=0)) / np.ptp(points, axis=0)
    return np.column_stack([points, 1 + np.sin(3 * unit).sum(axis=1)])


def save(path, points, header="x,y,depth", delimiter=","):
    np.savetxt(path, measured(points), "%.10g", delimiter, header=header, comments="")


def write_small_tables(folder):
    plane = sl.datasets.random_points(70)
    save(folder / "survey.csv", 900 * plane + [5e5, 6e6])
    save(folder / "in_degrees.txt", 8 * plane + [10, 55], "lon lat depth", " ")
    holes = np.column_stack([90 * plane[:12].repeat(5, axis=0), np.tile(20 * np.arange(5), 12)])
    book = openpyxl.Workbook()
    for row in [["x", "y", "z", "grade"], *measured(holes).tolist()]:
        book.active.append(row)
    book.save(folder / "holes.xlsx")


def write_large_tables(folder):
    along, across = np.meshgrid(np.linspace(0, 1, 500), np.linspace(0, 1, 10))
    save(folder / "tracks.csv", np.column_stack([along.ravel(), across.ravel()]))
    # A far site calls for so many blocks that their numbers need more than 32 bits.
    save(folder / "with_a_stray.csv", np.vstack([sl.datasets.random_points(300), (1e5, 1e5)]))
    save(folder / "space.csv", sl.datasets.random_points(1000, dimension=3), "x,y,z,heat")


def write_refused_files(folder):
    save(folder / "many_rows.csv", sl.datasets.random_points(5001))
    save(folder / "many_in_space.csv", sl.datasets.random_points(2001, dimension=3), "x,y,z,heat")
    heavy = b"1,2,3\n" * 10**6
    (folder / "heavy.csv").write_bytes(heavy)
    (folder / "heavy.csv.gz").write_bytes(gzip.compress(heavy))
    (folder / "points.parquet").write_bytes(b"PAR1" + bytes(100) + b"PAR1")
    points = sl.datasets.random_points(30)
    grid = sl.interpolate(points, points[:, 0]).grid(10)
    grid.save(folder / "grid.tif", crs="EPSG:32633")
    grid.save(folder / "grid.nc")
    places = shapely.to_wkb(shapely.points(points))
    kind = {"geometry_type": "Point", "crs": "EPSG:32633"}
    write(folder / "points.gpkg", places, [points[:, 0]], ["depth"], **kind)


def write_lessons(path):
    """List each cell that opens `explore` on a lesson's own data, with the cells before it."""
    lessons = {}
    for lesson in sorted(ROOT.glob("notebooks/[0-9]*.ipynb")):
        cells = code_cells(nbformat.read(lesson, 4).cells)
        for count, cell in enumerate(cells, 1):
            if "sl.explore(" in cell.source:
                fields = [(each.place, each.source, each.shows) for each in cells[:count]]
                lessons[f"{lesson.stem}, cell {cell.place}"] = fields
    path.write_text(json.dumps(lessons), "utf-8")


@pytest.fixture(scope="module")
def both(tmp_path_factory, packages):
    """What is seen in Pyodide, and what is seen natively meanwhile."""
    folder = tmp_path_factory.mktemp("pyodide")
    for wheel in packages.wheels.glob("*.whl"):
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(folder / "packages")
    writers = {
        "small": write_small_tables,
        "large": write_large_tables,
        "refused": write_refused_files,
    }
    for name, write_files in writers.items():
        (folder / name).mkdir()
        write_files(folder / name)
    write_lessons(folder / "lessons.json")

    command = node_command(DRIVER, ROOT, folder)
    with subprocess.Popen(command, cwd=packages.modules.parent) as node:
        try:
            native = observing.in_both(folder)
            assert node.wait(PATIENCE) == 0
        finally:
            node.kill()
    return json.loads((folder / "seen.json").read_text("utf-8")), native


def assert_same(steps, native_steps):
    assert steps.keys() == native_steps.keys()
    for step, shown in steps.items():
        assert shown["error"] is None, step
        assert shown == native_steps[step], step


@pytest.mark.parametrize("name", sl.labs.__all__)
def test_a_lab_reads_the_same_at_every_preset_tab_and_option(both, name):
    assert_same(*(seen["labs"][name] for seen in both))


def test_the_lessons_can_explore_their_own_data(both):
    assert len(both[0]["lessons"]) >= 2
    assert_same(*(seen["lessons"] for seen in both))


@pytest.mark.parametrize("name", SMALL + LARGE)
def test_a_readers_file_gives_the_same_surfaces_ranking_and_downloads(both, name):
    assert_same(*(seen["files"][name] for seen in both))


def test_every_named_method_gives_the_same_value_and_gradient(both):
    seen, native = (each["methods"] for each in both)
    for name, expected in native.items():
        assert_allclose(seen[name], expected, rtol=1e-7, atol=1e-9, err_msg=name)


def test_every_diagram_can_be_dragged_and_what_it_marks_stays_true(both):
    seen = both[0]["diagrams"]
    draggable = [name for name in observing.DIAGRAMS if getattr(sl.diagrams, name)()._page.free]
    assert seen == {name: {"moved": True, "false": []} for name in draggable}


def test_every_solution_passes_and_every_mistake_gets_its_diagnosis(both):
    assert both[0]["exercises"] == {number: [] for number in all_exercises()}


@pytest.mark.parametrize("case", REFUSED)
def test_what_needs_more_is_left_to_the_notebook_in_one_sentence(both, case):
    (said,) = re.findall(r">([^<]+)</div>", both[0]["refusals"][case])
    said = html.unescape(said).removeprefix("Nothing can be downloaded. ")
    assert said.endswith("use the notebook instead.")
    assert not re.search(r"pip|server|Error|\. ", said)
