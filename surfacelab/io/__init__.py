"""Reading samples and writing grids."""
