"""Read a million rows, against np.loadtxt on the plain file; and go on to a grid, against GMT."""

import os
import shutil
import subprocess
import sys
import tracemalloc
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

import numpy as np

import surfacelab as sl
from surfacelab.errors import collected_warnings

ROWS, NODES = 10**6, 1001


def write_files(folder):
    """Write the same numbers in several layouts, and return the paths by layout."""
    points = sl.datasets.random_points(ROWS)
    table = np.column_stack([1000 * points, 100 * sl.datasets.franke(1)(points)])
    plain = ["{:.3f},{:.3f},{:.3f}".format(*row) for row in table.tolist()]
    messy = [f"S{i};" + row.replace(",", ";").replace(".", ",") for i, row in enumerate(plain)]
    messy[ROWS // 2] = "S;1,5;lost"
    layouts = {
        "plain": ["x,y,z", *plain],
        "spaces": [row.replace(",", " ") for row in plain],
        "title, text, semicolons, commas, a bad row": ["Lake survey", "site;x;y;z", *messy],
        "R's quoted row names": ['"","x","y","z"', *(f'"{i}",{r}' for i, r in enumerate(plain))],
        "a gap in every 50 rows": [row if i % 50 else "1,2,NA" for i, row in enumerate(plain, 1)],
    }
    paths = {name: folder / f"{index}.txt" for index, name in enumerate(layouts)}
    for name, lines in layouts.items():
        paths[name].write_text("\n".join(lines) + "\n")
    return paths


def least_seconds(rivals, clock, rounds=3):
    """Run the rivals in turn, and return the least time that each took on the processor."""
    seconds = np.empty((rounds, len(rivals)))
    for turn, index in np.ndindex(seconds.shape):
        start = clock()
        rivals[index]()
        seconds[turn, index] = clock() - start
    return seconds.min(axis=0).tolist()


def read(path):
    with collected_warnings():
        return sl.read_samples(path)


def memory(path):
    """Return the peak of memory, over that of the arrays returned."""
    tracemalloc.start()
    samples = read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / (samples.points.nbytes + samples.values.nbytes)


def reading(paths):
    rivals = [lambda: np.loadtxt(paths["plain"], delimiter=",", skiprows=1)]
    rivals += [lambda path=path: read(path) for path in paths.values()]
    theirs, *ours = least_seconds(rivals, process_time)
    rows = [
        (name, seconds, seconds / theirs, memory(path))
        for (name, path), seconds in zip(paths.items(), ours, strict=True)
    ]
    title = f"Read a million rows. np.loadtxt takes {theirs:.2f} CPU seconds over the plain file."
    return sl.Table(["file", "CPU s", "times np.loadtxt", "memory / arrays"], rows, title, ".2f")


def file_to_grid(path):
    """Time whole commands, from their start to a .nc on the disk."""
    ours = [sys.executable, "-m", "surfacelab", "grid", path.name, "-o", "ours.nc"]
    ours += ["--shape", f"{NODES}x{NODES}"]
    region = ["-R0/1000/0/1000", f"-I{1000 / (NODES - 1)}", "-Gtheirs.nc"]
    commands = {
        "surfacelab grid": ours,
        "surfacelab grid --method linear": [*ours, "--method", "linear"],
    }
    if gmt := shutil.which("gmt"):
        commands["gmt surface"] = [gmt, "surface", path.name, *region]
        commands["gmt triangulate"] = [gmt, "triangulate", path.name, *region]
    rivals = [
        lambda c=c: subprocess.run(c, cwd=path.parent, check=True, capture_output=True)
        for c in commands.values()
    ]
    seconds = least_seconds(rivals, lambda: sum(os.times()[2:4]), rounds=1)
    title = f"From that file to a grid of {NODES}² nodes."
    if not gmt:
        title += " GMT is not installed."
    return sl.Table(["command", "CPU s"], zip(commands, seconds, strict=True), title, ".1f")


def run():
    with TemporaryDirectory() as folder:
        paths = write_files(Path(folder))
        yield reading(paths)
        yield file_to_grid(paths["spaces"])
