"""Which line names the columns, in files where another line could be taken for it."""

import numpy as np
import pandas as pd
import pytest

from surfacelab.io.read.tables import spaced
from tests.io.read.support import TABLE, assert_holds, heard, lines, saved, survey

WHOLE = np.rint(TABLE).astype(int)
CSV = lines(TABLE, "{},{},{}")
SPACED = lines(TABLE)
UNNAMED = "x,y,z"

HEADERS = {
    "years": ("site,2019,2020,2021\n" + lines(TABLE, "W{i},{},{},{}"), "2019,2020,2021"),
    "years beside numbered sites": (
        "site,2019,2020,2021\n" + lines(TABLE, "{i},{},{},{}"),
        "2019,2020,2021",
    ),
    "settings": ("step=5 gain=2 mode=fast\n" + SPACED, UNNAMED),
    "axes with an equals sign": ("x(t=0) y(t=0) u(t=0)\n" + SPACED, "x(t=0),y(t=0),u(t=0)"),
    "the same in a comment": ("# x(t=0) y(t=0) u\n" + SPACED, "x(t=0),y(t=0),u"),
    "two names in a comment": ("# east,north,,\n" + lines(TABLE, "{},{},{},mud"), "east,north,z"),
    "coord in the first name": ("coordX y z\n" + SPACED, "coordX,y,z"),
    "narrow names over wide columns": (
        "x y    depth\n" + lines(TABLE, "{:<5} {:<6} {}"),
        "x,y,depth",
    ),
    "other names with an equals sign": ("a,b,T (z=0)\n" + CSV, "a,b,T (z=0)"),
    "a comma after each row": ("a,b,c\n" + lines(TABLE, "{},{},{},"), "a,b,c"),
    "a comment on the axes": ("# x and y are in metres\n" + SPACED, UNNAMED),
    "a title that names the axes": ("Depth against x and y\nx y depth\n" + SPACED, "x,y,depth"),
    "a comment that stands apart": ("# Lake Erie soundings\n\n" + SPACED, UNNAMED),
    "a comment below a title": ("Soundings\n# first dry day\n" + SPACED, UNNAMED),
    "a phrase as a comment": ("# depth of lake\n" + SPACED, UNNAMED),
    "R's row names as text": ("a b c\n" + lines(TABLE, "W{i} {} {} {}"), "a,b,c"),
    "only the axes have names": ("east,north,,\n" + lines(TABLE, "{},{},{},mud"), "east,north,z"),
    "quoted words that could be one name": (
        '"x" "y" "bed" "height"\n' + lines(TABLE, "{} {} clay {}"),
        "x,y,height",
    ),
    "units and wide gaps": ("a  b  c (m)\n" + SPACED, "a,b,c (m)"),
    "tabs and spaces": ("x y  depth\tsoil\n" + lines(TABLE, "{} {} {} mud"), "x,y,depth"),
    "a name over text": ("id x y z\n" + lines(TABLE, "well{i} {} {} {}"), "x,y,z"),
    "a row number with a name": ("id x y z\n" + lines(TABLE, "{i} {} {} {}"), "x,y,z"),
    "GSLIB's count with no names": (f"Lake\n{len(TABLE)}\n\n" + SPACED, UNNAMED),
    "a count of surveys": ("Surveys\n1\nx y depth\n" + SPACED, "x,y,depth"),
    "a count of notes": ("Notes\n2\ncalm\nsunny\nx y depth\n" + SPACED, "x,y,depth"),
    "variables in a preamble": ("variables = 3\nx y depth\n" + SPACED, "x,y,depth"),
    "rows and columns in a preamble": ("ncols 3\nnrows 24\nx y depth\n" + SPACED, "x,y,depth"),
    "a hash within quotes": ("note,x,y,z\n" + lines(TABLE, '"hole 1 # 2",{},{},{}'), "x,y,z"),
    "a comment above one of units": ("# east north depth\n# m m m\n" + SPACED, "east,north,depth"),
    "inches": ('x,y,3" core\n' + CSV, 'x,y,3" core'),
}


@pytest.mark.parametrize("name", HEADERS)
def test_the_names_are_found_and_nothing_is_said(tmp_path, name):
    content, names = HEADERS[name]
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert (",".join(samples.names), said) == (names, "")


