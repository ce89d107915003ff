"""Measurements of the methods: errors, convergence, and the papers' tables computed afresh."""

from surfacelab.derivatives.exact import ExactDerivatives
from surfacelab.studies.akima import akima_table
from surfacelab.studies.barnhill import barnhill_table
from surfacelab.studies.clarke import clarke_table
from surfacelab.studies.convergence import Convergence, convergence
from surfacelab.studies.estimators import estimator_curves, estimator_table, ooi_boundary_table
from surfacelab.studies.local_fits import basis_table, coordinate_curves, noise_table
from surfacelab.studies.ooi import gradient_errors, ooi_table
from surfacelab.studies.orders import order_table, stability_table
from surfacelab.studies.patch_trials import curvature_table, patch_fit_table
from surfacelab.studies.probe import Properties, probe
from surfacelab.studies.smooth_patches import patch_error_table, patch_precision_table
from surfacelab.studies.trials import smoothing_curves, terrain_errors, trivariate_errors
from surfacelab.studies.verdicts import (
    akima_scores,
    clarke_contests,
    clarke_errors,
    clarke_precision,
)
from surfacelab.validation.measures import normal_angle, rms

__all__ = [
    "Convergence",
    "ExactDerivatives",
    "Properties",
    "akima_scores",
    "akima_table",
    "barnhill_table",
    "basis_table",
    "clarke_contests",
    "clarke_errors",
    "clarke_precision",
    "clarke_table",
    "convergence",
    "coordinate_curves",
    "curvature_table",
    "estimator_curves",
    "estimator_table",
    "gradient_errors",
    "noise_table",
    "normal_angle",
    "ooi_boundary_table",
    "ooi_table",
    "order_table",
    "patch_error_table",
    "patch_fit_table",
    "patch_precision_table",
    "probe",
    "rms",
    "smoothing_curves",
    "stability_table",
    "terrain_errors",
    "trivariate_errors",
]
