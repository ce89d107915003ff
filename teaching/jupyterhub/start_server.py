"""Prepare a student's home folder, and become their server.

It runs in the student's own account, so that root writes nothing in their folder.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from ipykernel.kernelspec import write_kernel_spec

# The debugger takes commands, with no password, on a TCP port that every account can reach.
# ipykernel has no setting against it, but does without it if debugpy cannot be imported.
KERNEL = (
    "import runpy, sys; sys.modules['debugpy'] = None; "
    "runpy.run_module('ipykernel_launcher', run_name='__main__', alter_sys=True)"
)
COPY_LESSONS = "import surfacelab as sl; sl.course.copy_lessons()"

subprocess.run([sys.executable, "-P", "-c", COPY_LESSONS], check=False)

private = Path(os.environ["JUPYTER_RUNTIME_DIR"])
kernel_folder = private / "kernels/python3"
shutil.rmtree(kernel_folder, ignore_errors=True)
command = [sys.executable, "-c", KERNEL, "-f", "{connection_file}"]
write_kernel_spec(kernel_folder, {"argv": command, "metadata": {"debugger": False}})
os.environ["JUPYTER_PATH"] = str(private)  # searched before the installed kernel

os.execv(sys.executable, [sys.executable, "-P", "-m", "jupyterhub.singleuser", *sys.argv[1:]])
