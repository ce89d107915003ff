"""A second table in a file is never more rows of the first, and one table is never cut short."""

import numpy as np
import pytest
from scipy.spatial import Delaunay

from tests.io.read.support import FACES, TABLE, assert_holds, heard, lines, saved, survey

OTHER = survey(40, seed=4)


def meshes(table, faces):
    n, m, points = len(table), len(faces), lines(table)
    vtk = "# vtk DataFile Version 3.0\nhill\nASCII\nDATASET POLYDATA\n" + f"POINTS {n} float\n"
    polygons = f"POLYGONS {m} {4 * m}\n" + lines(faces, "3 {} {} {}")
    tecplot = f'TITLE = "hill"\nVARIABLES = "x", "y"\n"z"\nZONE N={n}, E={m}, F=FEPOINT\n' + points
    return {
        "Tecplot": tecplot + lines(faces + 1),
        "Tecplot, quadrilaterals": tecplot + lines(faces + 1, "{0} {1} {2} {2}"),
        "Tecplot, commas": tecplot.replace(points, lines(table, "{}, {}, {}")) + lines(faces + 1),
        "AVS": f"{n} {m} 0 0 0\n"
        + lines(table, "{i} {} {} {}")
        + lines(faces, "{i} 1 tri {} {} {}"),
        "PCD": f"FIELDS x y z\nSIZE 4 4 4\nPOINTS {n}\nDATA ascii\n{points}",
        "OBJ": "# Blender\nmtllib a.mtl\no hill\n"
        + lines(table, "v {} {} {}")
        + lines(table / 100, "vn {} {} {}")
        + lines(table / 100, "vt {} {}")
        + "s off\n"
        + lines(faces + 1, "f {0}/{0} {1}/{1} {2}/{2}"),
        "OBJ, two objects": "".join(
            lines(part, "v {} {} {}") + lines(faces + 1, "f {} {} {}")
            for part in (table[:9], table[9:])
        ),
        "OFF": f"OFF\n# hill\n{n} {m} 0\n{points}" + lines(faces, "3 {} {} {}"),
        "PLY": f"ply\nformat ascii 1.0\ncomment made 1 2 3\nelement vertex {n}\n"
        + "".join(f"property float {axis}\n" for axis in "xyz")
        + f"element face {m}\nproperty list uchar int vertex_indices\nend_header\n{points}"
        + lines(faces, "3 {} {} {}"),
        "VTK": vtk + points + polygons,
        "VTK, three points on a line": vtk + lines(table.reshape(-1, 9), "{} " * 9) + polygons,
        "SMS, faces first": "MESH2D\n"
        + lines(faces + 1, "E3T {i} {} {} {} 1")
        + lines(table, "ND {i} {} {} {}"),
        "Gmsh": f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{n}\n"
        + lines(table, "{i} {} {} {}")
        + f"$EndNodes\n$Elements\n{m}\n"
        + lines(faces + 1, "{i} 2 2 0 1 {} {} {}")
        + "$EndElements\n",
        "ADCIRC": f"bay\n{m} {n}\n"
        + lines(table, "{i} {} {} {}")
        + lines(faces + 1, "{i} 3 {} {} {}"),
        "COMSOL": f"% Nodes: {n}\n% Elements: {m}\n% Coordinates\n{points}% Elements\n"
        + lines(faces + 1),
    }


@pytest.mark.parametrize("name", meshes(TABLE, FACES))
@pytest.mark.parametrize("kind", ["fractions", "whole numbers", "long"])
def test_a_mesh_gives_its_vertices_and_no_warning(tmp_path, name, kind):
    table = {"fractions": TABLE, "whole numbers": np.rint(TABLE), "long": survey(999)}[kind]
    content = meshes(table, Delaunay(table[:, :2]).simplices)[name]
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, table)
    assert (samples.names, said) == (("x", "y", "z"), "")


CSV, MORE = "x,y,depth\n" + lines(TABLE, "{},{},{}"), lines(OTHER, "{},{},{}")
ZONE = "ZONE T=a\n" + lines(TABLE)
TWO_TABLES = {
    "other names": (CSV, "x,y,salt\n" + MORE),
    "names of no axis": (CSV, "time,flow,stage\n" + MORE),
    "a year as a name": (CSV, "x,y,2021\n" + MORE),
    "a title and the same names": (CSV + "\n", "June,,\nx,y,depth\n" + MORE),
    "wider and longer": (CSV + "\n", "a,b,c,d\n" + lines(OTHER, "{},{},{},{i}")),
    "narrower and longer": (CSV, "time,flow\n" + lines(OTHER, "{},{}")),
    "statistics": (CSV + "\n", "low,mid,high\n1,2,3\n"),
    "names in comments": ("# " + CSV, "# x,y,salt\n" + MORE),
    "spaces": (CSV.replace(",", " "), "x y salt\n" + lines(OTHER)),
    "spaces and a blank line": (lines(TABLE) + "\n", "time flow stage\n" + lines(OTHER)),
    "a title after a blank line": (CSV + "\n", "Control points\n" + MORE),
    "narrow faces that nothing declares": (lines(TABLE, "{i} {} {} {}"), lines(FACES)),
    "sections": ("[points]\n" + lines(TABLE), "[control]\n" + lines(OTHER)),
    "other comments": ("# time depth temp\n" + lines(TABLE), "# time gain drift\n" + lines(OTHER)),
    "zones": ("VARIABLES = x y z\n" + ZONE, ZONE),
    "faces that nothing declares": (lines(TABLE), lines(FACES)),
    "faces from 1": (CSV, lines(FACES + 1, "{},{},{}")),
    "faces under a word": (lines(TABLE), "Triangles\n" + lines(FACES + 1, "{} {} {} 0")),
    "Abaqus": (
        "*NODE\n" + lines(TABLE, "{i}, {}, {}, {}"),
        "*ELEMENT, TYPE=S3\n" + lines(FACES + 1, "{i}, {}, {}, {}"),
    ),
    "normals after the count": (
        f"points: {len(TABLE)}\n" + lines(TABLE),
        "normals\n" + lines(OTHER),
    ),
}


