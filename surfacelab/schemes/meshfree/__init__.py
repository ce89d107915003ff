"""Schemes that need only distances, in 2-D and 3-D, one to a file."""
