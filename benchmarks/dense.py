"""Grid a dense survey from a text file to a .nc, against GMT's `blockmean` and `surface`."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from netCDF4 import Dataset
from scipy.interpolate import RectBivariateSpline

import surfacelab as sl
from surfacelab.arrays import chunks

ROWS = 10**6
NODES = 1001
SIDE = 1000  # metres
UTM = (500_000, 6_000_000)
ROUNDS = 3

# A child's peak of memory starts from its parent's, so a small process stands between them.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1], shell=True, check=True, capture_output=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def through(heights):
    """Return the bicubic spline through a grid, as a function on the unit square."""
    return RectBivariateSpline(*(np.linspace(0, 1, count) for count in heights.shape), heights).ev


def fractal(size=2048):
    """Return ground that is rough on every scale, down to half the spacing of a million sites."""
    frequency = np.hypot(np.fft.fftfreq(size)[:, None], np.fft.rfftfreq(size))
    frequency[0, 0] = np.inf
    white = np.fft.rfft2(np.random.default_rng(0).normal(size=(size, size)))
    heights = np.fft.irfft2(white / frequency**1.8)
    return 100 * heights / heights.std()


@cache
def terrain(name):
    if name == "smooth hills":
        return lambda x, y: 100 * sl.datasets.franke(1)(np.column_stack([x, y]))
    return through(fractal() if name == "fractal" else sl.datasets.terrain_grid().values)


@dataclass(frozen=True)
class Survey:
    """Soundings of a terrain, over a square."""

    ground: str
    noise: float = 0
    origin: tuple[int, int] = (0, 0)
    lines: int = 0  # with none, the sites are scattered
    rows: int = ROWS

    def __str__(self):
        words = [self.ground, f"noise of {self.noise:g} m" if self.noise else "clean"]
        if any(self.origin):
            words.append("UTM")
        if self.lines:
            words.append(f"{self.lines} lines")
        return ", ".join(words)

    def write(self, path):
        rng = np.random.default_rng(1)
        with path.open("w") as file:
            for part in chunks(self.rows):
                x, y = (SIDE * rng.random((2, part.stop - part.start))).round(3)
                if self.lines:
                    y = (SIDE * rng.integers(self.lines, size=len(x)) / (self.lines - 1)).round(3)
                z = terrain(self.ground)(x / SIDE, y / SIDE) + self.noise * rng.normal(size=len(x))
                columns = (x + self.origin[0]).tolist(), (y + self.origin[1]).tolist(), z.tolist()
                file.writelines(map("{:.3f} {:.3f} {:.3f}\n".format, *columns))

    def bounds(self, separator):
        west, south = self.origin
        return separator.join(map(str, [west, west + SIDE, south, south + SIDE]))


SURVEYS = [
    Survey("Tennessee"),
    Survey("Tennessee", noise=1),
    Survey("Tennessee", noise=0.1, origin=UTM),
    Survey("Tennessee", lines=125),
    Survey("fractal"),
    Survey("fractal", noise=1),
    Survey("smooth hills", origin=UTM),
    Survey("smooth hills", noise=1),
]


def ours(survey, method="bspline"):
    options = f"--method {method} --shape {NODES} --bounds {survey.bounds(',')}"
    return f'"{sys.executable}" -m surfacelab grid survey.txt -o ours.nc {options}'


def gmts(survey, binary):
    """Between GMT's two programs, numbers go as text unless it is told otherwise."""
    region = f"-R{survey.bounds('/')} -I{SIDE / (NODES - 1)}"
    pipe = "-bo3d | gmt surface -bi3d" if binary else "| gmt surface"
    return f"gmt blockmean survey.txt {region} {pipe} {region} -Ggmt.nc"


def measure(commands, folder, rounds=ROUNDS):
    """Run the commands in turn. Return each one's least processor seconds and peak of bytes."""
    found = np.empty((rounds, len(commands), 2))
    environment = os.environ | {"PYTHONPATH": str(Path(sl.__file__).parents[1])}
    # An installed package has its bytecode, so a checkout may keep some too.
    environment |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    for turn, index in np.ndindex(rounds, len(commands)):
        command = [sys.executable, "-c", MEASURE, commands[index]]
        printed = subprocess.check_output(command, cwd=folder, env=environment)
        found[turn, index] = [float(word) for word in printed.split()]
    return found.min(axis=0).T.tolist()


def errors(survey, folder, names):
    """Return each grid's RMS error, at the nodes where all have a value."""
    x, y = np.meshgrid(*[np.linspace(0, 1, NODES)] * 2)
    truth = terrain(survey.ground)(x.ravel(), y.ravel())
    misses = []
    for name in names:
        with Dataset(folder / name) as file:
            misses.append(file["z"][:].filled(np.nan).ravel() - truth)
    known = np.isfinite(misses).all(axis=0)
    return [float(np.sqrt(np.mean(miss[known] ** 2))) for miss in misses]


def against_gmt(folder):
    rows = []
    for survey in SURVEYS:
        survey.write(folder / "survey.txt")
        commands = [ours(survey), gmts(survey, binary=False), gmts(survey, binary=True)]
        (time, as_text, as_binary), _ = measure(commands, folder)
        error, gmt_error = errors(survey, folder, ["ours.nc", "gmt.nc"])
        rows.append((str(survey), time, time / as_text, time / as_binary, error, error / gmt_error))
    columns = [
        "survey",
        "CPU s",
        "÷ GMT's",
        "÷ GMT's, piped as binary",
        "RMS error",
        "÷ GMT's error",
    ]
    title = f"--method bspline, from a million rows with three decimals to {NODES}² nodes."
    return sl.Table(columns, rows, title, ".3g")


def ten_million(folder):
    rows = []
    for noise in (0, 1):
        seconds = []
        for count in (ROWS, 10 * ROWS):
            survey = Survey("Tennessee", noise, UTM, rows=count)
            survey.write(folder / "survey.txt")
            (time,), (peak,) = measure([ours(survey)], folder, rounds=2)
            seconds.append(time)
            (error,) = errors(survey, folder, ["ours.nc"])
            rows.append((str(survey), f"{count:,}", time, time / seconds[0], peak / 1e9, error))
    columns = ["survey", "rows", "CPU s", "÷ a million's", "peak GB", "RMS error"]
    return sl.Table(columns, rows, "--method bspline on ten times as many rows.", ".3g")


def other_methods(folder):
    survey = SURVEYS[1]
    survey.write(folder / "survey.txt")
    rows = []
    for method in ("bspline", "polyharmonic", "linear"):
        (time,), (peak,) = measure([ours(survey, method)], folder, rounds=1)
        rows.append((method, time, peak / 1e9, *errors(survey, folder, ["ours.nc"])))
    title = f"Other methods on a million rows ({survey})."
    return sl.Table(["--method", "CPU s", "peak GB", "RMS error"], rows, title, ".3g")


def run():
    with TemporaryDirectory() as name:
        if shutil.which("gmt"):
            yield against_gmt(Path(name))
        else:
            yield "GMT is not installed, so there is no comparison with it."
        yield ten_million(Path(name))
        yield other_methods(Path(name))