@pytest.mark.parametrize(
    ("label", "first", "table", "form"),
    [
        ("", [10, 20, 30], TABLE, "{},{},{}"),
        ("Pt0,", [10, 20, 30], TABLE, "Pt{i},{},{},{}"),
        ("Oak,", [10, 20, 30], TABLE, "Elm,{},{},{}"),
        ("Station,", [1.5, 2.5, 3.5], TABLE, "Buoy,{},{},{}"),
        ("Station,", [10, 25, 31], TABLE, "Buoy,{},{},{}"),
        ("Station,", [0, 0, 0], TABLE, "Buoy,{},{},{}"),
        ("Station,", [10, 20, 30], WHOLE, "Buoy,{},{},{}"),
        ("pt,", [10, 20, 30], TABLE, "pt,{},{},{}"),
    ],
)
def test_a_first_point_in_round_numbers_is_no_header(tmp_path, label, first, table, form):
    content = label + lines([first], "{},{},{}") + lines(table, form)
    assert_holds(heard(saved(tmp_path, content))[0], np.r_[[first], table])


@pytest.mark.parametrize(
    ("first", "table"),
    [([1.5, 2.5, 3.5], TABLE), ([10, 25, 31], TABLE), ([10, 20, 30], TABLE[:3])],
)
def test_nor_is_it_one_in_a_workbook(tmp_path, first, table):
    rows = np.r_[[first], table]
    pd.DataFrame(rows).to_excel(path := tmp_path / "a.xlsx", header=False, index=False)
    assert_holds(heard(path)[0], rows)


def test_the_names_that_pandas_gives_are_found_above_whole_numbers(tmp_path):
    samples, _ = heard(saved(tmp_path, pd.DataFrame(WHOLE).to_csv()))
    assert_holds(samples, WHOLE)
    assert samples.names == ("0", "1", "2")


@pytest.mark.parametrize("form", ["A,{},{},{}", "{0},{1},{2},{2}"])
def test_a_missing_name_is_not_taken_for_that_of_row_labels(tmp_path, form):
    error, _ = heard(saved(tmp_path, "x,y,depth\n" + lines(TABLE, form)))
    assert "3 names but the rows have 4 cells" in str(error)


def test_a_comma_after_each_row_does_not_shift_the_names(tmp_path):
    table = np.c_[np.arange(24) * 5, TABLE[:, 1:]]
    content = "x,y,depth\n" + lines(table, "{:g},{},{},")
    assert_holds(heard(saved(tmp_path, content))[0], table)


@pytest.mark.parametrize(
    ("table", "header", "form"),
    [
        ([(x, 0, 0.5) for x in range(1, 9)], "x y z t", "{} {} {} 7"),
        ([(x, 7 * x % 11, 0.5) for x in range(1, 9)], "x y z", "{} {} {}"),
    ],
)
def test_an_x_that_counts_is_not_always_a_row_number(tmp_path, table, header, form):
    samples, said = heard(saved(tmp_path, f"{header}\n" + lines(table, form)), ["x", "y", "z"])
    assert_holds(samples, table)
    assert not said


@pytest.mark.parametrize(
    ("header", "form", "warning"),
    [
        ("X coord Y coord", "{0} {1} {2} {2}", "Did not use the names"),
        ("Date Time Z X Y", "2020-01-01 {i} 12:00 {} {}", "Did not use the names"),
        ("a b max max", "{0} {1} {2} {2}", "Took each word"),
        ("            East    North    Peat mass", "{2:6} {0:9} {1:8} {2:10}", "Took each word"),
    ],
)
def test_names_between_spaces_that_may_be_cut_wrongly(tmp_path, header, form, warning):
    path = saved(tmp_path, f"{header}\n" + lines(TABLE, form))
    result, said = heard(path, [1, -2, -1])
    assert warning in said, result


def test_a_quoted_remark_may_straddle_the_end_of_the_sample(tmp_path):
    table = survey(400)
    for title in ("", "Lake\n"):
        content = title + "x,y,z,note\n" + lines(table, '{},{},{},"1 of 2\n2 of 2\nend"')
        assert_holds(heard(saved(tmp_path, content))[0], table)


@pytest.mark.parametrize("header", ["ID x y z", "line no x y"])
def test_labels_may_have_fractions(tmp_path, header):
    path = saved(tmp_path, f"{header}\n" + lines(TABLE, "1.{i} {} {} {}"))
    assert heard(path, [1, 2, 3])[0].names == tuple(header.split()[1:])


@pytest.mark.parametrize(
    ("header", "form", "names"),
    [
        ("ID east north depth", "1.{i} {} {} {}", "east,north,depth"),
        ("well no a b", "W{i} {} {} {}", "no,a,b"),
        ("x (m)  y z", "{} {} {}", "x (m),y,z"),
        ("x  (m) y  z", "{} {} {}", "x (m),y,z"),
    ],
)
def test_names_between_spaces_that_are_cut_rightly(tmp_path, header, form, names):
    samples, said = heard(saved(tmp_path, f"{header}\n" + lines(TABLE, form)), [-3, -2, -1])
    assert_holds(samples, TABLE)
    assert (",".join(samples.names), said) == (names, "")


