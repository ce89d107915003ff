"""Who is in the class, and the password of each."""

import csv
import re
import secrets
import sys
from pathlib import Path

_NAME = re.compile(r"[a-z0-9][a-z0-9._-]{0,23}")
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that is easily read as another


def read_roll(path: Path) -> list[str]:
    """Read one name from each line, in lower case as the hub takes them. # starts a comment."""
    try:
        lines = path.read_text("utf-8-sig", errors="replace").splitlines()
    except OSError as error:
        sys.exit(f"{path.absolute()} cannot be read ({error.strerror}); list the class there.")
    names = [name for line in lines if (name := line.partition("#")[0].strip().lower())]
    for name in names:
        if not _NAME.fullmatch(name):
            sys.exit(
                f"{name!r} in {path} cannot name an account; "
                "use up to 24 of a to z, digits, dots, hyphens and underscores."
            )
        if names.count(name) > 1:
            sys.exit(f"{name!r} is in {path} twice; give each student a name of their own.")
    if not names:
        sys.exit(f"{path.absolute()} lists nobody; put one name on each line.")
    return names


def hand_out_passwords(names: list[str], path: Path) -> dict[str, str]:
    """Return the listed students' passwords, and leave just those in the file.

    Each who has none gets one. A leaver's is forgotten, or the name's next holder would get it.
    """
    draft = path.with_name(f"{path.name}.new")
    try:
        known = _read_passwords(path, names) if path.exists() else {}
        rows = [known.get(name) or [name, _new_password()] for name in names]
        draft.touch()
        draft.chmod(0o600)
        with draft.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
        draft.replace(path)
    except OSError as error:
        sys.exit(f"{path.absolute()} cannot be written ({error.strerror}); use a folder of yours.")
    if new := [name for name in names if name not in known]:
        print(f"{path.absolute()} has new passwords for {', '.join(new)}.", flush=True)
    return {name: password for name, password, *_ in rows}


def _read_passwords(path: Path, names: list[str]) -> dict[str, list[str]]:
    """Return each name's row. Stop at one that cannot be read, or its password would be lost."""
    known = {}
    lines = path.read_text("utf-8-sig", errors="replace").splitlines()
    for number, line in enumerate(lines, 1):
        row = [cell.strip() for cell in next(csv.reader([line], skipinitialspace=True))]
        if not any(row):
            continue
        name = row[0].lower()
        password = row[1] if len(row) > 1 else ""
        is_swapped = name not in names and password.lower() in names
        if is_swapped or not _NAME.fullmatch(name) or "\N{REPLACEMENT CHARACTER}" in line:
            sys.exit(
                f"Line {number} of {path.absolute()} is not a name, a comma and a password; "
                "mend it, and save the file with commas, in UTF-8."
            )
        if password:
            known[name] = [name, *row[1:]]
    return known


def _new_password() -> str:
    groups = ["".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(3)]
    return "-".join(groups)
