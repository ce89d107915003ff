"""The groups are found however a table or a file holds them."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import surfacelab as sl
from surfacelab.cli import main
from surfacelab.validation.groups import grouped_samples

X, Y = np.meshgrid(np.linspace(0, 1, 20), np.linspace(0, 1, 6))
TRACK = np.arange(120) // 20
FRAME = pd.DataFrame({"x": X.ravel(), "y": Y.ravel(), "z": np.sin(X + Y).ravel(), "line": TRACK})
SAVE = {
    "a.csv": lambda frame, path: frame.to_csv(path, index=False),
    "quoted.csv": lambda frame, path: frame.to_csv(path, index=False, quoting=2),
    "commas.csv": lambda frame, path: frame.to_csv(path, index=False, sep=";", decimal=","),
    "wide.txt": lambda frame, path: frame.to_csv(path, index=False, sep="\t", encoding="utf-16"),
    "a.xlsx": lambda frame, path: frame.to_excel(path, index=False),
}


def assert_grouped_by_track(data, groups, values=None):
    samples, numbers = grouped_samples(data, values, None, groups, {})
    assert samples.points.shape[1] == 2
    pairs = set(zip(samples.points[:, 1].round(9), numbers, strict=True))
    assert len(pairs) == len(set(numbers)) == 6


@pytest.mark.parametrize("name", SAVE)
@pytest.mark.parametrize(
    "labels",
    [
        ["1.1", "1.10", "2E1", "2D1", "A", "B"],
        ["1", "01", "001", "1.0", "1e0", "+1"],
        [str(10**18 + k) for k in range(6)],
    ],
)
def test_labels_that_are_equal_as_numbers_stay_apart(tmp_path, name, labels):
    SAVE[name](FRAME.assign(line=np.repeat(labels, 20)), tmp_path / name)
    assert_grouped_by_track(tmp_path / name, "line")


def test_labels_keep_to_their_rows_through_comments_and_blocks(tmp_path):
    labels = ["1.1", "1.10", "1.2", "1.20", "3", "03"]
    with open(path := tmp_path / "long.csv", "w") as file:
        file.write("A survey\nx,y,z,line,remark\n")
        for k, label in enumerate(labels):
            file.write("# next track\n\n")
            file.writelines(f'{i / 7},{k},{i % 5}.5,{label},"calm\nsea"\n' for i in range(3000))
    assert_grouped_by_track(path, "line")


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", None])
@pytest.mark.parametrize("labels", [TRACK, np.char.add("L", TRACK.astype(str))], ids=["1", "L1"])
def test_a_label_on_the_first_row_is_carried_down(tmp_path, name, labels):
    frame = FRAME.assign(line=pd.Series(labels)[::20])
    if name:
        frame.loc[20, "z"] = np.nan  # the label outlives its own row
        SAVE[name](frame, tmp_path / name)
    with pytest.warns(sl.DataWarning) as caught:
        assert_grouped_by_track(tmp_path / name if name else frame, "line")
    assert "114 rows with no label from the label above" in str(caught[-1].message)


@pytest.mark.parametrize("gap", [None, np.nan, pd.NA, "", "  ", np.ma.masked])
def test_other_rows_with_no_label_are_one_group_and_are_reported(gap):
    labels = np.ma.array(TRACK, dtype=object)
    labels[40:60] = gap
    with pytest.warns(sl.DataWarning, match="20 rows with no label, first at index 40"):
        assert_grouped_by_track(FRAME[["x", "y", "z"]], labels)


SWATH = xr.Dataset(
    {"z": (("line", "ping"), X + Y)},
    {"x": (("line", "ping"), X), "y": (("line", "ping"), Y), "line": np.arange(6)},
)
FORMS = {
    "coordinates in the index": (FRAME.set_index(["x", "y"]), "line"),
    "all in the index": (FRAME.set_index(["line", "x", "y"]), "line"),
    "labels as the index": (FRAME.set_index("line"), "line"),
    "from the end": (FRAME, -1),
    "a coordinate": (FRAME.drop(columns="line"), "y"),
    "a coordinate, among text": (FRAME.assign(line="calm"), "y"),
    "records": (FRAME.to_records(index=False), "line"),
    "padded": (FRAME.assign(line=[f"L{k}" + " " * (i % 2) for i, k in enumerate(TRACK)]), "line"),
    "categories": (FRAME.astype({"line": "category"}), "line"),
    "points apart from values": (FRAME.drop(columns="z"), "line", FRAME["z"]),
    "a Dataset": (SWATH, "line"),
    "a DataArray, turned": (SWATH["z"].T, "line"),
    "a field": (FRAME.set_index(["x", "y"])["z"].to_xarray(), "y"),
}


@pytest.mark.parametrize("form", FORMS)
def test_groups_are_found_in_any_form_of_table(form):
    assert_grouped_by_track(*FORMS[form])


def test_a_files_coordinate_may_be_its_groups(tmp_path):
    np.savetxt(path := tmp_path / "a.xyz", FRAME[["x", "y", "z"]])
    assert_grouped_by_track(path, 1)


def test_labels_for_a_file_may_count_the_rows_that_are_left_out(tmp_path):
    frame = FRAME.drop(columns="line")
    frame.loc[7, "z"] = np.nan
    frame.to_csv(path := tmp_path / "a.csv", index=False)
    for labels in (TRACK, np.delete(TRACK, 7)):
        with pytest.warns(sl.DataWarning, match="Left out 1 row"):
            assert_grouped_by_track(path, labels)


def test_the_command_line_reports_blank_labels(tmp_path, capsys):
    SAVE["a.csv"](FRAME.assign(line=FRAME["line"][::20]), path := tmp_path / "a.csv")
    assert main(["compare", str(path), "--groups", "line", "--method", "linear"]) == 0
    out, err = capsys.readouterr()
    assert "6 groups" in out and "label above" in err
