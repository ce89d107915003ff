"""Plain decimals are read to the same bits as by Python's `float`, and nothing else is taken."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from surfacelab.io.read.tables.decimals import read_decimals

DIGITS = st.text("0123456789", max_size=7)
CELLS = st.tuples(st.sampled_from(["", "-", "+", " ", "  -"]), DIGITS, st.booleans(), DIGITS)


def written(sign, before, has_point, after):
    return sign + before + "." * has_point + (after if before else after or "0")


@given(st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=5), st.sampled_from(",; \t"))
def test_short_decimals_are_read_to_the_last_bit(rows, delimiter):
    cells = [[written(*cell) for cell in row] for row in rows]
    found = read_decimals([delimiter.join(row) for row in cells], delimiter.strip(" ") or None)
    assert found.tobytes() == np.array([[*map(float, row)] for row in cells]).tobytes()


@pytest.mark.parametrize("delimiter", [",", None])
def test_whatever_is_read_is_what_numpy_reads(delimiter):
    first = f"1.5{delimiter or ' '}2"
    read = 0
    for characters in product("07.-, ", repeat=5):
        lines = [first, "".join(characters)]
        if (found := read_decimals(lines, delimiter)) is not None:
            assert found.tobytes() == np.loadtxt(lines, delimiter=delimiter).tobytes(), lines
            read += 1
    assert read > 100


@pytest.mark.parametrize(
    "cell", ["1e3", "nan", "0.1234567890123456", "9" * 30, "١", '"1"', "1:2", "1_0", "", "."]
)
def test_other_cells_are_left_to_the_usual_way(cell):
    assert read_decimals(["1,2", f"3,{cell}"], ",") is None
    assert read_decimals([f"{cell},{cell}"], ",") is None
