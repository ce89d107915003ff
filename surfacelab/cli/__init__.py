"""The ``surfacelab`` command. Each subcommand has a file with ``add_parser`` and ``run``."""

import argparse
import sys
import warnings
from collections.abc import Sequence

import surfacelab
from surfacelab.cli import lab
from surfacelab.errors import DataError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a subcommand, and return its exit status."""
    parser = argparse.ArgumentParser(
        prog="surfacelab", description="Smooth surfaces from scattered measurements."
    )
    parser.add_argument("--version", action="version", version=surfacelab.__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    for command in (lab,):
        command.add_parser(commands).set_defaults(run=command.run)
    options, options_for_jupyter = parser.parse_known_args(arguments)
    if options_for_jupyter and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(options_for_jupyter)}")
    options.passed_on = options_for_jupyter
    with warnings.catch_warnings():
        warnings.simplefilter("default", surfacelab.DataWarning)
        warnings.showwarning = lambda message, *_: print(f"warning: {message}", file=sys.stderr)
        try:
            options.run(options)
        except DataError as error:
            print(f"surfacelab: {error}", file=sys.stderr)
            return 1
        except KeyboardInterrupt:
            return 130
    return 0
