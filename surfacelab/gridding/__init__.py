"""The nodes of a grid, the outlines that blank them, and integrals over them."""
