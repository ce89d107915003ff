import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal

import surfacelab as sl
from surfacelab.io.read.text.decoding import MOST_BYTES

CLEAN = "x,y,depth\n0.5,10.25,-3.5\n2,11,1200.75\n3.25,9.5,0.004\n1.5,12,7\n"
TABLE = np.array([(0.5, 10.25, -3.5), (2, 11, 1200.75), (3.25, 9.5, 0.004), (1.5, 12, 7)])
HEADER, *ROWS = CLEAN.splitlines()
BODY = "\n".join(ROWS) + "\n"


def numbered(header, row):
    return "\n".join([header, *(row.format(i=i, row=cells) for i, cells in enumerate(ROWS, 1))])


NAMED = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "aligned": "  " + CLEAN.replace(",", "    ").replace("\n", " \n  "),
    "comma and space": CLEAN.replace(",", ", "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas, tabs": CLEAN.replace(",", "\t").replace(".", ","),
    "decimal commas, spaces": CLEAN.replace(",", " ").replace(".", ","),
    "decimal commas, quoted": re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN).replace(".", ","),
    "thousands": CLEAN.replace("1200.75", '"1,200.75"'),
    "German thousands": CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
    "French thousands": CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1\u202f200"),
    "Fortran": CLEAN.replace("0.004", "0.4D-02").replace("1200.75", "1.20075+003"),
    "real minus": CLEAN.replace("-", "−"),
    "ledger minus": CLEAN.replace("-3.5", "(3.5)"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "DOS end mark": CLEAN + "\x1a",
    "comments": "# Lake, 2020\n" + CLEAN.replace("11,1200.75\n", "11,1200.75  # hm\n% a, b\n"),
    "titles": "Lake survey,,\nGrid size,10,20\n,,\n\n" + CLEAN + ",,\n\n",
    "Excel's sep": "sep=;\n" + CLEAN.replace(",", ";"),
    "units": f"{HEADER}\nm,m,(m)\n{BODY}",
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "NumPy": "# " + CLEAN.replace(",", " "),
    "R write.csv": numbered('"","x","y","depth"', '"{i}",{row}'),
    "R write.table": numbered('"x","y","depth"', '"{i}",{row}').replace(",", " "),
    "pandas index": numbered(",x,y,depth", "{i}0,{row}"),
    "id": numbered("Well ID,x,y,depth", "{i}07,{row}"),
    "names": numbered("name,x,y,depth", '"No. {i}, ""old""\nwell",{row}'),
    "names with #": numbered("name,x,y,depth,remark", "Well #{i},{row},dry"),
    "ditto marks": numbered("x,y,depth,soil", '{row},"'),
    "GSLIB": "Lake\n3\nx\ny\ndepth\n" + BODY.replace(",", " "),
}
UNNAMED = {
    "bare": BODY,
    "counted": "4\n" + BODY.replace(",", " "),
    "title": "Soundings taken in the lake\n" + BODY.replace(",", " "),
    "row numbers": numbered("", "{i},{row}"),
    "GMT": "# made by hand\n> one\n" + BODY.replace(",", "\t").replace("75\n", "75\n> two\n"),
    "GMT with text": BODY.replace(",", " ").replace("75\n", "75 a deep hole\n"),
}


@pytest.fixture
def read(tmp_path):
    def read_content(content, *arguments, **options):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return sl.read_samples(path, *arguments, **options)

    return read_content


def table_of(samples):
    return np.column_stack([samples.points, samples.values])


@pytest.mark.parametrize("name", NAMED | UNNAMED)
def test_every_dialect_reads_as_the_clean_file(read, name):
    samples = read((NAMED | UNNAMED)[name])
    assert_array_equal(table_of(samples), TABLE)
    assert samples.names == ("x", "y", "depth" if name in NAMED else "z")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((e, "Höhe °C") for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", "Höhe °C"),
        ("cp1251", "глубина скважины в метрах"),
    ],
)
def test_encodings(read, encoding, name):
    samples = read(CLEAN.replace("depth", name).encode(encoding), ["X", "Y", name.upper()])
    assert_array_equal(table_of(samples), TABLE)


