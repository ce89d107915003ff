"""A column that could not be read is never replaced by another in silence."""

import csv
import io
import re
import tempfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

import surfacelab as sl
from surfacelab.errors import collected_warnings
from surfacelab.inputs.forms import gather_samples
from tests.io.read.support import (
    DEGREES,
    TABLE,
    assert_holds,
    heard,
    lines,
    saved,
    suggested,
    typed,
)

POSITIONS = {
    "WKT": "POINT ({0} {1})",
    "geom": "0101000000{i:04X}C0FFEE{i:02}",
    "where": "{0}, {1}",
    "p": "({0};{1})",
    "site": "SU {i}234 5{i}78",
    "station": "TQ{i}7{i}0",
    "cell": "gcpv{i}j0d{i}",
}
READINGS = [
    *("{2} mg/l", "{i}kg", "{i} µg/m3", "{i}%", "${2}", "ca. {2}", "{2}±0.1", "{i}-9{i}"),
    *("< {2}", "ND", "n.d.", "BDL", "<LOD"),
]
LABELS = {
    "well": "15/9-F-{i}",
    "Borehole": "{i}-2",
    "label": "W{i}",
    "tube": "{i}A",
    "remarks": "{2} m of clay",
    "log": "cored to {2} m on day {i}",
    "sampled": "2020-01-{i:02}",
    "zone": "33N",
    "soil": "clay",
}


def told(path):
    """Return all that the user is told, from the file and then from a frame of its cells."""
    result, said = heard(path)
    yield str(result) if isinstance(result, sl.DataError) else said
    with collected_warnings() as messages:
        try:
            gather_samples(pd.read_csv(path))
        except sl.DataError as error:
            messages.append(str(error))
    yield " ".join(messages)


def first_cell(form):
    return repr(form.format(*TABLE[0], i=1))


@pytest.mark.parametrize(("name", "form"), POSITIONS.items())
def test_a_position_in_one_cell_is_shown_unless_names_give_another(tmp_path, name, form):
    body = lines(TABLE, f'"{form}",{{0}},{{1}},{{2}}')
    for said in told(path := saved(tmp_path, f"{name},cd,cu,zn\n" + body)):
        assert f"{name!r} holds text such as {first_cell(form)}" in said
        assert heard(path, suggested(said))[1] == ""
    assert list(told(saved(tmp_path, f"{name},x,y,zn\n" + body))) == ["", ""]


@pytest.mark.parametrize("others", ["v", "v,w"])
def test_the_error_for_too_few_columns_shows_a_cell(tmp_path, others):
    form = "POINT ({0} {1})" + ",{2}" * len(others.split(","))
    for said in told(saved(tmp_path, f"WKT,{others}\n" + lines(TABLE, form))):
        assert first_cell("POINT ({0} {1})") in said


@pytest.mark.parametrize("form", READINGS)
def test_readings_in_text_are_shown_even_beside_named_axes(tmp_path, form):
    content = "x,y,As,pH\n" + lines(TABLE, f"{{0}},{{1}},{form},{{2}}")
    for said in told(saved(tmp_path, content)):
        assert f"'As' holds text such as {first_cell(form)}" in said


def test_a_few_numbers_among_words_are_enough(tmp_path):
    content = "x,y,water,pH\n1,2,3.5,7\n" + lines(TABLE, "{},{},dry,{}")
    assert all("'dry'" in said for said in told(saved(tmp_path, content)))


def test_the_rule_holds_where_only_the_first_rows_of_a_column_are_kept(tmp_path):
    content = "x,y,water,pH\n" + lines(np.tile(TABLE, (2200, 1)), "{},{},dry,{}") + "1,2,3.5,7\n"
    assert "'dry'" in heard(saved(tmp_path, content))[1]


@pytest.mark.parametrize(("name", "form"), LABELS.items())
def test_names_and_remarks_beside_named_axes_stay_silent(tmp_path, name, form):
    content = f"{name},x,y,v\n" + lines(TABLE, f"{form},{{0}},{{1}},{{2}}")
    assert list(told(saved(tmp_path, content))) == ["", ""]


def test_an_empty_column_that_is_named_as_an_axis_is_mentioned(tmp_path):
    content = "lon,lat,a,b,c\n" + lines(TABLE, ",,{},{},{}")
    assert all("'lon' holds nothing" in said for said in told(saved(tmp_path, content)))


@pytest.mark.parametrize("limit", ["< 0.5", "<= 0.5", "> 90", "≤  .5", "< LOD"])
@pytest.mark.parametrize("header", ["", "x y As\n"])
def test_a_spaced_detection_limit_does_not_replace_the_readings(tmp_path, header, limit):
    content = header + lines(np.tile(TABLE, (3, 1)), f"{{}} {{}} {limit}") + lines(TABLE)
    samples, said = heard(saved(tmp_path, content))
    assert_holds(samples, TABLE)
    assert "Left out 72 rows" in said


@pytest.mark.parametrize("above", [",", ";", "\t", " "], ids=repr)
@pytest.mark.parametrize("below", [",", ";", "\t", " "], ids=repr)
@pytest.mark.parametrize("mark", ["", "# "])
def test_names_win_whatever_parts_them(tmp_path, above, below, mark):
    header = mark + above.join(["v", "lat", "lon"])
    body = lines(TABLE, below.join(["{2}", "{1}", "{0}"]))
    assert_holds(heard(saved(tmp_path, f"{header}\n{body}"))[0], TABLE)


