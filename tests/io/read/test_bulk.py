"""NumPy's parser gives what reading line by line gives, in little memory."""

import tracemalloc
from math import nan
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import surfacelab as sl
from surfacelab.io.read.columns.sheet import FIRST_WORDS
from surfacelab.io.read.formats.detection import read_sheet
from surfacelab.io.read.tables import bulk, first_table, gathering
from surfacelab.io.read.text import conversion, decoding
from surfacelab.io.read.text.numbers import is_word, number
from tests.io.read.support import assert_holds, heard, lines, saved, survey

ODD_CELLS = [
    *("", " ", "NA", "nan", "+nan", "-inf", "Infinity", "#N/A", "*", "<0.01", "1_0", "0x1", "1e"),
    *("1,234", "1.234", "1,5", "2.5", "1,", "1.", "1 200", "1.5D+02", "1.5+003", "(3)", "3-", "−3"),
    *("１２", "٣", "10²", " 7 ", "\xa07", "7\x0c", "'4", "-9999", "1e999", "2020-01-02"),
    *("Total", "Max", "std. dev", "W 12", "a.b,c", "é", "x", "# 5", "4 # why", "/", ">1", "!"),
    *(
        '"5"',
        '"1,5"',
        '""',
        '"a b"',
        '"a  b"',
        '"a;b"',
        '"a""b"',
        ' "6"',
        '"7"8',
        '1"2"',
        '"',
        '3"',
    ),
    '"two\nlines"',
]
ODD_LINES = [
    "",
    " ",
    ",,",
    ";;;",
    "# note",
    "> 1 2 3",
    "Line 10",
    "words only",
    "1",
    "x,y,t",
    '"# a',
]


@st.composite
def files(draw):
    delimiter = draw(st.sampled_from([",", ";", "\t", " ", "|", ", "]))
    mark = "." if "," in delimiter else draw(st.sampled_from(".,"))
    rows = [[str(v).replace(".", mark) for v in row] for row in survey(70).tolist()]
    header = ["x", "y", "z"]
    if label := draw(st.sampled_from(["", "W{}", '"{}"', '"St. {}, a"', "sand"])):
        place = draw(st.sampled_from([0, 3]))
        for index, row in enumerate([header, *rows]):
            row.insert(place, label.format(index) if index else "name")
    places = st.tuples(st.integers(0, 69), st.integers(0, len(header) - 1))
    for (row, column), cell in draw(st.lists(st.tuples(places, st.sampled_from(ODD_CELLS)))):
        rows[row][column] = cell
    text = [delimiter.join(row) for row in [header] * draw(st.booleans()) + rows]
    for place, line in draw(st.lists(st.tuples(st.integers(0, 70), st.sampled_from(ODD_LINES)))):
        text.insert(place, line)
    return draw(st.sampled_from(["\n", "\r\n"])).join(text)


def outcome(path):
    result, said = heard(path)
    if isinstance(result, Exception):
        return str(result), said
    return result.points.tolist(), result.values.tolist(), result.names, result.notes, said


@settings(max_examples=60, deadline=None, derandomize=True)
@given(files(), st.sampled_from([1, 300, 10**6]))
def test_the_fast_way_gives_the_results_and_messages_of_the_careful_one(
    tmp_path_factory, text, block
):
    path = saved(tmp_path_factory.mktemp("bulk"), text)
    with patch.object(bulk, "_quickly", return_value=None):
        careful = outcome(path)
    # In small blocks, and holding only the columns that are chosen, as in a large file.
    with patch.object(decoding, "BLOCK", block), patch.object(first_table, "FEW_CELLS", 0):
        assert outcome(path) == careful


@given(
    st.lists(st.sampled_from(ODD_CELLS[:-1]) | st.text("01.,-+eEdnaN/: ", max_size=7), min_size=1),
    st.sampled_from(".,"),
    st.sampled_from([conversion.read_numbers, conversion.read_labels]),
)
def test_a_column_reads_as_its_cells_do_one_by_one(column, mark, read):
    values, words, summaries = read(column, mark)
    expected = [number(cell, mark) for cell in column]
    assert_array_equal(values, [nan if value is None else value for value in expected])
    assert words.tolist() == [
        v is None and is_word(c) for v, c in zip(expected, column, strict=True)
    ]
    assert summaries == {cell for cell in column if conversion.SUMMARY.fullmatch(cell.strip())}


@pytest.mark.parametrize("form", ["{} {} {}", '"{i}",{},{},{}', "W{i};{};{};{};St. A"])
def test_only_the_odd_lines_are_read_one_by_one(tmp_path, form):
    table = survey(3000)
    text = lines(table[:2000], form) + "# a pause\n5\n" + lines(table[2000:], form, 2001)
    path = saved(tmp_path, text.replace(".", ",") if ";" in form else text)
    with patch.object(bulk, "cut", wraps=bulk.cut) as cut:
        assert_holds(heard(path)[0], table)
    assert [line for call in cut.call_args_list for line in call.args[0]] == ["# a pause", "5"]


