"""Write grids and contours, in standard formats."""
