"""Rank methods by how well they predict points that they were not shown."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab import compiled
from surfacelab.arrays import Array
from surfacelab.core.scheme import Scheme
from surfacelab.errors import DataError, require_choice, require_integer
from surfacelab.inputs.each_value import checked_values, for_each
from surfacelab.inputs.forms import holds_values
from surfacelab.inputs.survey import Survey
from surfacelab.io.read.samples import Codes
from surfacelab.schemes.by_name import as_scheme
from surfacelab.schemes.kriging.scheme import Kriging
from surfacelab.schemes.nearest import Nearest
from surfacelab.schemes.registry import compared_by_default
from surfacelab.validation.entrants import entrants
from surfacelab.validation.folds import split_into_folds
from surfacelab.validation.groups import grouped_survey
from surfacelab.validation.ranking import Comparison, cross_validate, side_by_side
from surfacelab.validation.scipy_methods import SCIPY_NAMES, SciPyMethod, scipy_interpolate

_KRIGING = "Kriging is slower, and left out; ask with methods=[sl.Kriging(), sl.Polyharmonic()]."


def compare(
    points: Any,
    values: Any = None,
    methods: Iterable[Scheme | str] | None = None,
    *,
    folds: int = 5,
    seed: int = 0,
    rescale: bool = False,
    progress: bool = True,
    columns: Sequence[Any] | None = None,
    limits: tuple[float | None, float | None] | None = None,
    geographic: bool = False,
    blocks: float | bool | None = None,
    groups: ArrayLike | None = None,
    missing: Codes = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    errors: ArrayLike | None = None,
    covariates: Any = None,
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
    errors : array_like, float or str, optional
        As for `interpolate`. The methods that can use them do, and the RMS error counts each
        held-out value by its quality.
    covariates : list or dict, optional
        As for `interpolate`. `Kriging` is then among the usual methods. It has a row with them,
        one without, and one without each of them, which shows whether that one helps.

    Returns
    -------
    Comparison
        With the columns "method", "RMS error", "median error", "max error", and "seconds" for one
        fit and its predictions. A method that fails comes last, with a warning that says why.
        Several values are ranked one after another, and named in a first column, "value".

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
    survey, numbers = grouped_survey(points, values, columns, errors, covariates, groups, reading)
    options = {"rescale": rescale, "limits": limits, "geographic": geographic}
    return compare_survey(survey, numbers, methods, folds, seed, blocks, progress, **options)


def compare_survey(
    survey: Survey,
    groups: Sequence[Array | None],
    methods: Any,
    folds: int = 5,
    seed: int = 0,
    blocks: float | bool | None = None,
    progress: bool = True,
    **options: Any,
) -> Comparison:
    """Do `compare` for data that have been gathered, with the groups of each value's rows."""
    checked = checked_values(survey, None, **options)
    first = checked[0]
    on_sphere = any(data.observations.on_sphere for data in checked)
    usual = usual_methods(first.points.shape[1], on_sphere, kriging=bool(first.covariates.names))
    schemes = _schemes(usual if methods is None else methods)

    def rank(position: int) -> Comparison:
        data = checked[position]
        data.report_averaged()
        splits = split_into_folds(data, folds, seed, blocks, groups[position])
        table = cross_validate(data, entrants(schemes, data.observations), splits.folds, progress)
        if splits.manner:
            table.title += f", {splits.manner}"
        return table

    names = [data.names[-1] for data in checked]
    tables = for_each(rank, range(len(names)), names)
    table = side_by_side(tables, names) if survey.is_several else tables[0]
    table.note = _KRIGING if methods is None and not first.covariates.names else ""
    return table


def _are_methods(values: Any) -> bool:
    first = values[0] if isinstance(values, list | tuple) and values else values
    return isinstance(first, Scheme | str | type)


def usual_methods(
    dimension: int, on_sphere: bool = False, kriging: bool = False
) -> list[Scheme | str]:
    """List the methods that are compared by default: ours, and then the names of SciPy's."""
    ours = (
        [Kriging(), *compared_by_default(dimension)] if kriging else compared_by_default(dimension)
    )
    if on_sphere:
        return [*(scheme for scheme in ours if scheme.capabilities.sphere), Nearest()]
    if compiled.IN_BROWSER:
        return [*ours]
    scipy_names = [name for name in SCIPY_NAMES if dimension == 2 or name != "scipy-cubic"]
    return [*ours, *scipy_names]


def _schemes(methods: Any) -> list[Scheme]:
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
