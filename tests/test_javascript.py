"""The JavaScript checks install from any mirror, and reach every new module."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PLACES = ["surfacelab/widgets/static/new.js", "surfacelab/labs/deep/plot.js", "tools/new.js"]


def test_the_tools_are_pinned_and_name_no_registry():
    packages = json.loads((ROOT / "package-lock.json").read_text("utf-8"))["packages"]
    versions = packages[""]["devDependencies"] | packages[""]["dependencies"]
    assert all(re.fullmatch(r"[\d.]+", version) for version in versions.values())
    assert not [name for name, package in packages.items() if "resolved" in package]


@pytest.mark.slow
@pytest.mark.skipif(not (ROOT / "node_modules").exists(), reason="needs `npm ci`")
@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (
            '/** @type {import("@anywidget/types").Render} */\n'
            "export const render = ({ el }) => el.append(document.title);",
            None,
        ),
        ("const unused = 1;", "no-unused-vars"),
        ("export const twice = (x) => 2 * x;", "implicitly has an 'any' type"),
        ('document.querySelector("p").remove();', "possibly 'null'"),
    ],
    ids=["sound", "lint", "untyped", "null"],
)
def test_a_new_module_is_checked_wherever_it_lies(tmp_path, source, complaint):
    for name in ["package.json", "eslint.config.js", "tsconfig.json"]:
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "node_modules").symlink_to(ROOT / "node_modules")
    for place in PLACES:
        (tmp_path / place).parent.mkdir(parents=True)
        (tmp_path / place).write_text(source)
    command = [shutil.which("npm"), "run", "check"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert bool(result.returncode) == bool(complaint), result.stdout
    if complaint:
        assert result.stdout.count(complaint) == len(PLACES)
