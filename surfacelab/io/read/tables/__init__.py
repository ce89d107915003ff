"""Find a table among rows of cells: its header, its data, and where it ends."""
