"""A text is told from other bytes, and a sample of bounded size is taken from it."""

from io import BytesIO

import pytest

from surfacelab.io.read.text import codepages, decoding
from tests.io.read.support import TABLE, assert_holds, heard, lines, saved, survey


@pytest.mark.parametrize(
    ("line", "count", "taken"),
    [
        ("1 2 3", 1000, 300),
        ("1 " * 1000, 200, 101),
        ("1 " * 20_000, 30, 20),
        ("words", 60_000, 50_000),
    ],
    ids=["narrow", "wide", "very wide", "no numbers"],
)
def test_the_top_is_bounded_by_rows_by_characters_and_by_lines(line, count, taken):
    content = "\n".join([line] * count).encode()
    assert len(decoding.Text(BytesIO(content), None).top) == taken


def test_only_the_start_of_a_file_shows_that_it_is_binary(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK", 1)
    table = survey(200)
    assert_holds(heard(saved(tmp_path, lines(table) + "\x01" * 10))[0], table)


def test_a_file_of_zeros_is_no_utf16():
    assert decoding._wide_encoding(bytes(100)) is None


def test_columns_chosen_by_position_do_not_vouch_for_the_names(tmp_path):
    path = saved(tmp_path, ("x,y,Ж\n" + lines(TABLE, "{},{},{}")).encode("cp1251"))
    assert "may be garbled" in heard(path, [0, 1, 2])[1]


def test_a_capital_within_a_name_is_no_sign_of_a_wrong_code_page():
    assert not codepages._is_misspelt("geoLänge", is_latin=True)
    assert codepages._is_misspelt("geoLänÄe", is_latin=True)


@pytest.mark.parametrize("name", ["Profundidade_média", "Tiefe_ü"])
def test_a_known_word_in_ascii_vouches_for_no_code_page(name):
    content = name.encode("gbk")
    page, rival = codepages.guess_code_page(content)
    assert content.decode(page) == name or rival