@given(
    arrays(float, (6, 3), elements=st.floats(-1e15, 1e15), unique=True),
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), (" ", ".")]),
    st.booleans(),
)
@pytest.mark.filterwarnings("ignore::surfacelab.DataWarning")
def test_what_pandas_writes_comes_back_exactly(tmp_path_factory, table, dialect, index):
    path = tmp_path_factory.mktemp("pandas") / "data.csv"
    frame = pd.DataFrame(table, columns=["a", "b", "c"])
    frame.to_csv(path, sep=dialect[0], decimal=dialect[1], index=index)
    assert_array_equal(table_of(sl.read_samples(path)), table)


def test_the_numbers_that_pandas_gives_as_names_are_not_data(read):
    frame = pd.DataFrame(TABLE)
    assert_array_equal(table_of(read(frame.to_csv())), TABLE)
    for table in (frame, frame.astype({1: int})):
        with pytest.warns(sl.DataWarning, match="as names"):
            assert len(read(table.to_csv(index=False))) == 4


@pytest.mark.parametrize(
    ("line", "options", "reason"),
    [
        ("5,6,", {}, "missing"),
        ("5,NA,1", {}, "missing"),
        ("#N/A,6,1", {}, "missing"),
        ("5,6,inf", {}, "missing"),
        ("5,6,-9999.0", {"missing": -9999}, "missing"),
        ("5,6,dry", {"missing": [-1, "dry"]}, "missing"),
        ("5,6,<0.01", {}, "text such as '<0.01'"),
        ("5,6,1_0", {}, "text"),
        ("5,6,10²", {}, "text"),
        (HEADER, {}, "text"),
        ("5,6,-1", {"missing": {-1, -2}}, "missing"),
        (">100,6,1", {}, "comment mark"),
        ("#5,6,1", {}, "comment mark"),
        ("5,6", {}, "too few"),
        ("5,6,7,5", {}, "too many"),
    ],
)
@pytest.mark.parametrize("place", [0, 2, 4])
def test_a_row_that_is_left_out_is_reported_with_its_line(read, line, options, reason, place):
    if (line, place) == (HEADER, 0):
        place = 1  # directly below the header it would count as one
    text = "\n".join(["# lake", HEADER, *ROWS[:place], line, *ROWS[place:]])
    with pytest.warns(sl.DataWarning, match=rf"1 row .*{reason}.* line {place + 3}\."):
        samples = read(text, **options)
    assert_array_equal(table_of(samples), TABLE)
    assert f"line {place + 3}" in samples.notes[-1]


@pytest.mark.parametrize("label", ["Mean,", ",Total", "Avg,", ",Std. Dev."])
def test_a_summary_is_not_a_measurement_but_max_may_be_a_person(read, label):
    text = numbered("well,by,x,y,depth", "W{i},Max,{row}") + f"\n{label},2,10,300"
    with pytest.warns(sl.DataWarning, match="1 row .*Total or Mean, on line 6"):
        assert len(read(text)) == 4


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (numbered("x,y,depth,name", "{row},A").replace(",", " ") + "\n3 7    C", "line 6"),
        (numbered("x,y,depth,t,name", "{row},7,A").replace(",", " ") + "\n3 7  7 C", "line 6"),
        ("Base,500,400,12\n" + numbered("name,x,y,depth", "A,{row}"), "above the header"),
    ],
)
def test_rows_that_do_not_belong_are_pointed_out(read, text, warning):
    with pytest.warns(sl.DataWarning, match=warning):
        assert_array_equal(table_of(read(text, ["x", "y", "depth"])), TABLE)


@pytest.mark.parametrize("cell", ["<0.0{i}", "5{i}.1N", "{i} m", "{i}"])
def test_a_fourth_column_of_readings_is_never_passed_over(read, cell):
    with pytest.raises(sl.DataError, match="4 columns"):
        read(numbered("x,y,depth,number", "{row}," + cell))


def test_positions_given_as_text_stay_positions(read):
    text = numbered("x,y,1,2", "{row},9")
    assert_array_equal(table_of(read(text, ["0", "1", "2"])), TABLE)


@pytest.mark.parametrize("code", ["-9999", "1e+30", "-9999.99", "-32767"])
def test_an_undeclared_code_is_kept_and_pointed_out(read, code):
    with pytest.warns(sl.DataWarning, match=f"line 6.*missing={re.escape(code)}"):
        assert len(read(f"{CLEAN}4,4,{code}")) == 5


