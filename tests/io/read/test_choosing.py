"""Which columns are chosen, how they may be asked for, and what is said of the others."""

import pytest

import surfacelab as sl
from surfacelab.io.read.columns.names import named_axes, part_of
from tests.io.read.support import TABLE, assert_holds, heard, lines, saved, suggested

CSV = lines(TABLE, "{},{},{}")
MATRIX = ",10,20,30,40\n" + lines(TABLE[:5], "{i},{0},{1},{2},{0}")


@pytest.mark.parametrize("content", ["x,y,z\n" + CSV, MATRIX], ids=["table", "matrix"])
@pytest.mark.parametrize("columns", ["xyz", 3, [], ["x", "y"], [0, 1, 2, 0, 1]], ids=repr)
def test_columns_must_be_a_list_of_three_or_four(tmp_path, content, columns):
    error, _ = heard(saved(tmp_path, content), columns)
    assert "cannot be used as given" in str(error)
    assert suggested(error) == ["x", "y", "z"]


@pytest.mark.parametrize("key", [None, "", " "], ids=repr)
def test_an_empty_key_does_not_choose_a_column_without_a_name(tmp_path, key):
    error, _ = heard(saved(tmp_path, "x,y,\n" + CSV), ["x", "y", key])
    assert isinstance(error, sl.DataError)


@pytest.mark.parametrize("header", ["x,y,t,t", "x,y,,t"])
def test_the_suggested_columns_can_be_passed_back(tmp_path, header):
    path = saved(tmp_path, f"{header}\n" + lines(TABLE, "{0},{1},{2},{0}"))
    assert_holds(sl.read_samples(path, suggested(heard(path)[0])), TABLE)


@pytest.mark.parametrize(
    ("form", "notes"),
    [("{0},{1},{2},{0}", ("Did not use the columns [3].",)), ("{},{},{},mud", ())],
)
def test_an_unused_column_without_a_name_is_noted_only_if_it_holds_numbers(tmp_path, form, notes):
    assert sl.read_samples(saved(tmp_path, lines(TABLE, form)), [0, 1, 2]).notes == notes


def test_one_code_for_missing_may_be_text(tmp_path):
    path = saved(tmp_path, "x,y,z\n" + CSV + "1,2,-99\n")
    assert_holds(heard(path, missing="-99")[0], TABLE)


@pytest.mark.parametrize(
    ("header", "form", "is_hinted"),
    [
        ("", "{0},{1},{2},{1},{0}", True),
        ("a,b,c,d,f\n", "{0},{1},{2},{1},{0}", False),
        ("", "W{i},{0},{1},{2},{1},{0}", False),
    ],
)
def test_only_a_bare_block_of_numbers_may_be_a_matrix(tmp_path, header, form, is_hinted):
    error, _ = heard(saved(tmp_path, header + lines(TABLE, form)))
    assert "5 columns of numbers" in str(error)
    assert ("If the file is a matrix" in str(error)) == is_hinted


def test_no_coordinates_are_said_to_be_taken_while_the_choice_is_open(tmp_path):
    error, _ = heard(saved(tmp_path, lines(TABLE, "2020-01-{i:02},{0},{1},{2},{0}")))
    assert "4 columns of numbers" in str(error) and "Took" not in str(error)


def test_a_few_dates_among_numbers_do_not_make_a_column_of_dates(tmp_path):
    # A spreadsheet turns a reading such as 1.5 into a date.
    samples, said = heard(saved(tmp_path, "a,b,c\n" + CSV + "1,2,2020-05-01\n3,4,2020-06-02\n"))
    assert_holds(samples, TABLE)
    assert "Left out 2 rows" in said and "set aside the dates" not in said


def test_a_pressure_called_p_is_no_point_number(tmp_path):
    content = "id,p,x,y\n" + lines(TABLE, "{i},{2},{0},{1}")
    assert_holds(heard(saved(tmp_path, content))[0], TABLE)


def test_only_the_first_column_of_numbers_can_count_the_rows(tmp_path):
    error, _ = heard(saved(tmp_path, lines(TABLE, "{i},{i},{},{},{}")))
    assert "4 columns of numbers" in str(error)


@pytest.mark.parametrize(
    ("rows", "header", "form", "chosen"),
    [
        (24, "x,y,z,t", "{i},{1},{2},{0}", ["x", "y", "z", "t"]),
        (4, "a,b,c,d", "{0},{1},{i},{2}", ["a", "b", "c"]),
    ],
)
def test_counting_does_not_rule_out_an_axis_or_a_short_column(tmp_path, rows, header, form, chosen):
    error, _ = heard(saved(tmp_path, f"{header}\n" + lines(TABLE[:rows], form)))
    assert suggested(error) == chosen


def test_a_point_file_is_known_though_some_descriptions_are_numbers(tmp_path):
    rows = [[*row, "GND" if i % 4 else 7] for i, row in enumerate(TABLE.tolist())]
    question, _ = heard(saved(tmp_path, lines(rows, "{i},{},{},{},{}")))
    assert "northing often comes first" in str(question)


@pytest.mark.parametrize(
    ("name", "part"),
    [("x (metres)", "x"), ("wellid", "label"), ("nox", ""), ("yest", ""), ("xy", "")],
)
def test_the_part_that_a_name_claims(name, part):
    assert part_of(name) == part


def test_a_bare_n_is_a_northing_only_beside_an_easting():
    assert named_axes({0: "E", 1: "N"}) == [0, 1]
    assert named_axes({0: "lon", 1: "N"}) == []