def test_a_column_that_fills_late_is_read_after_all(tmp_path, monkeypatch):
    monkeypatch.setattr(first_table, "FEW_CELLS", 0)
    monkeypatch.setattr(first_table, "FIRST_ROWS", 10)
    monkeypatch.setattr(decoding, "BLOCK", 1)
    table = survey(200)
    text = "x,y,z\n" + lines(table[:100], "{},{},") + lines(table[100:], "{},{},{}")
    assert_holds(heard(saved(tmp_path, text))[0], table[100:])


def test_memory_grows_by_less_than_three_times_the_result(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK", 2**13)
    monkeypatch.setattr(first_table, "FEW_CELLS", 0)
    rows = lines(survey(1000), "W{i},{0},{1},{2},{0},{1},{2},{2}") + "W,1,2,-9999,,,,\nW,1,,,,,,\n"
    peaks = []
    for thousands in (15, 30):
        path = saved(tmp_path, "well,x,y,z,a,b,c,d\n" + rows * thousands)
        tracemalloc.start()
        heard(path, ["x", "y", "z"])
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert 1 < (peaks[1] - peaks[0]) / (15_000 * 3 * 8) < 3


def test_running_out_of_memory_gets_a_sentence(tmp_path):
    path = saved(tmp_path, lines(survey()))
    with (
        patch.object(gathering.SheetBuilder, "add", side_effect=MemoryError),
        pytest.raises(sl.DataError, match=r"not enough memory.*; thin it"),
    ):
        sl.read_samples(path)


@pytest.mark.parametrize(
    ("form", "odd"),
    [
        ("{},{},{},mud", "1,2,3,4 # why"),
        ("W{i},{},{},{}", "# W,1,2,3"),
        ("{},{},{}", '1,2,"3"4'),
        ("{},{},{},mud", '1,2,3,"mud'),
        ("{} {} {}", '1 2 "not  read"'),
        ("{};{};{}", '1;2;"not  read"'),
        ("{};{};{}", "1;2;below 0,5"),
        ("{} {} {}", "1 2 3 # why"),
    ],
)
@pytest.mark.parametrize("place", [9, 24])
def test_an_odd_line_is_read_as_the_careful_way_reads_it(tmp_path, form, odd, place):
    rows = lines(survey(), form).splitlines()
    if ";" in form:
        rows = [row.replace(".", ",") for row in rows]
    rows.insert(place, odd)
    path = saved(tmp_path, "\n".join(rows))
    with patch.object(bulk, "_quickly", return_value=None):
        careful = outcome(path)
    assert outcome(path) == careful


@pytest.mark.parametrize(
    ("form", "mark", "is_searched"),
    [
        ("{} {} {}", ".", False),
        ("{};{};{}", ".", False),
        ("{};{};{}", ",", False),
        ("{},{},{},mud", ".", False),
        ("{},{},{},n/a", ".", True),
        ('{} {} {} "wet mud"', ".", True),
        ('{},{},{},"wet  mud"', ".", True),
    ],
)
def test_a_regular_block_is_parsed_once_by_numpy(tmp_path, form, mark, is_searched):
    path = saved(tmp_path, lines(survey(), form).replace(".", mark))
    with (
        patch.object(bulk, "_parse", wraps=bulk._parse) as parse,
        patch.object(bulk, "_marked_lines", wraps=bulk._marked_lines) as search,
        patch.object(bulk, "_count_cells", wraps=bulk._count_cells) as count,
    ):
        assert_holds(heard(path)[0], survey())
    (call,) = parse.call_args_list
    assert call.args[2] == [0, 1, 2]
    assert (search.called, count.called) == (is_searched, False)


@pytest.mark.parametrize("labels", [["Mean"], ["Total"] * 3])
def test_summaries_are_found_in_a_column_that_is_not_held(tmp_path, monkeypatch, labels):
    monkeypatch.setattr(first_table, "FEW_CELLS", 0)
    table = survey(FIRST_WORDS + 10)
    content = "site,x,y,z\n" + lines(table, "W{i},{},{},{}")
    content += "".join(f"{label},1,2,3\n" for label in labels)
    assert_holds(heard(saved(tmp_path, content))[0], table)


@pytest.mark.parametrize("cell", ["St. A", "mud, wet", "mud"])
def test_text_beside_decimal_commas_stays_as_written(cell):
    content = lines(survey(), "{};{};{};").replace(".", ",").replace("\n", f"{cell}\n")
    assert set(read_sheet(content.encode()).columns[3].text.values()) == {cell}
