"""`explore` holds an upload once, and refuses what would not fit."""

import gc
import io
import math
import sys
import tracemalloc
import weakref

import numpy as np
import pytest

import surfacelab as sl
from surfacelab.labs.own_data import capacity, memory, source
from surfacelab.widgets import files
from tests.labs.own_data.support import upload, upload_outline
from tests.support import words_of

MB = 10**6
POINTS = sl.datasets.random_points(200)
TABLE = "".join(f"{x:.6f},{y:.6f},{x * y:.6f}\n" for x, y in POINTS).encode()


def leave_free(monkeypatch, megabytes):
    monkeypatch.setattr(capacity, "free_bytes", lambda: megabytes * MB)


def test_an_upload_is_not_held_in_memory_and_goes_with_the_next():
    lab, content = sl.explore(), TABLE + (b"#" + b"-" * 999 + b"\n") * 10_000
    tracemalloc.start()
    upload(lab, "a.csv", content)
    gc.collect()
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert lab.view.readout["rows"] == "200" and held < len(content) / 2
    stream = lab._loader.file._upload
    assert lab.set(encoding="cp1252").view.readout["rows"] == "200"
    upload(lab, "b.csv", TABLE)
    gc.collect()
    assert stream.closed


@pytest.mark.parametrize(
    ("start", "fits", "too_large"),
    [
        (TABLE, 100, 200),
        (TABLE.decode().encode("utf-16"), 200, 400),
        (TABLE.replace(b".", b",").replace(b",0,", b";0,"), 100, 200),
        (b"ncols 999\nnrows 999\n" + (b"123.4 " * 999 + b"\n") * 9, 20, 40),
        (b"PK\x03\x04", 20, 40),
    ],
    ids=["CSV", "UTF-16", "decimal commas", "grid", "workbook"],
)
def test_what_cannot_fit_is_refused_after_its_first_piece(monkeypatch, start, fits, too_large):
    leave_free(monkeypatch, 1700)
    capacity.require_room_for_table(fits * MB, start, 0)
    lab = sl.explore()
    assert upload(lab, "a", start, size=too_large * MB) == 1
    assert f"{too_large} MB was not uploaded" in words_of(lab) and "1,700 MB are" in words_of(lab)


def test_a_small_file_is_never_refused_and_a_vast_outline_is(monkeypatch):
    leave_free(monkeypatch, 0)
    upload(lab := sl.explore(), "a.csv", TABLE)
    assert lab.error is None
    assert upload_outline(lab, "a.json", b"{", size=50 * MB) == 1 and "simplify" in words_of(lab)


def test_a_method_that_would_not_fit_gets_a_sentence(monkeypatch):
    monkeypatch.setattr(source, "MANY_ROWS", 100)
    leave_free(monkeypatch, 100.1)
    lab = sl.explore(POINTS, POINTS[:, 0])
    assert lab.error is None
    assert "choose Polyharmonic as the “method”" in words_of(lab.set(method="Mann"))
    assert lab.set(method="Polyharmonic").error is None
    leave_free(monkeypatch, 100.03)
    assert "of its rows.</div>" in words_of(lab.set(rescale=True))


@pytest.mark.slow
def test_a_large_fit_is_given_up_before_the_next_is_made(monkeypatch):
    monkeypatch.setattr(source, "MANY_ROWS", 100)
    fits, alive, make = weakref.WeakSet(), [], source.Surface

    def counting(*arguments):
        alive.append(len(fits))
        fits.add(surface := make(*arguments))
        return surface

    monkeypatch.setattr(source, "Surface", counting)
    lab = sl.explore(POINTS, POINTS[:, 0]).set(order=2).set(method="Linear").set(rescale=True)
    upload(lab, "a.csv", TABLE)
    assert alive == [0] * 5


def test_a_full_disk_and_a_broken_transfer_get_a_sentence(monkeypatch):
    lab = sl.explore()
    upload(lab, "a.csv", TABLE, size=2 * len(TABLE))
    assert "interrupted" in words_of(lab)

    class Full(io.BytesIO):
        def write(self, _):
            raise OSError(28, "No space left on device")

    with monkeypatch.context() as patched:
        patched.setattr(files, "TemporaryFile", Full)
        assert upload(lab, "a.csv", TABLE * 50) == 1 and "No space left" in words_of(lab)
    upload(lab, "a.csv", TABLE)
    assert lab.error is None


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Describe a machine by its files. At first it declares no limit at all."""
    monkeypatch.setattr(memory, "MEMBERSHIP", tmp_path / "cgroup")
    monkeypatch.setattr(memory, "GROUPS", tmp_path)
    monkeypatch.delenv("MEM_LIMIT", raising=False)
    monkeypatch.setitem(sys.modules, "psutil", None)

    def write(contents):
        for name, content in contents.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    return write


@pytest.mark.parametrize(
    ("contents", "free"),
    [
        ({}, math.inf),
        ({"cgroup": "0::/", "memory.max": "max", "memory.current": 5}, math.inf),
        (
            {"cgroup": "0::/", "memory.max": 900, "memory.current": 500}
            | {"memory.stat": "anon 200\nactive_file 100\ninactive_file 200"},
            700,
        ),
        (
            {"cgroup": "0::/hub/ann", "hub/ann/memory.max": 900, "hub/ann/memory.current": 100}
            | {"hub/memory.max": 2000, "hub/memory.current": 1700},
            300,
        ),
        (
            {"cgroup": "5:cpu:/\n4:memory:/docker/unseen", "memory/memory.limit_in_bytes": 900}
            | {"memory/memory.usage_in_bytes": 500, "memory/memory.stat": "total_inactive_file 50"},
            450,
        ),
    ],
    ids=["no groups", "no limit", "version 2", "a limit above", "version 1"],
)
def test_the_limits_of_control_groups(machine, contents, free):
    machine(contents)
    assert memory.free_bytes() == free


def test_the_limit_that_a_hub_declares_and_the_machines_own(machine, monkeypatch):
    for declared, free in [("2000", 2000), ("0", math.inf), ("2G", math.inf)]:
        monkeypatch.setenv("MEM_LIMIT", declared)
        assert memory.free_bytes() == free
    monkeypatch.delitem(sys.modules, "psutil")
    assert 0 < memory.free_bytes() < math.inf
    held = np.ones(20 * MB // 8)
    monkeypatch.setenv("MEM_LIMIT", str(held.nbytes))
    assert memory.free_bytes() == 0
