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
    "the same names after a blank line": (CSV + "\n", "x,y,depth\n" + MORE),
    "the same names under a title": (CSV, "June,,\nx,y,depth\n" + MORE),
    "other axes in a comment": ("# " + CSV, "# lon,lat,salt\n" + MORE),
    "a height in both comments": ("# p q depth\n" + lines(TABLE), "# u v depth\n" + lines(OTHER)),
    "other axes between spaces": ("x y z\n" + lines(TABLE), "lon lat salt\n" + lines(OTHER)),
    "a name in common": ("p q r\n" + lines(TABLE), "p q s\n" + lines(OTHER)),
    "names with units": ("x y z\n" + lines(TABLE), "x (m) y (m) salt\n" + lines(OTHER)),
    "narrower, between spaces": (lines(TABLE), "time flow\n" + lines(OTHER, "{} {}")),
    "a title with a year": (lines(TABLE) + "\n", "Control points 2021\n" + lines(OTHER)),
    "a padded title of one word": (CSV + "\n", "Control,,\n" + MORE),
    "a few faces under a word": (lines(TABLE, "{i} {} {} {}"), "Faces\n" + lines(FACES[:4])),
    "a keyword with counts": (CSV + "\n", "CELLS,38\n" + MORE),
    "values after a lattice": ("I=4, J=6\n" + lines(TABLE), "normals\n" + lines(OTHER)),
    "values after the nodes": ("# 24 nodes\n" + lines(TABLE), "normals\n" + lines(OTHER)),
    "whole values after a mesh": ("# 24 nodes\n" + lines(TABLE), "CELL_DATA\n" + lines(FACES)),
    "two wider rows": (CSV, "time,flow,stage,rain\n" + lines(OTHER[:2], "{},{},{},{i}")),
    "an index with no name": (
        ",x,y,z\n" + lines(TABLE, "{i},{},{},{}"),
        ",time,flow,stage\n" + lines(OTHER, "{i},{},{},{}"),
    ),
    "a few faces, and then a word": (
        lines(TABLE, "{i} {} {} {}"),
        lines(FACES[:4]) + "Normals\n" + lines(OTHER, "{i} {} {} {}"),
    ),
    "a title in several cells": (
        lines(TABLE, "A,{},{},{},mud") + "\n",
        "Site:,Harbour,,Month:,June\n" + lines(OTHER, "B,{},{},{},sand"),
    ),
    "far more rows": (CSV, "x,y,salt\n" + lines(survey(200), "{},{},{}")),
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


def test_one_row_of_settings_gives_way_to_a_short_table(tmp_path):
    content = "lat,lon,height\n51.2,4.3,12\n\nx,y,depth\n" + lines(TABLE[:4], "{},{},{}")
    assert_holds(heard(saved(tmp_path, content))[0], TABLE[:4])


@pytest.mark.parametrize(
    "second", ["x y salt\n" + lines(OTHER[:12]), "faces\nx y z\n" + lines(FACES)]
)
def test_a_short_table_stays_unless_far_more_points_follow(tmp_path, second):
    content = "x y z\n" + lines(TABLE[:5]) + second
    assert_holds(heard(saved(tmp_path, content))[0], TABLE[:5])


@pytest.mark.parametrize("settings", [2, 4])
def test_narrower_settings_do_not_set_the_width(tmp_path, settings):
    assert_holds(heard(saved(tmp_path, "0.5 100\n" * settings + lines(TABLE)))[0], TABLE)


def test_remarks_on_the_first_rows_do_not_set_the_width(tmp_path):
    content = "a b c\n" + lines(TABLE[:10], "{} {} {} mud") + lines(TABLE[10:])
    samples, _ = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert samples.names == ("a", "b", "c")


@pytest.mark.parametrize(
    ("above", "first", "rest"),
    [
        ("x y z\n", [24, 0, 0], TABLE),
        ("VARIABLES = x y z\n", [24, 0, 0], TABLE),
        ("", [24.5, 0.5, 7], TABLE),
        ("", [10, 20, 5], TABLE),
        ("", [2, 0, 5], TABLE[:2]),
    ],
)
def test_a_first_point_is_no_line_of_counts(tmp_path, above, first, rest):
    content = above + lines([first]) + lines(rest)
    assert_holds(heard(saved(tmp_path, content))[0], np.r_[[first], rest])


@pytest.mark.parametrize(
    ("above", "last"),
    [
        ("", [(1, 2, 24), (3, 4, 23)]),
        ("", FACES - 1),
        ("# 24 nodes\n", [(50, 60, 7), (70, 80, 9)]),
    ],
)
def test_last_points_in_whole_numbers_must_index_the_others_to_be_faces(tmp_path, above, last):
    content = above + lines(TABLE) + lines(last)
    assert_holds(heard(saved(tmp_path, content))[0], np.r_[TABLE, last])


def test_a_few_declared_faces_are_passed_over(tmp_path):
    for form in ("{} {} {}", "3 {} {} {}"):
        samples, said = heard(
            saved(tmp_path, "# 24 nodes\n" + lines(TABLE) + lines(FACES[:4], form))
        )
        assert_holds(samples, TABLE)
        assert not said


