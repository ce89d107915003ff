"""Reach the packages of the live book, and run scripts on them in Node."""

import os

import pytest

from tools.book.downloads import Unavailable, download


def downloads():
    """Return Pyodide, Delaunator and the wheels, or skip the test if they cannot be had."""
    try:
        return download()
    except Unavailable as reason:
        if os.environ.get("SURFACELAB_REQUIRE_BROWSER"):
            raise
        pytest.skip(str(reason))


def node_command(script, *arguments):
    """Give the command for a script. Its imports are found if it runs beside ``node_modules``."""
    return ["node", "--input-type=module", "--eval", script, *map(str, arguments)]
