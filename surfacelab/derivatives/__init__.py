"""Estimators of partial derivatives at the sites, one to a file."""