@pytest.mark.parametrize("name", TWO_TABLES)
def test_a_second_table_is_left_and_its_line_is_named(tmp_path, name):
    first, second = TWO_TABLES[name]
    samples, said = heard(saved(tmp_path, first + second))
    assert_holds(samples, TABLE)
    assert f"Another table begins on line {first.count(chr(10)) + 1}," in said
    assert "Left out" not in said


def test_a_few_settings_above_the_table_are_not_taken_for_it(tmp_path):
    samples, said = heard(saved(tmp_path, "lat,lon,height\n51.2,4.3,12\n\n" + CSV))
    assert_holds(samples, TABLE)
    assert "from line 4 on" in said


def test_first_rows_that_lack_a_cell_are_no_table_of_their_own(tmp_path):
    content = "x y z t\n" + lines(OTHER[:12]) + lines(TABLE, "{} {} {} 0.5")
    samples, said = heard(saved(tmp_path, content), ["x", "y", "z"])
    assert_holds(samples, TABLE)
    assert "12 rows with too few" in said


def test_no_row_is_lost_below_a_preamble_longer_than_the_sample(tmp_path):
    table, log = survey(2000), "started 12h30 after 5min\n" * 400
    assert_holds(heard(saved(tmp_path, log + lines(table, "{},{},{}")))[0], table)


def test_a_line_of_counts_is_no_point(tmp_path):
    content = f"{len(TABLE)} {len(FACES)} 0\n" + lines(TABLE) + lines(FACES)
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert "line 1 as a count" in said


def test_values_that_a_mesh_keeps_apart_are_pointed_out(tmp_path):
    values = lines(TABLE[:, 2:], "{}")
    vtk = meshes(TABLE, FACES)["VTK"] + "POINT_DATA 24\nSCALARS t float\n" + values
    assert "POINT_DATA" in heard(saved(tmp_path, vtk))[1]
    flat = "% Nodes: 24\n" + lines(TABLE, "{} {}") + "% Faces\n" + lines(FACES) + "% T\n" + values
    assert "Another table begins on line 26" in str(heard(saved(tmp_path, flat))[0])
    block = "VARIABLES = x y z\nZONE I=24, DATAPACKING=BLOCK\n" + lines(TABLE.T.reshape(-1, 3))
    assert "POINT" in str(heard(saved(tmp_path, block))[0])


def interrupted(text, form="{} {} {}", above=""):
    return above + lines(TABLE[:11], form) + text + lines(TABLE[11:], form)


ONE_TABLE = {
    "gnuplot's blank lines": (interrupted("\n\n"), ""),
    "GMT's segments": (interrupted("> -Z11\n", above="> -Z11\n"), ""),
    "Geosoft": (
        interrupted("//Flight 2\nTie  20\n", above="/ XYZ EXPORT\n/ X Y MAG\n/== == ==\nLine 11\n"),
        "",
    ),
    "a comment on the compass": (interrupted("# north of east\n", above="x y z\n"), ""),
    "remarks on later rows": (lines(TABLE[:11]) + lines(TABLE[11:], "{} {} {} soft mud"), ""),
    "a category called v": (lines(TABLE[:11], "v {} {} {}") + lines(TABLE[11:], "h {} {} {}"), ""),
    "a remark of three words": (interrupted("logger was restarted\n", above="x y z\n"), "line 13"),
    "joined files": (interrupted("x y z\n", above="x y z\n"), "line 13"),
    "printed pages": (interrupted("\nLake\nx y z\n", above="Lake\nx y z\n"), "line 16"),
    "a failed reading": (interrupted("ERR,ERR,ERR\n", "{},{},{}"), "line 12"),
    "broken rows": (interrupted("sensor failed again today\n" + "1.5 2.5\n" * 4), "5 rows"),
    "profiles": (interrupted("\nProfile B\n", above="Profile A\n"), "line 14"),
    "a fix in letters": (interrupted("N51.2,E4.3,dry\n", "{},{},{}"), "line 12"),
    "a site with no fix": (interrupted("North pond,,,,east bank\n", "A,{},{},{},mud"), "line 12"),
    "comments on parts": (
        interrupted("\n# south shore points\n", above="# north shore points\n"),
        "",
    ),
    "a stray NUL": (lines(TABLE, "W{i},{},{},{}").replace("W2,", "W2\0,"), ""),
    "slashes in labels": (lines(TABLE[:9], "/ {} {} {}") + lines(TABLE[9:], "/a/{i} {} {} {}"), ""),
    "a footer": (CSV + "\nchecked,by,Ann\n", "line 27"),
}


@pytest.mark.parametrize("name", ONE_TABLE)
def test_an_interruption_does_not_end_a_table(tmp_path, name):
    content, warning = ONE_TABLE[name]
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert warning in said and "Another" not in said if warning else not said


@pytest.mark.parametrize("seed", range(10))
def test_points_in_whole_numbers_are_not_faces(tmp_path, seed):
    whole = np.random.default_rng(seed).integers(0, 60, (40, 3))
    for table in (np.r_[TABLE, whole], whole % 20):
        rows = [[f"{value:g}" for value in row] for row in table]
        samples, said = heard(saved(tmp_path, "Survey 24\nx y z\n" + lines(rows)))
        assert_holds(samples, table)
        assert not said
