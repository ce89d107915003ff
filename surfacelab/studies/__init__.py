"""Measurements of the methods: errors, convergence, and the papers' tables computed afresh."""

from surfacelab.studies.errors import normal_angle, rms
from surfacelab.studies.ooi import gradient_errors, ooi_table

__all__ = ["gradient_errors", "normal_angle", "ooi_table", "rms"]
