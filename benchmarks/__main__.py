"""Run the named benchmarks, or all, and print their tables."""

import argparse
import os
import platform
from importlib import import_module
from importlib.metadata import version

NAMES = (
    "speed",
    "accuracy",
    "multistage",
    "clarke",
    "estimators",
    "scaling",
    "reading",
    "dense",
    "gaps",
    "layouts",
    "natural",
    "kriging",
    "survey",
    "columns",
    "sharing",
    "masks",
    "labs",
    "upload",
    "browser",
    "book",
    "hub",
)

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
chosen = parser.parse_args().names or NAMES
if unknown := set(chosen) - set(NAMES):
    parser.error(f"there is no benchmark {min(unknown)!r}; choose from {', '.join(NAMES)}")
libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "plotly"))
print(f"Python {platform.python_version()}, {libraries}, {os.cpu_count()} cores")
for name in chosen:
    for table in import_module(f"benchmarks.{name}").run():
        print(f"\n{table}", flush=True)