def test_a_count_in_the_preamble_does_not_cut_points_in_whole_numbers(tmp_path):
    whole = np.random.default_rng(0).integers(0, 20, (40, 3))
    assert_holds(heard(saved(tmp_path, "# n=24\n" + lines(whole)))[0], whole)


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
    "a comment that repeats the names": (interrupted("# x y z\n", above="# x y z\n"), ""),
    "a comment with no names above": (interrupted("# x y shifted\n"), ""),
    "a long comment on the axes": (interrupted("# new x y origin here\n", above="x y z\n"), ""),
    "a comment with a time": (interrupted("# time 12 min\n", above="time b c\n"), ""),
    "a long remark": (interrupted("lost x y fix here\n", above="x y z\n"), "line 13"),
    "a remark as a phrase": (interrupted("x and y\n", above="x y z\n"), "line 13"),
    "a remark with one name": (interrupted("z 12:30 13:00\n", above="x y z\n"), "line 13"),
    "gaps and a remark": (interrupted("NA,NA,dry\n", "{},{},{}"), "line 12"),
    "a failed reading after a pause": (interrupted("\nERR ERR ERR\n"), "line 13"),
    "a time after a pause": (interrupted("\n12:30 resumed\n"), "line 13"),
    "a broken row after a pause": (interrupted("\nfix lost near 1.5 2.5\n"), "line 13"),
    "no fix after a pause": (interrupted("\nlost,,dry\n", "{},{},{}"), "line 13"),
    "one broken row under a remark": (interrupted("fix lost\n1.5 2.5\n"), "2 rows"),
    "broken rows in whole numbers": (interrupted("1 2 3 4\n" * 3), "3 rows"),
    "broken rows, then a remark": (interrupted("1.5 2.5\n" * 3 + "resumed\n"), "4 rows"),
    "a second page": (interrupted("\nLake\nsecond page\n", above="Lake\n"), "2 rows"),
    "a dry site after a pause": (interrupted("\nPond,dry,,3.5,mud\n", "A,{},{},{},mud"), "line 13"),
    "a broken row at a declared count": (interrupted("1.5 2.5\n", above="# n=11\n"), "line 13"),
    "subtotals": (interrupted("Total,1,2,3\n", "A,{},{},{}") + "Total,4,5,6\n", "2 rows"),
    "many broken rows": (interrupted("1.5 2.5\n" * 10), "19 and 2 others"),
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


def test_faces_need_not_use_the_last_vertices(tmp_path):
    faces = Delaunay(TABLE[:-1, :2]).simplices
    samples, said = heard(saved(tmp_path, lines(TABLE) + lines(faces)))
    assert_holds(samples, TABLE)
    assert "Another table begins on line 25" in said


@pytest.mark.parametrize(
    ("header", "form", "interruption"),
    [
        ("x,y,z,note\n", "{},{},{},ok", "NA,null,none,signal,lost\n"),
        ("x,y,z\n", "{},{},{}", "# 1,2,3,4\n"),
        ("", "{} {} {}", "sensor was reset\n"),
    ],
)
def test_these_lines_end_no_table_and_are_no_commented_rows(tmp_path, header, form, interruption):
    content = header + lines(TABLE[:9], form) + interruption + lines(TABLE[9:], form)
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert "Another table" not in said and "comment mark" not in said


def test_a_header_with_no_rows_below_it_begins_no_table(tmp_path):
    content = "x,y,z\n" + lines(TABLE, "{},{},{}") + "x,y,salinity\nnot measured\n"
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert "Another table" not in said


def test_a_commented_header_may_end_in_empty_cells(tmp_path):
    content = "x,y,z\n" + lines(TABLE, "{},{},{}") + "# x,y,t,,\n" + lines(OTHER, "{},{},{}")
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert "Another table begins on line 26" in said


def test_a_number_below_the_header_declares_no_rows(tmp_path):
    content = "x y z\n9\n" + lines(TABLE[:9]) + "paused\n" + lines(TABLE[9:])
    assert_holds(heard(saved(tmp_path, content))[0], TABLE)


def test_the_second_table_raises_no_doubt_about_the_first(tmp_path):
    whole = np.rint(TABLE).astype(int)
    second = "x\ty\tt\n" + lines(whole, "{}\t{}\t1,{i:03}")
    content = "x\ty\tz\n" + lines(whole, "{}\t{}\t{}") + second
    assert_holds(heard(saved(tmp_path, content))[0], whole)


def test_rows_with_negative_numbers_are_no_faces(tmp_path):
    table = np.r_[TABLE, FACES]
    table[-1, 0] = -1
    content = f"{len(TABLE)} nodes\n" + lines(table, "{:g} {:g} {:g}")
    assert_holds(heard(saved(tmp_path, content))[0], table)


def test_a_comment_in_a_tagged_mesh_may_hold_numbers(tmp_path):
    content = "# box 0 0 90 50\n" + lines(TABLE, "v {} {} {}") + lines(FACES + 1, "f {} {} {}")
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert not said and "vertices of a mesh" in samples.notes[0]


def test_the_first_table_keeps_its_width_if_a_header_above_names_it(tmp_path):
    first = "x,y,z\n" + lines(TABLE, "{},{},{}")
    content = "x,y,t,u\n" + first + lines(OTHER, "{0},{1},{2},{2}")
    assert_holds(heard(saved(tmp_path, content), [0, 1, 2])[0], TABLE)


def test_a_remark_may_run_over_two_lines_of_a_row(tmp_path):
    content = "x,y,z,note\n" + lines(TABLE, '{},{},{},"two\nlines"')
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert not said


def test_a_later_quoted_cell_does_not_close_a_quote_that_was_left_open(tmp_path):
    content = 'x,y,z,"note\n' + lines(TABLE, '{},{},{},"mud"')
    assert "Line 1 opens a quote" in str(heard(saved(tmp_path, content))[0])
