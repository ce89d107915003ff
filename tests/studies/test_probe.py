import pytest

import surfacelab as sl
from surfacelab.studies import probe


@pytest.mark.parametrize(
    ("scheme", "precision", "smoothness"),
    [
        (sl.Linear(), 1, 0),
        (sl.Mann(5, 0), 3, 0),
        (sl.Mann(9, 2), 3, 2),
        (sl.Shepard(power=1), 0, 0),
        (sl.Shepard(neighbors=8), 0, 1),
        (sl.Shepard(neighbors=8, localize="truncate"), 0, -1),
        (sl.Multiquadric(neighbors=12), -1, 1),
        (sl.Multiquadric(neighbors=12, localize="truncate"), -1, -1),
    ],
    ids=str,
)
def test_the_probe_finds_what_theory_says(scheme, precision, smoothness):
    found = probe(scheme)
    assert (found.values, found.precision, found.smoothness) == (True, precision, smoothness)
