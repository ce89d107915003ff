"""``surfacelab lab``: copy the lessons and open JupyterLab on the first."""

import os
import signal
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from surfacelab.course.copying import bring, copy_lessons, newer_lessons
from surfacelab.errors import DataError


def add_parser(commands: Any) -> ArgumentParser:
    """Describe the options."""
    parser = commands.add_parser(
        "lab",
        help="open the course in JupyterLab",
        description="Copy the lessons that the folder lacks, and open JupyterLab on the first. "
        "Other options, such as --port=9999 or --no-browser, go to JupyterLab.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--dir", default="surfacelab-lessons", help="your working folder (default: %(default)s)"
    )
    parser.add_argument(
        "--refresh",
        action="store_true",
        help="bring newer lessons; a copy that you changed is first renamed to end in _old",
    )
    return parser


def run(options: Namespace) -> None:
    """Hand this process over to JupyterLab, with its token and loopback defaults."""
    if find_spec("jupyterlab") is None:
        raise DataError(
            "JupyterLab is missing", remedy='in the project folder, run pip install ".[lab]"'
        )
    first = copy_lessons(options.dir)[0].absolute()
    print(f"Your lessons are in {first.parent}. Delete one to get a fresh copy.", flush=True)
    _offer_newer(first.parent, options.refresh)
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{first.name}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in options.passed_on:
        command.append("--allow-root")
    command += [f"--ServerApp.root_dir={first.parent}", *options.passed_on]
    if os.name == "nt":  # where exec would hand the prompt back while the server still runs
        raise SystemExit(_wait_for(command))
    os.execv(sys.executable, command)


def _offer_newer(folder: Path, refresh: bool) -> None:
    """Say which lessons are newer than their copies, or bring them."""
    newer = newer_lessons(folder)
    if refresh:
        for lesson in newer:
            kept = bring(lesson, folder)
            print(f"Refreshed {lesson.name}" + (f"; yours is now {kept.name}." if kept else "."))
        if not newer:
            print("Your lessons are up to date.")
    elif newer:
        print(
            f"Newer lessons exist: {', '.join(path.stem.partition('_')[0] for path in newer)}.\n"
            "Add --refresh to get them. Each copy that you changed is kept, under another name."
        )
    sys.stdout.flush()  # exec would drop what is waiting


def _wait_for(command: list[str]) -> int:
    """Run a command to its end, and leave Ctrl-C to it: the console signals both processes."""
    # On KeyboardInterrupt `call` kills the child. SIG_IGN would not do, as a child may inherit it.
    previous = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        return subprocess.call(command)
    finally:
        signal.signal(signal.SIGINT, previous)