@pytest.mark.parametrize(
    ("header", "form", "words"),
    [
        ("p,q,v", "{i} 5 {2},{i} 7 {2},{0}", "'p' holds text such as '1 5 "),
        ("site;place;v", "A;{} {} {} m;5", "text such as '8.21 12.34"),
        ("p,q,v", "{} {} {}", "'p,q,v', as a title"),
    ],
)
def test_a_header_is_no_title_because_its_rows_split_another_way(tmp_path, header, form, words):
    assert words in next(told(saved(tmp_path, f"{header}\n" + lines(TABLE, form))))


@pytest.mark.parametrize("title", ["Lake survey May", "Depths in the lake, by Smith, in May"])
@pytest.mark.parametrize("form", ["{},{},{}", "{}\t{}\t{}"])
def test_a_title_is_still_a_title(tmp_path, title, form):
    samples, said = heard(saved(tmp_path, f"{title}\n" + lines(TABLE, form)))
    assert_holds(samples, TABLE)
    assert not said


# A known table, in whole seconds of arc, to be written in many ways.
_RANDOM = np.random.default_rng(11)
PLACES = (_RANDOM.integers(0, 600, (20, 2)) * 6 + [-3 * 3600, 51 * 3600]) / 3600
MEASURED = (100 + 50 * _RANDOM.random(20)).round(2)
NOISE = _RANDOM.random((3, 20)).round(3).astype(str).tolist()
PLAIN = r"[-\d.]+|[NSEW]"
AXES = [("lon", "lat"), ("Longitude", "Latitude"), ("x", "y"), ("LON_DD", "LAT_DD")]


@st.composite
def positions(draw, is_named):
    """Draw the one, two or four columns that hold the position."""
    names = draw(st.sampled_from(AXES))
    kind = draw(st.sampled_from(["plain", "typed", "letters", "one cell", "unknown"]))
    if kind == "one cell":
        name, form = draw(st.sampled_from(list(POSITIONS.items())))
        return [(name, [form.format(*row, i=i) for i, row in enumerate(PLACES.round(5), 1)])]
    form = {
        "plain": "{sign}{D:.7f}",
        "typed": draw(st.sampled_from(DEGREES)),
        "letters": "{D:.7f}",
        "unknown": draw(
            st.sampled_from(["{d}g{M:.1f}{L}", "{d:03}{M:07.4f}{L}", "{sign}{D:.7f} deg."])
        ),
    }[kind]
    axes = []
    for name, degrees, letters in zip(names, PLACES.T, ["EW", "NS"], strict=True):
        axes.append([(name, [typed(form, each, letters) for each in degrees])])
        if kind == "letters":
            axes[-1].append((letters, [typed("{L}", each, letters) for each in degrees]))
    # Bare numbers with no names cannot tell their order.
    if (is_named or kind != "plain") and draw(st.booleans()):
        axes.reverse()
    return axes[0] + axes[1]


@st.composite
def tables(draw):
    """Draw a position, then the measurement, with other columns all round them."""
    is_named = draw(st.booleans())
    form = draw(st.sampled_from(["{2}"] * 30 + READINGS[:-4] + ["mostly ND"]))
    cells = [form.format(0, 0, value, i=round(value)) for value in MEASURED]
    if form == "mostly ND":
        cells = [str(MEASURED[0])] + ["ND"] * (len(cells) - 1)
    groups = [draw(positions(is_named)), [("As", cells)]]
    # Often there are just enough other numbers to stand in for those in text.
    in_text = [cells for group in groups for _, cells in group if not re.fullmatch(PLAIN, cells[1])]
    others = draw(st.sampled_from([0, len(in_text), len(in_text) + 1]))
    groups += [[column] for column in list(zip(["cd", "cu", "zn"], NOISE, strict=True))[:others]]
    for name in draw(st.lists(st.sampled_from(list(LABELS)), max_size=2, unique=True)):
        labels = [LABELS[name].format(0, 0, 1.5, i=i) for i in range(1, 21)]
        groups.insert(draw(st.integers(0, len(groups))), [(name, labels)])
    return is_named, [column for group in groups for column in group]


def as_text(columns, is_named, delimiter):
    names, cells = zip(*columns, strict=True)
    rows = [names] * is_named + list(zip(*cells, strict=True))
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue()


@settings(max_examples=300)
@given(tables(), st.sampled_from([",", ";", "\t", " ", "frame"]))
def test_the_result_is_the_truth_a_warning_or_an_error(table, delimiter):
    is_named, columns = table
    with tempfile.TemporaryDirectory() as folder, collected_warnings() as said:
        if delimiter == "frame":
            data = {name if is_named else i: cells for i, (name, cells) in enumerate(columns)}
        else:
            data = saved(folder, as_text(columns, is_named, delimiter))
        try:
            samples = gather_samples(data)
        except sl.DataError:
            return event("an error")
    event("a warning" if said else "the truth")
    if not said:
        found = np.c_[samples.points, samples.values]
        np.testing.assert_allclose(found, np.c_[PLACES, MEASURED], rtol=0, atol=1e-6)
