"""Replacing a file respects its protection, keeps its permissions and leaves nothing behind."""

import errno
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import surfacelab as sl
from surfacelab.io.paths import replacing
from surfacelab.io.write.grids import WRITERS

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="POSIX modes and signals")
GRID = sl.interpolate([(0, 0), (1, 0), (0, 1), (1, 1)], [0, 1, 2, 3], sl.Linear()).grid(4)
SUFFIXES = pytest.mark.parametrize("suffix", [*WRITERS, ".geojson"])


def save(path):
    (GRID.save_contours if path.suffix == ".geojson" else GRID.save)(path)


def old_file(path, mode):
    path.write_text("old")
    path.chmod(mode)
    os.utime(path, (0, 0))
    return path


@SUFFIXES
def test_a_write_protected_file_is_refused_even_through_a_link(tmp_path, suffix):
    path = old_file(tmp_path / f"a{suffix}", 0o444)
    (link := tmp_path / f"link{suffix}").symlink_to(path)
    for name in (path, link):
        with pytest.raises(sl.DataError, match="write-protected"):
            save(name)
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"] * 2


@SUFFIXES
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_permissions(tmp_path, suffix, mode):
    path = old_file(tmp_path / f"a{suffix}", mode)
    owners = (1234, 4321) if os.getuid() == 0 else (os.getuid(), os.getgroups()[-1])
    os.chown(path, *owners)
    save(path)
    now = path.stat()
    assert (now.st_mode & 0o777, now.st_uid, now.st_gid) == (mode, *owners)
    assert now.st_size > 3 and now.st_mtime > 0


def test_a_private_file_is_private_while_it_is_written_and_a_new_one_is_ordinary(tmp_path):
    with replacing(old_file(tmp_path / "private", 0o600)) as scratch:
        assert scratch.stat().st_mode & 0o077 == 0
    save(tmp_path / "new.nc")
    (tmp_path / "plain").touch()
    assert (tmp_path / "new.nc").stat().st_mode == (tmp_path / "plain").stat().st_mode


def test_a_folder_or_a_pipe_is_not_replaced(tmp_path):
    (tmp_path / "folder.nc").mkdir()
    os.mkfifo(tmp_path / "pipe.nc")
    for path in tmp_path.iterdir():
        with pytest.raises(sl.DataError, match="not a file"):
            save(path)


@pytest.mark.parametrize("ending", ["SIGTERM", "SIGHUP"])
def test_a_job_that_is_ended_leaves_the_old_file_and_no_other(tmp_path, ending):
    work = (
        "import signal, sys; from surfacelab.io.paths import replacing\n"
        f"signal.signal(signal.{ending}, signal.SIG_DFL)\n"  # even under nohup
        "with replacing(sys.argv[1]) as one, replacing(sys.argv[1] + '.prj') as two:\n"
        f"    one.write_text('half'); two.write_text('half'); signal.raise_signal(signal.{ending})"
    )
    ended = subprocess.run([sys.executable, "-c", work, old_file(tmp_path / "a.asc", 0o644)])
    assert ended.returncode == -getattr(signal, ending)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_signals_are_left_as_they_were_and_a_thread_can_save(tmp_path):
    before = signal.getsignal(signal.SIGTERM)
    save(tmp_path / "a.nc")
    with ThreadPoolExecutor() as pool:
        pool.submit(save, tmp_path / "b.nc").result()
    assert signal.getsignal(signal.SIGTERM) == before
    assert (tmp_path / "a.nc").read_bytes() == (tmp_path / "b.nc").read_bytes()


@SUFFIXES
@pytest.mark.parametrize("code", [errno.EACCES, errno.EBUSY])
def test_a_file_that_another_program_holds_is_to_be_closed(tmp_path, monkeypatch, suffix, code):
    def refuse(scratch, target):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(sl.DataError, match=r"Excel.*; close it"):
        save(old_file(tmp_path / f"a{suffix}", 0o644))
    with pytest.raises(sl.DataError, match="check that its folder"):
        save(tmp_path / f"new{suffix}")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
