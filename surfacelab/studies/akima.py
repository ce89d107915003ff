"""The experiment behind Tables 1 and 2 of Akima (1984), over as many draws as one likes."""

from collections.abc import Mapping

import numpy as np

from surfacelab.arrays import Array
from surfacelab.datasets import random_points, random_polynomial
from surfacelab.derivatives.akima1978 import Akima1978
from surfacelab.derivatives.akima1984 import Akima1984
from surfacelab.derivatives.estimator import Estimator
from surfacelab.errors import require_choice, require_integer
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials.indices import exponents
from surfacelab.progress import tracked
from surfacelab.results.table import Table

DERIVATIVES = ("zx", "zy", "zxx", "zxy", "zyy")

# fmt: off
# Each version with its five printed errors in Table 1, then in Table 2.
_PRINTED: Mapping[Estimator, tuple[tuple[float, ...], ...]] = {
    Akima1978(3): ((.278, .289, 1.048, .732, 2.154), (.420, .461, 5.637, 2.963, 8.264)),
    Akima1978(4): ((.264, .144, .722, .669, .570), (.307, .375, 1.649, 1.141, 1.559)),
    Akima1978(5): ((.226, .149, .841, .487, .521), (.466, .438, 1.553, .979, 1.461)),
    Akima1978(6): ((.175, .110, .500, .136, .270), (.486, .450, 1.600, .826, 1.315)),
    Akima1978(7): ((.139, .124, .418, .118, .279), (.398, .414, 1.127, .703, 1.171)),
    Akima1978(8): ((.148, .132, .413, .097, .263), (.439, .463, 1.085, .619, 1.290)),
    Akima1984(0, 0): ((.180, .118, 2.854, .425, .494), (1.305, .540, 21.106, 2.640, 2.612)),
    Akima1984(0, 1): ((.128, .089, 2.706, .208, .219), (.766, .357, 17.822, 1.063, 1.496)),
    Akima1984(0, 2): ((.112, .090, 1.270, .105, .227), (.441, .351, 4.738, 1.174, 1.481)),
    Akima1984(0, 3): ((.119, .092, .681, .105, .236), (.418, .351, .994, 1.342, 1.528)),
    Akima1984(0, 4): ((.125, .093, .579, .113, .249), (.420, .352, 1.671, 1.360, 1.590)),
    Akima1984(1, 0): ((.072, .049, 1.148, .431, .492), (.412, .322, 5.642, 1.325, 1.880)),
    Akima1984(1, 1): ((.092, .059, .504, .165, .433), (.386, .275, .806, .993, 1.882)),
    Akima1984(1, 2): ((.106, .064, .393, .099, .418), (.396, .281, 1.127, 1.081, 1.887)),
    Akima1984(2, 0): ((.053, .035, .239, .081, .171), (.321, .306, .615, .609, 1.081)),
    Akima1984(2, 1): ((.092, .049, .209, .059, .147), (.376, .255, .685, .511, 1.208)),
    Akima1984(2, 2): ((.112, .056, .220, .065, .174), (.404, .267, .754, .485, 1.304)),
    Akima1984(3, 0): ((.068, .046, 1.356, .399, .463), (.274, .347, 2.165, .946, 1.418)),
    Akima1984(3, 1): ((.086, .053, .858, .384, .397), (.355, .267, 1.424, .730, 1.257)),
    Akima1984(3, 2): ((.109, .059, .346, .213, .383), (.402, .277, .812, .493, 1.277)),
}
# fmt: on


def derivative_errors(sites: Sites, truth: Array, estimator: Estimator) -> Array:
    """Return the RMS errors of the five derivatives; `truth` has f and those five as columns."""
    estimate = estimator._estimate(sites, truth[:, 0], 2, None).partials
    return np.sqrt(np.mean((estimate - truth)[:, 1:] ** 2, axis=0))


def akima_table(number: int = 1, *, draws: int = 100, progress: bool = True) -> Table:
    """Rerun a table of Akima (1984) on many draws of 30 points and a polynomial.

    His own draw was not published, so only trends can be compared. A draw's score for a version is
    the geometric mean of its five RMS errors, over that of (n1, n2) = (2, 1).

    Parameters
    ----------
    number : {1, 2}
        Table 1 uses quadratics, and Table 2 cubics.
    draws : int
    progress : bool

    Returns
    -------
    Table
        For each version: the median of each RMS error and of the score, the score of the printed
        figures, and the percentage of draws in which it has the best score of all twenty.

    Examples
    --------
    >>> table = akima_table(1, draws=5)
    >>> scores = dict(zip(table["version"], table["score"], strict=True))
    >>> bool(scores["n1=2, n2=1"] < scores["n1=0, n2=0"])
    True
    """
    require_choice("number", number, (1, 2))
    require_integer("draws", draws, 1)
    errors = np.empty((draws, len(_PRINTED), 5))
    for seed in tracked(range(draws), "draws", progress):
        sites, f = Sites(random_points(30, seed=seed)), random_polynomial(number + 1, seed=seed)
        truth = np.column_stack([f.partial(sites.points, *counts) for counts in exponents(2)])
        errors[seed] = [derivative_errors(sites, truth, version) for version in _PRINTED]
    scores, printed = _scores(errors), _scores(np.array(list(_PRINTED.values()))[:, number - 1])
    wins = np.bincount(scores.argmin(axis=1), minlength=len(_PRINTED)) * 100 / draws
    names = [
        f"n1={v.n1}, n2={v.n2}"
        if isinstance(v, Akima1984)
        else f"ACM 526, {vars(v)['neighbors']} points"
        for v in _PRINTED
    ]
    columns = [names, *np.median(errors, axis=0).T, np.median(scores, axis=0), printed, wins]
    formats = dict.fromkeys(DERIVATIVES, ".3f") | {
        "score": ".2f",
        "score, printed": ".2f",
        "wins, %": ".0f",
    }
    title = f"Akima, Table {number}: medians over {draws} draws"
    return Table(["version", *formats], zip(*columns, strict=True), title, formats)


def _scores(errors: Array) -> Array:
    means = np.exp(np.log(errors).mean(axis=-1))
    return means / means[..., [list(_PRINTED).index(Akima1984(2, 1))]]
