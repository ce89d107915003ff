"""Each public function and class, but for the diagrams, has an example that runs as a doctest."""

import doctest
import subprocess
import sys
from pathlib import Path

import pytest

from tools.public_api import public_objects

ROOT = Path(__file__).parents[1]
PUBLIC = {name: member for name, member in public_objects() if not name.startswith("diagrams.")}


@pytest.fixture(scope="module")
def collected():
    """The dotted names of the docstrings that pytest finds in the package."""
    command = [sys.executable, "-m", "pytest", "--collect-only", "-q", "-n0", "surfacelab"]
    listing = subprocess.run(command, cwd=ROOT, capture_output=True, check=True, text=True)
    return {line.partition("::")[2] for line in listing.stdout.splitlines()}


@pytest.mark.slow
@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_an_example_whose_output_is_checked(name, collected):
    member = PUBLIC[name]
    examples = doctest.DocTestParser().get_examples(member.__doc__)
    assert any(example.want and not example.options.get(doctest.SKIP) for example in examples)
    assert f"{member.__module__}.{member.__qualname__}" in collected