@pytest.mark.parametrize(
    "header",
    [
        "       aa bb        cc        dd",
        "       aa bb  cc    dd",
        " aa  bb           cc cc",
        "  aa  bb         cc       dd dd",
        "       x y          cc        dd",
        "       aa          bb cc      dd   ",
    ],
)
def test_names_that_do_not_stand_over_their_columns_are_taken_word_by_word(tmp_path, header):
    content = f"{header}\n" + lines(TABLE, "{0:<9.6f} {1:<9.6f} {2:<9.6f} 1234567{i:02}")
    samples, _ = heard(saved(tmp_path, content), [0, 1, 2])
    assert samples.names == tuple(header.split()[:3])


def test_declared_names_are_not_doubted(tmp_path):
    content = "Lake\n4\neast\nnorth\nwater\ndepth\n" + lines(TABLE, "{0} {1} {2} {2}")
    samples, said = heard(saved(tmp_path, content), [0, 1, 2])
    assert (samples.names, said) == (("east", "north", "water"), "")


def test_a_lone_row_is_no_header(tmp_path):
    samples, _ = heard(saved(tmp_path, "site,10,20,30\n"))
    assert_holds(samples, [[10, 20, 30]])
    assert ",".join(samples.names) == UNNAMED


def test_a_table_is_read_though_every_row_has_a_word_among_its_numbers(tmp_path):
    content = "x,y,t,u,v\n" + "1,2,3,4,dry\n5,6,7,dry,8\n9,1,dry,2,3\n"
    samples, _ = heard(saved(tmp_path, content), ["x", "y", "v"])
    assert_holds(samples, [[5, 6, 8], [9, 1, 3]])


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("ply\nx y depth\n" + SPACED, "x,y,depth"),
        ("x y depth\nend_header\n" + SPACED, "x,y,depth"),
        ("Notes\n3\ncalm\n\nx y depth\n" + SPACED, "x,y,depth"),
        (
            "xllcorner 0\nyllcorner 0\ncellsize 5\nnodata_value -1\nx y depth\n" + SPACED,
            "x,y,depth",
        ),
        ("a,b,c (x) (y)\n" + CSV, "a,b,c (x) (y)"),
        ("a,b,(m),c\n" + lines(TABLE, "{},{},mud,{}"), "a,b,c"),
        ("well,a,b,c,(m)\n" + lines(TABLE, "W{i},{},{},{},"), "a,b,c"),
        ("a,b,c,(note)\n" + CSV, "a,b,c"),
        (
            "a,b,c\n" + lines(TABLE[:9], "{},{},{}") + "# x,y\n" + lines(TABLE[9:], "{},{},{}"),
            "a,b,c",
        ),
    ],
)
def test_lines_that_only_look_like_another_format(tmp_path, content, names):
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert (",".join(samples.names), said) == (names, "")


def test_an_early_remark_on_the_axes_is_no_header(tmp_path):
    content = lines(TABLE[:2]) + "x and y were checked\n" + lines(TABLE[2:])
    samples, _ = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert ",".join(samples.names) == UNNAMED


def test_quoted_names_are_not_joined_by_their_gaps(tmp_path):
    error, _ = heard(saved(tmp_path, '"x"  "y"  "bed" "height"\n' + SPACED))
    assert "4 names but the rows have 3 cells" in str(error)


@pytest.mark.parametrize(
    ("names", "row", "placed"),
    [
        (
            "      aa bb   cc   Peat mass",
            "1   1.25 2.5  3.5   4.5",
            ["", "aa", "bb", "cc", "Peat mass"],
        ),
        (
            "    x y   aa   bb",
            "1   1.5   2.5  3.5",
            ["x", "y", "aa", "bb"],
        ),
    ],
)
def test_two_words_are_one_name_only_over_one_column_and_unless_both_are_axes(names, row, placed):
    assert spaced.aligned(names.split(), names, [row]) == placed


def test_a_first_point_below_discarded_names_is_no_count(tmp_path):
    content = "X coord Y coord\n24 0 1 1\n" + lines(TABLE, "{0} {1} {2} {2}")
    assert_holds(heard(saved(tmp_path, content), [0, 1, 2])[0], np.r_[[[24, 0, 1]], TABLE])
