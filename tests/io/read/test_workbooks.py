import re
import zipfile

import numpy as np
import openpyxl
import pytest

import surfacelab as sl
from surfacelab.io.read.formats.workbook import split_workbook
from tests.io.read.support import TABLE, assert_holds, heard, survey

HEADER, ROWS = ["x", "y", "depth"], TABLE.tolist()


@pytest.fixture
def book(tmp_path):
    def save(rows, change=lambda book: None, rewrite=lambda xml: xml):
        made = openpyxl.Workbook()
        for row in rows:
            made.active.append(row)
        change(made)
        made.save(tmp_path / "first.xlsx")
        path = tmp_path / "book.xlsx"
        with zipfile.ZipFile(tmp_path / "first.xlsx") as old, zipfile.ZipFile(path, "w") as new:
            for name in old.namelist():
                new.writestr(name, rewrite(old.read(name).decode()))
        return path

    return save


@pytest.mark.parametrize("place", [0, 701])
def test_stored_numbers_do_not_settle_the_mark_in_typed_text(book, place):
    rows = survey(800).tolist()
    rows[place][2] = "1,041"
    path = book([HEADER, *rows])
    with pytest.raises(sl.DataError, match=rf"1,041 on line {place + 2}.*decimal="):
        sl.read_samples(path)
    assert [sl.read_samples(path, decimal=mark).values[place] for mark in ",."] == [1.041, 1041]


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_if_asked_for_or_alone(book, state):
    def hide(made):
        old = made.create_sheet("old", 0)
        for row in [HEADER, *ROWS[:5]]:
            old.append(row)
        old.sheet_state, made.active = state, 1

    assert_holds(sl.read_samples(path := book([HEADER, *ROWS], hide)), TABLE)
    assert_holds(sl.read_samples(path, sheet="old"), TABLE[:5])
    assert "hidden sheet 'old'" in heard(book([["Notes"]], hide))[1]


def results(xml, value):
    return re.sub(r"</f><v ?(/>|></v>)", f"</f><v>{value}</v>", xml)


@pytest.mark.parametrize("formulas", [1, 2, 3])
@pytest.mark.parametrize("rewrite", [str, lambda xml: results(xml, 0)])
def test_formulas_with_no_result_are_named(book, formulas, rewrite):
    rows = [row[: 3 - formulas] + ["=1+1"] * formulas for row in ROWS]
    with pytest.raises(sl.DataError, match="formulas with no stored result; open"):
        sl.read_samples(book([HEADER, *rows], rewrite=rewrite))


def test_one_formula_is_read_by_its_result_or_left_out(book):
    rows = [HEADER, *ROWS, [1, 2, "=3+4"]]
    samples, said = heard(book(rows))
    assert_holds(samples, TABLE)
    assert "formula that has no stored result, on line 26" in said
    calculated = book(rows, rewrite=lambda xml: results(xml, 7))
    assert_holds(sl.read_samples(calculated), np.r_[TABLE, [[1, 2, 7]]])


def test_a_strict_workbook(book):
    def strict(xml):
        usual = r"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
        xml = re.sub(usual, r"http://purl.oclc.org/ooxml/\1/", xml)
        return xml.replace("<workbook ", '<workbook conformance="strict" ')

    assert_holds(sl.read_samples(book([HEADER, *ROWS], rewrite=strict)), TABLE)


@pytest.mark.parametrize("names", [[2020], [0.5], [2019, 2020, 2021], [0.1, 0.25]])
@pytest.mark.parametrize("axes", [["x", "y"], ["a", "b"]])
def test_a_header_may_hold_numbers(book, axes, names):
    path = book([axes + names, *(row + row[2:] * (len(names) - 1) for row in ROWS)])
    for key in (names[-1], str(names[-1])):
        assert_holds(samples := sl.read_samples(path, [*axes, key]), TABLE)
        assert samples.names == (*axes, str(names[-1]))


def test_a_header_of_numbers_alone_is_taken_with_a_warning(book):
    samples, said = heard(book([[2019, 2020, 2021], *ROWS]))
    assert_holds(samples, TABLE)
    assert "numbers on line 1 as names" in said


@pytest.mark.parametrize("content", [None, "a note"])
def test_a_cell_far_to_the_right_does_not_widen_the_table(book, content):
    def stray(made):
        made.active["XFD3"] = content
        made.active["XFD3"].font = openpyxl.styles.Font(bold=True)

    assert_holds(sl.read_samples(path := book([HEADER, *ROWS], stray)), TABLE)
    with path.open("rb") as stream:
        assert {len(cells) for _, cells in split_workbook(stream, None).stored} == {3}


@pytest.mark.parametrize("others", [0, 7])
def test_a_result_of_zero_is_kept_where_it_was_calculated(book, others):
    def calculated(xml):
        xml = re.sub(r"1-1</f><v ?(/>|></v>)", "1-1</f><v>0</v>", xml)
        if not others:  # then only the lack of this request shows that the zeros are results
            xml = xml.replace('fullCalcOnLoad="1"', "")
        return results(xml, others)

    path = book([HEADER, *ROWS, [1, 2, "=1-1"], [3, 4, "=A1"]], rewrite=calculated)
    assert_holds(sl.read_samples(path), np.r_[TABLE, [[1, 2, 0], [3, 4, others]]])


def test_a_typed_zero_is_no_formula(book):
    rows = [HEADER, *ROWS, [1, 2, 0], [3, 4, "=3+4"]]
    samples, _ = heard(book(rows, rewrite=lambda xml: results(xml, 0)))
    assert_holds(samples, np.r_[TABLE, [[1, 2, 0]]])


def test_a_formula_that_gave_empty_text_is_a_gap(book):
    def empty_text(xml):
        return re.sub(r'<c r="C26"', '<c r="C26" t="str"', xml)

    _, said = heard(book([HEADER, *ROWS, [1, 2, '=""'], [3, 4, "=3+4"]], rewrite=empty_text))
    assert "a missing number, on line 26" in said
    assert "no stored result, on line 27" in said


def test_a_sheet_without_a_table_or_formulas_is_not_said_to_be_uncalculated(book):
    def hide_another(made):
        made.create_sheet("old", 0).sheet_state = "hidden"
        made.active = 1

    error, said = heard(book([["Notes"]], hide_another))
    assert "no table of numbers" in str(error) and not said


def test_a_calculated_formula_is_read_beside_one_that_is_not(book):
    def calculate_one(xml):
        return re.sub(r"3\+4</f><v ?(/>|></v>)", "3+4</f><v>7</v>", xml)

    path = book([HEADER, *ROWS, [1, 2, "=3+4"], [5, 6, "=1+1"]], rewrite=calculate_one)
    assert_holds(heard(path)[0], np.r_[TABLE, [[1, 2, 7]]])


def test_an_infinite_cell_is_left_out(book):
    path = book([HEADER, *ROWS, [1, 2, 777]], rewrite=lambda xml: xml.replace(">777<", ">1E999<"))
    assert_holds(heard(path)[0], TABLE)


def test_typed_text_far_down_a_sheet_settles_the_mark(book):
    rows = survey(800).tolist()
    rows[0][2], rows[700][2] = "1,041", "2,5"
    assert sl.read_samples(book([HEADER, *rows])).values[0] == 1.041


def test_a_workbook_whose_only_sheet_is_hidden_and_empty_is_refused(book):
    path = book([["Notes"]], rewrite=lambda xml: xml.replace('"visible"', '"hidden"'))
    assert "no table of numbers" in str(heard(path)[0])
