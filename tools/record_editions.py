"""Record released editions of the lessons, so that ``surfacelab lab --refresh`` knows their copies.

    python -m tools.record_editions [COMMIT ...]

The default is HEAD, so commit the lessons first. Nothing is ever taken out of the records.
"""

import json
import subprocess
import sys
from pathlib import Path

from surfacelab.course.editions import FILES_RECORD, PROSE_RECORD, prose_of

ROOT = Path(__file__).parents[1]
_HEADING = """\
# Git's names for the editions of the lessons. `--refresh` replaces a copy that is one of these, and
# never any other. Written, with editions.json, by `python -m tools.record_editions`.
"""


def git(*arguments: str) -> bytes:
    return subprocess.run(["git", *arguments], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout


def lessons_at(commit: str) -> dict[str, bytes]:
    """Return the notebooks of a commit, under their file names."""
    names = git("ls-tree", "--name-only", f"{commit}:notebooks").decode().splitlines()
    notebooks = [name for name in names if name.endswith(".ipynb")]
    return {name: git("show", f"{commit}:notebooks/{name}") for name in notebooks}


def record_files(commit: str, path: Path) -> None:
    """Add Git's name for every version of a lesson, up to a commit."""
    options = ["--raw", "--no-abbrev", "--format=", "--diff-filter=AM", "-m"]  # -m reads merges too
    changes = git("log", *options, commit, "--", "notebooks").decode().splitlines()
    names = {line for line in path.read_text("utf-8").splitlines() if not line.startswith("#")}
    for change in filter(None, changes):
        _old_mode, _new_mode, _old_name, new_name, *_ = change.split()
        names.add(new_name)
    path.write_text(_HEADING + "\n".join(sorted(names)) + "\n", "utf-8")


def record_prose(commit: str, path: Path) -> None:
    """Add the fingerprints of each lesson of a commit whose text is not on record."""
    record = json.loads(path.read_bytes())
    for name, content in lessons_at(commit).items():
        prose = prose_of(content)
        if prose is None:
            raise SystemExit(f"{name} is damaged in {commit}.")
        edition = [" ".join(cell) for cell in prose]
        editions = record.setdefault(name, [])
        if edition not in editions:
            editions.append(edition)
    path.write_text(json.dumps(record, indent=1, sort_keys=True) + "\n", "utf-8")


def main() -> None:
    """Record the commits that are named, or HEAD."""
    commits = sys.argv[1:]
    if not commits and git("status", "--porcelain", "notebooks"):
        raise SystemExit("Some lessons have changes that are not committed; commit them first.")
    for commit in commits or ["HEAD"]:
        record_files(commit, FILES_RECORD)
        record_prose(commit, PROSE_RECORD)


if __name__ == "__main__":
    main()
