"""A matrix is told from a list of points whose first row happens to look like its top."""

import numpy as np
import pandas as pd
import pytest

from surfacelab.io.read.formats.matrix_top import corner_names
from tests.io.read.support import TABLE, assert_holds, heard, lines, saved

BODY = lines(TABLE[:6], "{i},{},{},{}")
FOUR = lines(TABLE[:6], "{i},{0},{1},{2},{0}")

POINTS = {
    "two numbers in a row": "BM,10,20\n" + lines(TABLE[:6], "{i},{},{}"),
    "a first column in no order": "depth,10,20,30\n" + lines(TABLE, "{0},{1},{2},{2}"),
    "years beside numbered sites": "site,2019,2020,2021\n" + BODY,
    "names above": "tag,a,b,c\nBM,10,20,30\n" + BODY,
    "axes and a year above": "tag,x,y,2020\nBM,10,20,30\n" + BODY,
    "axes in a comment above": "# x,y\n0,10,20,30,40\n" + FOUR,
    "declared names": "VARIABLES = n a b c d\n0,10,20,30,40\n" + FOUR,
    "a first number that counts nothing": "-1,10,20,30,40\n" + FOUR,
    "a point numbered 0": "0,10,20,30\n" + BODY,
    "a point numbered 0, in uneven steps": "0,10,25,31,70\n" + FOUR,
    "rows that are much alike": "".join(f"{t},10.{t},20.{t},30.{t},40.{t}\n" for t in range(6)),
    "a first point with no label": "10.5 25.2 31.7\n" + BODY.replace(",", " "),
    "axes in the corner of rows in no order": "lon/lat,25,10,31\n" + BODY,
    "a unit in the corner": "mg/l,25,10,31\n" + BODY,
    "a path in the corner": "data\\site,25,10,31\n" + BODY,
}


@pytest.mark.parametrize("name", POINTS)
def test_points_are_not_read_as_a_matrix(tmp_path, name):
    result, said = heard(saved(tmp_path, POINTS[name]))
    assert "Read a matrix" not in f"{getattr(result, 'notes', result)} {said}"


def matrix(corner, top, delimiter=","):
    """Write three rows at 0, 5 and 10, and return them with the points that they hold."""
    side = [0, 5, 10]
    rows = [[corner, *top], *([y, *(100.5 + x + 3 * y for x in top)] for y in side)]
    text = "".join(delimiter.join(map(str, row)) + "\n" for row in rows)
    return text, np.array([(x, y, 100.5 + x + 3 * y) for y in side for x in top])


@pytest.mark.parametrize(
    ("above", "corner", "top", "delimiter", "names"),
    [
        ("", "", [10, 20, 30], ",", "x,y,z"),
        ("", "", [1, 2, 5, 10, 20], ",", "x,y,z"),
        ("", "", [0, 1, 2, 3, 4], ",", "x,y,z"),
        ("", "lat", [1, 2, 5], ",", "x,lat,z"),
        ("", "depth", [0, 1, 2], ",", "x,depth,z"),
        ("", "mg/l", [10, 20, 30], ",", "x,mg/l,z"),
        ("", "depth\\time", [10, 20, 30], ",", "time,depth,z"),
        ("", "lat/lon", [10, 20], ",", "lon,lat,z"),
        ("", "y / x", [10, 20, 30], " ", "x,y,z"),
        ("Lake,,,\n", "", [10, 20, 30], ",", "x,y,z"),
        ("y,x,,\n", "", [10, 20, 30], ",", "x,y,z"),
        ("Depths of May 2020\n", "", [10, 20, 30], " ", "x,y,z"),
    ],
)
def test_a_matrix_is_read_with_no_doubt(tmp_path, above, corner, top, delimiter, names):
    text, points = matrix(corner, top, delimiter)
    samples, said = heard(saved(tmp_path, above + text))
    assert_holds(samples, points)
    assert (",".join(samples.names), said) == (names, "")


def test_a_matrix_has_the_columns_x_y_and_z(tmp_path):
    text, points = matrix("", [10, 20, 30])
    assert_holds(heard(saved(tmp_path, text), ["y", "x", "z"])[0], points[:, [1, 0, 2]])


def test_a_side_from_zero_is_no_doubt_under_a_true_top(tmp_path):
    samples, said = heard(saved(tmp_path, ",10,20,30\n0,1,2,3\n1,4,5,6\n"))
    assert (samples.values.tolist(), said) == ([1, 2, 3, 4, 5, 6], "")


def test_a_top_named_y_puts_x_down_the_side(tmp_path):
    text, points = matrix("distance\\y", [10, 20, 30])
    assert_holds(heard(saved(tmp_path, text))[0], points[:, [1, 0, 2]])


def test_a_footer_does_not_spoil_a_matrix(tmp_path):
    text, points = matrix("", [10, 20, 30])
    assert_holds(heard(saved(tmp_path, text + "# checked,by,Ann,Lee\n"))[0], points)


def test_a_wide_frame_of_pandas_leaves_a_doubt(tmp_path):
    frame = pd.DataFrame(np.c_[TABLE, TABLE])
    assert "if its rows are points" in heard(saved(tmp_path, frame.to_csv()))[1]


def test_an_ambiguous_mark_along_the_top_is_asked_about(tmp_path):
    path = saved(tmp_path, "y\\x\t1,250\t1,500\n0\t1\t2\n5\t3\t4\n")
    assert "1,250 on line 1" in str(heard(path)[0])
    assert heard(path, decimal=",")[0].points[0, 0] == 1.25
    assert heard(path, decimal=".")[0].points[0, 0] == 1250


@pytest.mark.parametrize("corner", [r"a\b\c", "lat/lon/depth"])
def test_a_corner_of_three_parts_is_one_name(corner):
    assert corner_names(corner) == [corner, ""]


def test_a_short_row_is_left_out_of_a_matrix(tmp_path):
    content = ",10,20,30,40\n" + "".join(f"{y},5,7,6,8\n" for y in range(1, 6)) + "6,5\n"
    samples, said = heard(saved(tmp_path, content))
    assert len(samples.values) == 20 and "too few or too many cells" in said


def test_a_doubtful_mark_is_reported_where_it_stands(tmp_path):
    content = "\t10\t20\t30\t40\n" + "".join(f"{y}\t5\t7\t6\t8,123\n" for y in range(1, 6))
    assert "8,123 on line 2" in str(heard(saved(tmp_path, content))[0])


def test_only_spaces_can_cut_a_corner_in_two(tmp_path):
    body = "".join(f"{y} 5 7 6 8\n" for y in range(1, 6))
    content = "from to 10 20 30 40\n" + body
    assert len(heard(saved(tmp_path, content))[0].values) == 20
    question, _ = heard(saved(tmp_path, content.replace(" ", ",")))
    assert "columns of numbers" in str(question)
