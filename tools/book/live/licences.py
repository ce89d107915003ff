"""Credit the npm packages that a live book hands on. Each wheel carries its own licence."""

import json
from pathlib import Path

from tools.book.downloads import Downloads

_HEADING = "The live book is built with these packages from npm, under these licences."
_RULE = f"\n\n{'-' * 80}\n\n"


def write_licences(downloads: Downloads, folder: Path) -> None:
    """Write ``licences.txt``, with the notices that minifying takes out of the scripts."""
    root = downloads.modules.parent
    locked = json.loads((root / "package-lock.json").read_text("utf-8"))["packages"]
    installed = [root / place for place in locked if place and (root / place).is_dir()]
    text = _RULE.join([_HEADING, *map(_notice, installed)])
    (folder / "licences.txt").write_text(text, "utf-8")


def _notice(package: Path) -> str:
    """Name a package, its licence and its home, and quote its licence files."""
    about = json.loads((package / "package.json").read_text("utf-8"))
    facts = [about.get(key) for key in ("name", "version", "license", "homepage")]
    files = sorted(path for path in package.iterdir() if path.name.lower().startswith("licen"))
    texts = [path.read_text("utf-8", "replace").strip() for path in files if path.is_file()]
    return "\n\n".join([", ".join(str(fact) for fact in facts if fact), *texts])
