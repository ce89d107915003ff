"""Measurements of the methods: errors, convergence, and the papers' tables computed afresh."""

from surfacelab.derivatives.exact import ExactDerivatives
from surfacelab.studies.akima import akima_table
from surfacelab.studies.barnhill import barnhill_table
from surfacelab.studies.clarke import clarke_table
from surfacelab.studies.convergence import Convergence, convergence
from surfacelab.studies.errors import normal_angle, rms
from surfacelab.studies.ooi import gradient_errors, ooi_table
from surfacelab.studies.probe import Properties, probe

__all__ = [
    "Convergence",
    "ExactDerivatives",
    "Properties",
    "akima_table",
    "barnhill_table",
    "clarke_table",
    "convergence",
    "gradient_errors",
    "normal_angle",
    "ooi_table",
    "probe",
    "rms",
]
