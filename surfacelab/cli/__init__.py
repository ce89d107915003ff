"""The ``surfacelab`` command. Each subcommand has a file with ``add_parser`` and ``run``."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from io import TextIOWrapper
from typing import NoReturn

import surfacelab
from surfacelab.cli.messages import say

_COMMANDS = ("lab", "grid", "compare")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see {self.prog} --help.\n")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a subcommand, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words[:1] != ["lab"]:  # whose kernels would inherit the setting
        _let_blas_threads_sleep()
    from surfacelab.cli.options import find_file, for_argparse
    from surfacelab.errors import DataError, message_of

    parser = _Parser(prog="surfacelab", description="Smooth surfaces from scattered measurements.")
    parser.add_argument("--version", action="version", version=surfacelab.__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    # Only the subcommand that was asked for is loaded.
    for name in [name for name in _COMMANDS if words[:1] == [name]] or _COMMANDS:
        command = import_module(f"surfacelab.cli.{name}")
        command.add_parser(commands).set_defaults(run=command.run)
    words = words if words[:1] == ["lab"] else for_argparse(words)
    options, options_for_jupyter = parser.parse_known_args(words)
    if options_for_jupyter and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(options_for_jupyter)}")
    if options.command != "lab" and not find_file(options):
        parser.error("the FILE of measurements is missing")
    options.passed_on = options_for_jupyter
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a narrow code page lacks × and many names
    with warnings.catch_warnings():
        warnings.simplefilter("default", surfacelab.DataWarning)
        warnings.showwarning = lambda message, *_: say("warning", message_of(message))
        try:
            options.run(options)
        except DataError as error:
            say("surfacelab", message_of(error))
            return 1
        except MemoryError:
            say("surfacelab", "The memory ran out; use fewer points or a coarser grid.")
            return 1
        except KeyboardInterrupt:
            return 130
    return 0


def _let_blas_threads_sleep() -> None:
    """Stop OpenBLAS's idle threads from spinning, as each does for a tenth of a second when loaded.

    The setting is read only then, so this must come before the first import of NumPy.
    """
    if "numpy" not in sys.modules:
        os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "16")  # 2¹⁶ cycles, in place of 2²⁸
