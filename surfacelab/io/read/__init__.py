"""Read samples from a file as its owner saved it.

To learn how, read these in order:

1. `samples` has `read_samples`, which reads a file, chooses its columns and keeps the full rows.
2. `columns.sheet` has `Sheet`, the columns of numbers that every kind of file becomes.
3. `formats.detection` lists the kinds of file, and says how to add one.
4. `text.rows` cuts a text into rows of cells.
5. `tables.first_table` turns those rows into a `Sheet`, once `tables.structure` has found the data.
6. `columns.choosing` decides which columns are the coordinates and the value.

`grid` reads a grid as a grid, and `outlines` an outline with its CRS, from the same formats.

Each of the packages `text`, `columns`, `tables` and `formats` imports only those named before it.
"""