def test_a_mark_that_could_mean_either_is_asked_about(read):
    text = "x\ty\tz\n1\t2\t1,234\n3\t5\t2,500\n4\t1\t7"
    with pytest.raises(sl.DataError, match=r"1,234 on line 2.*decimal="):
        read(text)
    with pytest.raises(sl.DataError, match=r"1\.234 on line 2"):
        read(text.replace("\t", ";").replace(",", "."))
    assert [read(text, decimal=mark).values[0] for mark in ",."] == [1.234, 1234]


def test_four_columns_are_listed_with_a_call_that_works(read):
    text = numbered("lat,lon,temp,salt", "{row},{i}.5")
    with pytest.raises(sl.DataError, match="'lat', 'lon', 'temp', 'salt'") as refusal:
        read(text)
    suggested = eval(re.search(r"columns=(\[.*\])", str(refusal.value))[1])
    assert read(text, suggested).names == ("lon", "lat", "temp")
    assert read(text, [0, "LON", -2, 3]).points.shape == (4, 3)


@pytest.mark.parametrize(
    "header", ["temp,lat,lon", "Total N,North,East", "N,lat,lon", "Zn,LatDD,LonDD"]
)
def test_names_settle_the_order_and_that_is_said(read, header):
    with pytest.warns(sl.DataWarning, match="Going by their names"):
        samples = read(f"{header}\n{BODY}")
    assert_array_equal(table_of(samples), TABLE[:, ::-1])


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this survey"])
    for title, factor in (("May", 1), ("June", 2)):
        page = book.create_sheet(title)
        for row in (["Lake"], [], [None, "x", "y", "depth"], *([None, *r] for r in factor * TABLE)):
            page.append(row)
    book.save(path := tmp_path / "lake.xlsx")
    with pytest.warns(sl.DataWarning, match="sheet='June'"):
        assert_array_equal(table_of(sl.read_samples(path)), TABLE)
    assert_array_equal(table_of(sl.read_samples(path, sheet="june")), 2 * TABLE)


@pytest.mark.parametrize(
    ("content", "columns", "cause"),
    [
        ("", None, "no table"),
        (HEADER, None, "no table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "neither text"),
        (b"PK\x03\x04broken", None, "not a sound"),
        ("x,y\n1,2\n3,4", None, "2 columns"),
        ("id,x,y\n1,2,3\n2,4,5", None, "2 columns"),
        (CLEAN.replace(".", ",").replace("2,11", "2,0,11,0"), None, "3 names but"),
        (CLEAN + '"1,2,3\n', None, "Line 6 opens a quote"),
        (CLEAN, ["x", "y", "dept"], "no column 'dept'.*'depth'"),
        (CLEAN, [0, 1, 3], "no column 3"),
        (CLEAN, "x,y,depth", "as a list"),
        (CLEAN, ["x", "x", "y"], "twice"),
        ("x,x,z\n" + BODY, ["x", 1, 2], "all named"),
        (NAMED["names"], ["x", "y", "name"], "holds text"),
    ],
)
def test_refusals_name_the_cause_and_the_remedy(read, content, columns, cause):
    with pytest.raises(sl.DataError, match=cause) as refusal:
        read(content, columns)
    assert ";" in str(refusal.value) or "as in" in str(refusal.value)


def test_missing_and_oversized_files(tmp_path, monkeypatch):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    for name, cause in [("absent", "No such file"), ("", "directory"), ("huge", "500 MB")]:
        with pytest.raises(sl.DataError, match=cause):
            sl.read_samples(tmp_path / name)
    monkeypatch.setattr("surfacelab.io.read.text.decoding.MOST_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(2 * 10**6))
    with pytest.raises(sl.DataError, match="more than"):
        sl.read_samples(tmp_path / "packed.xlsx")


@given(st.text('01.,;-\t \n"#xyE', max_size=120))
@pytest.mark.filterwarnings("ignore::surfacelab.DataWarning")
def test_any_text_is_read_or_refused_in_a_sentence(tmp_path_factory, text):
    (path := tmp_path_factory.mktemp("any") / "data").write_text(text)
    try:
        assert np.isfinite(table_of(sl.read_samples(path))).all()
    except sl.DataError as error:
        assert str(error).endswith(".")


def test_line_numbers_hold_in_a_long_file(read):
    rows = [f"{i}.5,{i % 97},{i % 13}" for i in range(45_000)]
    rows[41_000] = "1,2,oops"
    with pytest.warns(sl.DataWarning, match="line 41002"):
        assert len(read("\n".join([HEADER, *rows]))) == 44_999
