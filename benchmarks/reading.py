"""Read a million rows, against np.loadtxt on the plain file."""

import tracemalloc
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

import numpy as np

import surfacelab as sl
from surfacelab.errors import collected_warnings

ROWS = 10**6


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


def least_seconds(rivals, rounds=3):
    """Run the rivals in turn, and return the least time that each took on the processor."""
    seconds = np.empty((rounds, len(rivals)))
    for turn, index in np.ndindex(seconds.shape):
        start = process_time()
        rivals[index]()
        seconds[turn, index] = process_time() - start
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
    theirs, *ours = least_seconds(rivals)
    rows = [
        (name, seconds, seconds / theirs, memory(path))
        for (name, path), seconds in zip(paths.items(), ours, strict=True)
    ]
    title = f"Read a million rows. np.loadtxt takes {theirs:.2f} CPU seconds over the plain file."
    return sl.Table(["file", "CPU s", "times np.loadtxt", "memory / arrays"], rows, title, ".2f")


def run():
    with TemporaryDirectory() as folder:
        yield reading(write_files(Path(folder)))
