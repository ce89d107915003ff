"""Rank methods by how well they predict points that they were not shown."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import product
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab import compiled
from surfacelab.arrays import Array
from surfacelab.core.interpolant import in_chunks
from surfacelab.core.scheme import Scheme
from surfacelab.errors import (
    DataError,
    collected_warnings,
    counted,
    message_of,
    require_choice,
    require_integer,
    warn,
)
from surfacelab.geometry.hull import FlatHullError
from surfacelab.geometry.sites import Sites
from surfacelab.inputs.checked import CheckedData
from surfacelab.inputs.forms import holds_values
from surfacelab.io.read.samples import Codes
from surfacelab.messages import Phrase
from surfacelab.progress import tracked
from surfacelab.results.table import Table
from surfacelab.schemes.by_name import as_scheme
from surfacelab.schemes.registry import compared_by_default
from surfacelab.threads import one_blas_thread
from surfacelab.validation.folds import split_into_folds
from surfacelab.validation.groups import grouped_samples
from surfacelab.validation.measures import rms
from surfacelab.validation.scipy_methods import SCIPY_NAMES, SciPyMethod, scipy_interpolate

_KRIGING = "Kriging is slower, and left out; ask with methods=[sl.Kriging(), sl.Polyharmonic()]."


class Comparison(Table):
    """The table that `compare` returns, best first.

    Attributes
    ----------
    best : Scheme
        The method with the least RMS error, to pass to `interpolate`. SciPy's methods are passed
        over, unless there are no others.
    note : str
        Shown under the table: what was left out of the usual methods, and how to ask for it.
    """

    best: Scheme
    note = ""

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self.note}" if self.note else super().__repr__()

    def _repr_html_(self) -> str:
        table = super()._repr_html_()
        return f"{table}<p>{escape(self.note)}</p>" if self.note else table


def compare(
    points: Any,
    values: Any = None,
    methods: Iterable[Scheme | str] | None = None,
    *,
    folds: int = 5,
    seed: int = 0,
    rescale: bool = False,
    progress: bool = True,
    columns: Sequence[str | int] | None = None,
    limits: tuple[float | None, float | None] | None = None,
    geographic: bool = False,
    blocks: float | bool | None = None,
    groups: ArrayLike | None = None,
    missing: Codes = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Comparison:
    """Rank methods by cross-validation.

    The sites are split at random into folds, and each fold is predicted from the others, until
    all sites or 5,000 have been held out. Every method is scored on the same points: those inside
    the hull of the rest, where all give a value. Repeats are merged first, and near-repeats are
    held out together, so that no site is predicted from its own twin.

    Parameters
    ----------
    points, values, rescale, columns, limits, geographic
        As for `interpolate`. After a `Samples`, a table or a path, the methods may follow directly.
    methods : list, optional
        Schemes or their names, and any of "scipy-nearest", "scipy-linear", "scipy-cubic" (those of
        ``griddata``) and "scipy-rbf". By default, those four and our usual ones, as far as they
        suit the data. `Kriging` would more than double the wait, so it must be asked for.
    folds : int
    seed : int
        Decides the split.
    progress : bool
        Whether long work shows a bar.
    blocks : float or True, optional
        Hold out whole squares of the map, of this width (on the globe, in metres). True finds a
        width that leaves held-out sites about as far from the data as the map's own points are.
    groups : array_like of shape (n,), str or int, optional
        Hold out whole tracks or holes: a label for each point, or a column of the table or file.
        A table's index and an xarray object's coordinates count as columns. A file's labels are
        taken as written, so 1.1 is not 1.10. If each group is named only on its first row, the
        name is carried down; otherwise, rows with no label form one group.
    missing, decimal, encoding, sheet
        With a path, as for `read_samples`, whose result would not keep the column of groups.

    Returns
    -------
    Comparison
        With the columns "method", "RMS error", "median error", "max error", and "seconds" for one
        fit and its predictions. A method that fails comes last, with a warning that says why.

    Warns
    -----
    DataWarning
        If the sites lie on lines, in holes or in clusters, and the folds are random or their
        blocks or groups too small: the errors then hold beside the data, and are too hopeful in
        the gaps. Also if some rows have no label.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.random_points(200)
    >>> ranking = compare(points, sl.datasets.franke(1)(points), ["linear", "scipy-cubic"])
    >>> ranking["method"]
    ['SciPy griddata, cubic', 'Linear()']
    """
    if holds_values(points) and methods is None and _are_methods(values):
        values, methods = None, values
    require_integer("folds", folds, 2)
    require_integer("seed", seed, 0)
    if isinstance(blocks, bool | np.bool_):
        blocks = True if blocks else None
    if groups is not None and blocks is not None:
        raise DataError(
            "Folds go by blocks or by groups, and not by both", remedy="give one of them"
        )
    reading = {"missing": missing, "decimal": decimal, "encoding": encoding, "sheet": sheet}
    samples, numbers = grouped_samples(points, values, columns, groups, reading)
    data = CheckedData(samples, rescale=rescale, limits=limits, geographic=geographic)
    schemes = _schemes(methods, data.observations.sites.dimension)
    splits = split_into_folds(data, folds, seed, blocks, numbers)
    table = _cross_validate(data, schemes, splits.folds, progress)
    if splits.manner:
        table.title += f", {splits.manner}"
    table.note = _KRIGING if methods is None else ""
    return table


def _cross_validate(
    data: CheckedData, schemes: list[Scheme], held_out: list[tuple[Array, Array]], progress: bool
) -> Comparison:
    residuals: list[list[Array]] = [[] for _ in schemes]
    seconds = np.zeros(len(schemes))
    failures: dict[int, str] = {}
    for fold, index in tracked([*product(held_out, range(len(schemes)))], "comparing", progress):
        if index not in failures:
            try:
                start = perf_counter()
                residuals[index].append(_residuals(data, schemes[index], *fold))
                seconds[index] += (perf_counter() - start) / len(held_out)
            except (ValueError, FlatHullError, np.linalg.LinAlgError) as error:
                failures[index] = _reason(error)
    if len(failures) == len(schemes):
        raise DataError(Phrase("No method could be fitted: ", failures[0]))
    for index, reason in failures.items():
        warn(Phrase(f"{schemes[index]!r} could not be fitted: ", reason))
    errors = {
        index: np.abs(np.concatenate(by_fold))
        for index, by_fold in enumerate(residuals)
        if index not in failures
    }
    return _ranking(schemes, errors, seconds)


def _reason(error: Exception) -> str:
    if isinstance(error, DataError):
        return message_of(error)
    return str(error).strip().partition("\n")[0]  # Qhull goes on for a page


def _are_methods(values: Any) -> bool:
    first = values[0] if isinstance(values, list | tuple) and values else values
    return isinstance(first, Scheme | str | type)


def usual_methods(dimension: int) -> list[Scheme | str]:
    """List the methods that are compared by default: ours, and then the names of SciPy's."""
    if compiled.IN_BROWSER:
        return [*compared_by_default(dimension)]
    scipy_names = [name for name in SCIPY_NAMES if dimension == 2 or name != "scipy-cubic"]
    return [*compared_by_default(dimension), *scipy_names]


