"""A new file format takes one function and one row in the table of readers."""

import numpy as np

import surfacelab as sl
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.formats import detection
from tests.io.read.support import TABLE, assert_holds, heard, lines, saved


def read_toy(file):
    """Read four letters, and then x, y and depth of each point as binary floats."""
    if file.signature != b"TOY1":
        return None
    table = np.frombuffer(file.rewound().read(), "<f8", offset=4).reshape(-1, 3)
    columns = [Column(name, table[:, i]) for i, name in enumerate(["x", "y", "depth"])]
    return Sheet(columns, named=True, lines=np.arange(len(table)), place="point")


def test_a_new_format_gets_the_choice_of_columns_and_the_checks(tmp_path, monkeypatch):
    path = saved(tmp_path, b"TOY1" + np.r_[TABLE, [[0, 0, -9999]]].astype("<f8").tobytes())
    assert "neither text" in str(heard(path)[0])

    monkeypatch.setattr(detection, "READERS", (read_toy, *detection.READERS))
    assert "depth is -9999 on point 24" in heard(path)[1]
    samples, said = heard(path, ["y", "x", "depth"], missing=-9999)
    assert_holds(samples, TABLE[:, [1, 0, 2]])
    assert said == "Left out 1 row with a missing number, on point 24."
    assert_holds(sl.read_samples(saved(tmp_path, lines(TABLE))), TABLE)
