"""Kriging with one model: its drift, and its equations in each cell.

With few sites there is one cell, and this is the kriging of notebooks/17_kriging.ipynb. With many,
a partition of unity blends the cells, and leaves no seams between them.
"""

from functools import cached_property

import numpy as np

from surfacelab.arrays import Array
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.drift import Drift, least_squares
from surfacelab.schemes.kriging.layout import Layout
from surfacelab.schemes.kriging.likelihood import Likelihood
from surfacelab.schemes.kriging.predictor import Predictor
from surfacelab.schemes.kriging.readings import Readings
from surfacelab.schemes.kriging.system import System

_SITES_FOR_DRIFT = 5000  # among very many, a sample of this size settles β well enough


class Member:
    """One model of those that are averaged. Its methods work within one cell.

    Each factorises its system afresh, since the factors of all the cells would take gigabytes.

    Attributes
    ----------
    noise : ndarray, shape (n,)
        The variance of the error of each site's value, over the sill.
    F : ndarray, shape (n, terms)
        The terms of the drift at the sites.
    residuals : ndarray, shape (n,)
        The values less the drift.
    """

    def __init__(self, model: Model, layout: Layout, readings: Readings) -> None:
        self.model = model
        self.layout = layout
        self.readings = readings
        self.terms = readings.terms
        self._pooled = readings.pooled(model)
        self.noise = self._pooled.noise
        self.F = self._pooled.columns[:, 1:]
        self.residuals = self._pooled.columns[:, 0] - self.F @ self.drift.beta

    @cached_property
    def drift(self) -> Drift:
        """The coefficients of the drift, from all the data. One cell may say little of them."""
        if not self.terms.count:
            return Drift(np.empty(0), np.empty((0, 0)))
        if len(self.layout.cells) == 1:
            columns = self._pooled.columns[self.layout.neighborhoods[0]]
            white = np.vstack([self._pooled.contrasts, self.system(0).without_the_mean(columns)])
        else:
            likelihood = Likelihood(self.readings, self.layout.order, _SITES_FOR_DRIFT)
            white, _, _ = likelihood.whitened(self.model, with_contrasts=True)
        return least_squares(white, self.model.precisions(self.terms.trend_terms), self.model.sill)

    def local(self, cell: int, rows: Array) -> Array:
        """Measure from a cell's centre and the usual covariates, so an offset costs no digits."""
        centre = self.layout.cells.centres[cell]
        return rows - np.concatenate([centre, self.terms.centre[len(centre) :]])

    def local_sites(self, cell: int) -> Array:
        """Return a cell's sites, measured so, shape (k, d + c)."""
        return self.local(cell, self.readings.rows[self.layout.neighborhoods[cell]])

    def system(self, cell: int) -> System:
        """Factorise a cell's matrix."""
        noise = self.noise[self.layout.neighborhoods[cell]]
        return System(self.model, self.local_sites(cell), noise)

    def solve(self, cell: int) -> Predictor:
        """Return the predictor of the residuals."""
        return self.system(cell).solve(self.residuals[self.layout.neighborhoods[cell]])

    def variance(self, cell: int, queries: Array) -> Array:
        """Return the variance of the error against the field itself, shape (m,)."""
        system = self.system(cell)
        places = self.local(cell, queries)
        variances = system.variance(places)
        if not self.terms.count:
            return variances
        predictor = system.solve(self.F[self.layout.neighborhoods[cell]])
        [kriged_terms] = predictor.evaluate(self.local_sites(cell), places, with_gradient=False)
        r = self.terms(queries) - kriged_terms
        return variances + ((r @ self.drift.S) ** 2).sum(axis=1)
