"""Ordinary kriging: the method's parameters, and the steps of a fit."""

from dataclasses import dataclass, field

import numpy as np

from surfacelab.arrays import EPSILON, Array
from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant, in_chunks
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import WITHIN_RANGE, Scheme
from surfacelab.errors import DataError, require_choice, require_number
from surfacelab.geometry.sites import Sites
from surfacelab.progress import working
from surfacelab.schemes.kriging.averaging import shares
from surfacelab.schemes.kriging.covariance import FAMILIES, Model
from surfacelab.schemes.kriging.estimation import Search, Trial
from surfacelab.schemes.kriging.likelihood import Likelihood
from surfacelab.schemes.kriging.neighborhoods import coarse_to_fine
from surfacelab.schemes.kriging.prediction import Kriged, Layout, Mixture
from surfacelab.threads import in_threads

_CANDIDATES = ("matern1", "exponential", "matern3/2", "matern5/2")  # the slowest first
_WHOLE_IF_GIVEN, _WHOLE_IF_FITTED = 2000, 500  # sites that are solved as one system
_FEWEST_FOR_ANISOTROPY = 20  # sites


@dataclass(frozen=True, repr=False)
class Kriging(Scheme):
    """Ordinary kriging in 2-D or 3-D: a surface, and how far to trust it.

    Two values a distance h apart have the covariance ``sill * ρ(h / range)``, about an unknown
    constant mean, and each measurement has an independent error of variance ``nugget``. **With a
    nugget the surface does not pass through the data**; ``nugget=0`` makes it do so. The surface
    has `Surface.std`, `Surface.interval` and `Surface.std_grid`. Given gradients are not used.

    Whatever is "auto" is fitted by restricted maximum likelihood. Several models may then be
    averaged, and the variance is scaled by how well the sites near a query predict one another.
    ``surface.chosen`` shows the leading model and carries the rest, so it rebuilds the same
    surface; its four numbers typed afresh give that one model alone.

    With covariance, range, sill and nugget all given, this is textbook ordinary kriging, from all
    the sites at once if there are at most 2,000. Beyond that (500 for a fitted model), overlapping
    neighbourhoods are kriged and blended smoothly.

    Parameters
    ----------
    covariance : str
        The correlation ρ(r), where r = h / range. "auto" tries the first four.

        - "exponential": exp(−r)
        - "matern1": √2 r K₁(√2 r)
        - "matern3/2": (1 + √3 r) exp(−√3 r)
        - "matern5/2": (1 + √5 r + 5r²/3) exp(−√5 r)
        - "gaussian": exp(−r²/2)
        - "spherical": 1 − 3r/2 + r³/2 up to r = 1, and then 0
    range : float or "auto"
        In the units of the coordinates, or of the unit box after ``rescale=True``. It is
        scikit-learn's ``length_scale``. Only the spherical correlation has died out at one range;
        the others fall to 5 % at between 2.4 and 3 ranges.
    sill : float or "auto"
        The variance without the nugget, or "partial sill": the variogram is
        ``nugget + sill * (1 - ρ)``.
    nugget : float or "auto"
        The variance of a measurement's error, and of any detail finer than the sites can show.
    anisotropy : "auto", None or tuple
        ``(angle, ratio)``: `range` holds at `angle` degrees anticlockwise from the x axis, and
        ``ratio * range`` across that. In 3-D a third number is the ratio along z. None is the same
        range in all directions. "auto" tries both if the range is fitted, unless 2-D sites lie
        along lines, and is otherwise None.

    Examples
    --------
    >>> import surfacelab as sl
    >>> method = sl.Kriging("exponential", range=2, sill=1, nugget=0)
    >>> surface = sl.interpolate([(0, 0), (1, 0), (0, 1), (1, 1)], [1, 2, 3, 4], method)
    >>> print(surface((0.5, 0.5)).round(3), surface.std((0.5, 0.5)).round(3))
    2.5 0.522
    """

    covariance: str = "auto"
    range: float | str = "auto"
    sill: float | str = "auto"
    nugget: float | str = "auto"
    anisotropy: tuple[float, ...] | str | None = "auto"
    # What a fit found. `dataclasses.replace` drops it, so a changed number takes effect.
    _mixture: Mixture = field(default=(), init=False, repr=False)

    capabilities = Capabilities(std=True)

    def __post_init__(self) -> None:
        require_choice("covariance", self.covariance, ("auto", *FAMILIES))
        for name in ("range", "sill", "nugget"):
            if not _is_auto(value := getattr(self, name)):
                require_number(name, value, above=-np.inf if name == "nugget" else 0)
        if (_given(self.nugget) or 0) < 0:
            raise DataError('nugget cannot be negative; give zero or more, or "auto".')
        if not (self.anisotropy is None or _is_auto(self.anisotropy)):
            if not isinstance(self.anisotropy, tuple | list) or len(self.anisotropy) not in (2, 3):
                raise DataError(
                    f"anisotropy={self.anisotropy!r} cannot be used; give (angle, ratio), in 3-D "
                    '(angle, ratio, vertical ratio), or None, or "auto".'
                )
            for place, number in enumerate(self.anisotropy):
                require_number(*(("ratio", number, 0) if place else ("angle", number, -np.inf)))
            object.__setattr__(self, "anisotropy", tuple(map(float, self.anisotropy)))

    def __repr__(self) -> str:
        if not self._mixture:
            return super().__repr__()
        model = self._mixture[0][1]
        shown = f"covariance={model.covariance!r}, range={model.range:.4g}, "
        shown += f"sill={model.sill:.4g}, nugget={model.nugget:.4g}"
        if model.anisotropy:
            shown += f", anisotropy=({', '.join(f'{number:.3g}' for number in model.anisotropy)})"
        return f"Kriging({shown})"

    @property
    def models(self) -> tuple[tuple[float, "Kriging"], ...]:
        """Each model that a fit averaged, after its share, the leading one first.

        A model that was given in full is its own only one, and one yet to be fitted has none.
        """
        return tuple((share, _as_method(model)) for share, model in known_models(self))

    def _directions(self) -> tuple[float, ...] | None:
        return self.anisotropy if isinstance(self.anisotropy, tuple) else None

    def fit_observations(self, observations: Observations) -> Interpolant:
        sites = observations.sites
        values = observations.values
        mixture = known_models(self)
        for directions in [self._directions(), *(model.anisotropy for _, model in mixture)]:
            if directions and len(directions) != sites.dimension:
                raise DataError(
                    f"This model's anisotropy is for {len(directions)}-D data; give "
                    f"{sites.dimension} numbers, or fit afresh with Kriging()."
                )
        if np.ptp(values) and not 1e-70 < np.ptp(values) < 1e100:
            raise DataError(
                f"The values span {np.ptp(values):.3g}, too extreme for their variance to be "
                "computed; give them in other units."
            )
        given = bool(mixture) and not self._mixture
        whole = _WHOLE_IF_GIVEN if given else _WHOLE_IF_FITTED
        order = sites._remember("coarse to fine", None, lambda: coarse_to_fine(sites))
        layout = sites._remember("kriging", whole, lambda: Layout(sites, order, whole))
        if not mixture:
            with working("Fitting the covariance"):
                mixture = self._estimate(sites, order, values)
        fitted = Kriged(layout, values, mixture, calibrated=not given)
        if not given:
            fitted.chosen = _as_method(mixture[0][1])
            object.__setattr__(fitted.chosen, "_mixture", mixture)
        if self.nugget == 0:
            _require_interpolation(fitted, sites.points[order[-200:]], values[order[-200:]])
        return fitted

    def _estimate(self, sites: Sites, order: Array, values: Array) -> Mixture:
        extent = float(np.linalg.norm(np.ptp(sites.box, axis=1)))
        families = _CANDIDATES if self.covariance == "auto" else (self.covariance,)
        reach, sill, nugget = (_given(each) for each in (self.range, self.sill, self.nugget))
        if not np.ptp(values):  # nothing varies, so the variance is that of rounding
            sill = sill or max(float(EPSILON * values[0]) ** 2, 1e-100)
            family = "exponential" if self.covariance == "auto" else self.covariance
            return ((1.0, Model(family, reach or extent, sill, nugget or 0, self._directions())),)

        # 1. The most probable model of each family, with and without a grain.
        likelihood = Likelihood(sites, order, values)
        fixed = reach, sill, nugget, self._directions()
        grain = self.anisotropy == self.range == "auto" and len(sites) >= _FEWEST_FOR_ANISOTROPY
        # Lines show fine detail one way and only broad shapes the other, which passes for a grain.
        grain = grain and not (sites.dimension == 2 and sites._on_lines)

        def best_of(family: str) -> list[Trial]:
            search = Search(likelihood, extent, values.var(), family, *fixed)
            plain = search.isotropic()
            turned = search.anisotropic(plain) if grain else plain
            return [plain] if turned is plain else [plain, turned]

        trials = [trial for found in in_threads(best_of, families) for trial in found]

        # 2. Their shares.
        weights = shares(trials)
        ranked = np.argsort(-weights, kind="stable")
        return tuple((float(weights[i]), trials[i].model) for i in ranked if weights[i])

    def _against_overshoot(self, dimension: int) -> str:
        rougher = 'covariance="exponential", or ' if self.covariance != "exponential" else ""
        return f"try {rougher}{WITHIN_RANGE[dimension]}"


def known_models(method: Kriging) -> Mixture:
    """Return the models that were fitted or given in full, or none if there is more to fit."""
    reach, sill, nugget = (_given(each) for each in (method.range, method.sill, method.nugget))
    if method._mixture or method.covariance == "auto" or not reach or not sill or nugget is None:
        return method._mixture
    return ((1.0, Model(method.covariance, reach, sill, nugget, method._directions())),)


def _is_auto(value: object) -> bool:
    return isinstance(value, str) and value == "auto"


def _given(value: float | str) -> float | None:
    return None if isinstance(value, str) else float(value)


def _as_method(model: Model) -> Kriging:
    return Kriging(
        model.covariance, model.range, model.sill, model.nugget, model.anisotropy or "auto"
    )


def _require_interpolation(fitted: Kriged, points: Array, values: Array) -> None:
    miss = np.abs(in_chunks(fitted.value, points) - values).max()
    if miss > 1e-3 * np.ptp(fitted.values) + 1e-12 * np.abs(values).max():
        raise DataError(
            "This covariance is too smooth to pass through these data within rounding; give a "
            'nugget, a shorter range, or covariance="exponential".'
        )
