"""A cell such as 1,234 is read by what its column shows, or else by what the file shows."""

import pytest

from surfacelab.io.read.text import decoding
from surfacelab.io.read.text.numbers import number
from tests.io.read.support import TABLE, assert_holds, heard, lines, saved


def with_values(tmp_path, x, values, delimiter):
    rows = [delimiter.join([x, str(y), value]) for y, value in enumerate(values, 5)]
    return heard(saved(tmp_path, "\n".join([delimiter.join("xyz"), *rows])))[0]


@pytest.mark.parametrize(
    ("x", "values", "delimiter", "first"),
    [
        ("0.5", ["1,234", "2,5"], "\t", 1.234),
        ("1", ["1,234", "2,345.5"], "\t", 1234),
        ("1", ["1,234", "2,345,678"], "\t", 1234),
        ("1", ["1.234", "2.345.678"], "\t", 1234),
        ("1", ["1.234", "2.345"], "\t", 1.234),
        ("0,5", ["1,234", "2,345"], "\t", 1.234),
        ("0,5", ["1,234", "2,345", "n.d."], "\t", 1.234),
        ("0.5", ["1,234", "2,345"], "\t", 1234),
        ("0.5", ["1.234", "2.345"], ";", 1.234),
        ("1", ["3-", "4"], "\t", -3),
    ],
)
def test_other_cells_settle_the_mark(tmp_path, x, values, delimiter, first):
    assert with_values(tmp_path, x, values, delimiter).values[0] == first


@pytest.mark.parametrize(
    ("x", "values", "delimiter"),
    [
        ("0.5", ["1,234", "2,345"], ";"),
        ("0.5", ["1,234", "2.345"], "\t"),
        ("0,5", ["1.234", "2.345"], "\t"),
    ],
)
def test_cells_that_disagree_are_asked_about(tmp_path, x, values, delimiter):
    assert "pass decimal=" in str(with_values(tmp_path, x, values, delimiter))


def test_the_first_doubtful_cell_is_the_one_named(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK", 1)
    assert "1,234 on line 2 " in str(with_values(tmp_path, "1", ["1,234"] + ["2,345"] * 99, "\t"))


@pytest.mark.parametrize(("mark", "expected"), [(",", 12), (".", None)])
def test_a_number_ends_in_a_comma_only_if_that_is_its_mark(mark, expected):
    assert number("12,", mark) == expected


def test_a_very_long_row_of_digits_is_no_count(tmp_path):
    content = "9" * 400 + " 1 2\n" + lines(TABLE)
    assert_holds(heard(saved(tmp_path, content))[0], TABLE)
