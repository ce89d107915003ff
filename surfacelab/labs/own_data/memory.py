"""How much more memory this process may take before it is killed."""

import ctypes
import gc
import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from surfacelab.errors import silenced

MEMBERSHIP = Path("/proc/self/cgroup")
GROUPS = Path("/sys/fs/cgroup")
# The files of a control group's limit and use, and the prefix of the counts in its memory.stat.
_VERSION_1 = ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_")
_VERSION_2 = ("memory.max", "memory.current", "")


def free_bytes() -> float:
    """Return the least that any known limit leaves, or infinity if none is known."""
    return max(min([*_left_in_groups(), *_left_to_process()], default=math.inf), 0)


def release() -> None:
    """Hand back to the system what is no longer used, so that it counts as free."""
    gc.collect()
    trim_heap()


def trim_heap() -> None:
    """Hand back the memory that the allocator keeps for later, as it does after a large fit."""
    with suppress(AttributeError, OSError, TypeError):  # only glibc has this, and needs it
        ctypes.CDLL(None).malloc_trim(0)


def _left_in_groups() -> Iterator[int]:
    """Yield what Linux's control groups leave: a container's, a service's, and those above."""
    try:
        lines = MEMBERSHIP.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, path = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        root, names = (GROUPS / "memory", _VERSION_1) if controllers else (GROUPS, _VERSION_2)
        own = Path(path.lstrip("/"))
        for group in (own, *own.parents):
            with suppress(OSError, ValueError):  # out of a container's sight, or without a limit
                yield _left_in_group(root / group, *names)


def _left_in_group(folder: Path, limit_file: str, use_file: str, prefix: str) -> int:
    limit = int((folder / limit_file).read_text())
    used = int((folder / use_file).read_text())
    counts = {}
    with suppress(OSError):
        counts = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
    # Cached pages of files count as used, but are given up on demand.
    cached = sum(int(counts.get(f"{prefix}{kind}_file", 0)) for kind in ("active", "inactive"))
    return limit - used + cached


def _left_to_process() -> list[int]:
    """List what the machine has free, and what is left of the limit that a hub declares."""
    left, resident = [], 0
    with suppress(ImportError, OSError), silenced():  # psutil warns where swap is not reported
        import psutil  # it comes with ipykernel

        resident = psutil.Process().memory_info().rss
        left.append(psutil.virtual_memory().available + psutil.swap_memory().free)
    declared = os.environ.get("MEM_LIMIT", "")  # in bytes, by JupyterHub and Binder
    if declared.isdecimal() and int(declared):
        left.append(int(declared) - resident)
    return left