def _schemes(methods: Any, dimension: int) -> list[Scheme]:
    if methods is None:
        methods = usual_methods(dimension)
    listed = list(methods) if np.iterable(methods) and not isinstance(methods, str) else [methods]
    schemes = [named_scheme(method) for method in listed]
    if not schemes:
        raise DataError(
            "The list of methods is empty", remedy="leave it out to compare the usual ones"
        )
    if any(isinstance(scheme, SciPyMethod) for scheme in schemes):
        scipy_interpolate()  # now, so that no method is charged for the time
    return schemes


def named_scheme(method: Any) -> Scheme:
    """Take a scheme, its name, or the name of one of SciPy's."""
    if isinstance(method, str) and method.lower().startswith("scipy"):
        require_choice("method", method.lower(), SCIPY_NAMES)
        return SciPyMethod(method.lower())
    return as_scheme(method)


@one_blas_thread()
def _residuals(data: CheckedData, scheme: Scheme, rest: Array, fold: Array) -> Array:
    observations = data.observations
    points = observations.sites.points
    with collected_warnings():  # the score says how much they matter
        # Fresh sites, so that each method pays for its own geometry.
        sites = Sites(points[rest])
        sites._tolerance = observations.sites._tolerance
        fitted = scheme._fit(observations._subset(rest, sites))
    if data.limits:
        fitted = data.limits.impose(fitted)
    return in_chunks(fitted.value, points[fold]) - observations.values[fold]


def _ranking(schemes: list[Scheme], errors: dict[int, Array], seconds: Array) -> Comparison:
    common = np.isfinite(list(errors.values())).all(axis=0)
    if not common.any():
        raise DataError(
            "There is no held-out point that all these methods reach", remedy="compare fewer"
        )
    scores = {i: (rms(e[common]), np.median(e[common]), e[common].max()) for i, e in errors.items()}
    ranked = sorted(scores, key=lambda index: scores[index][0])
    rows = [(repr(schemes[i]), *map(float, (*scores[i], seconds[i]))) for i in ranked]
    rows += [(repr(s), *[np.nan] * 4) for i, s in enumerate(schemes) if i not in scores]
    columns = ("method", "RMS error", "median error", "max error", "seconds")
    title = f"Errors at {counted(int(common.sum()), 'held-out point')}"
    table = Comparison(columns, rows, title, dict.fromkeys(columns, ".4g") | {"seconds": ".3f"})
    table.best = min((schemes[i] for i in ranked), key=lambda s: isinstance(s, SciPyMethod))
    return table
