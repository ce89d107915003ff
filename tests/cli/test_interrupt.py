"""Ctrl-C at ``surfacelab lab`` is JupyterLab's to handle, whether we wait for it or become it."""

import os
import signal
import subprocess
import sys
import time

import pytest

LAUNCHER = """
import os, signal, sys, types
from surfacelab.cli import lab, main
signal.signal(signal.SIGINT, signal.default_int_handler)  # as at a terminal
lab.os = types.SimpleNamespace(name=sys.argv[1], execv=os.execv)
sys.exit(main(["lab"]))
"""
# It sets no handler, so it would never see a signal that it had inherited as ignored.
JUPYTERLAB = """
import sys, time
for line in ["serving", "shut down?"]:
    try:
        print(line, flush=True)
        time.sleep(30)
        sys.exit("no interrupt came")
    except KeyboardInterrupt:
        pass
time.sleep(0.5)
print("kernels stopped")
sys.exit(7)
"""


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="signals a process group")
@pytest.mark.parametrize("system", ["nt", "posix"])
def test_the_server_outlives_ctrl_c_and_gives_the_exit_status(tmp_path, system):
    (tmp_path / "jupyterlab.py").write_text(JUPYTERLAB)
    with subprocess.Popen(
        [sys.executable, "-c", LAUNCHER, system],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,  # a group of its own, to signal as a terminal does
    ) as command:
        assert command.stdout.readline().startswith("Your lessons")
        for line in ["serving\n", "shut down?\n"]:
            assert command.stdout.readline() == line
            time.sleep(0.5)  # `subprocess.call` gives a child 0.25 s before it kills
            assert command.poll() is None
            os.killpg(command.pid, signal.SIGINT)
        assert command.stdout.read() == "kernels stopped\n"
        assert command.wait() == 7
