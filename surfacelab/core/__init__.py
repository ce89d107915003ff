"""The types that every method shares: samples, schemes, surfaces, grids and tables."""
