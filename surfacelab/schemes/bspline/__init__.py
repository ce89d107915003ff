"""Multilevel B-splines (Lee, Wolberg & Shin 1997), for dense data in the plane.

The surface is a plane plus one bicubic spline for each level. Each level has cells half as wide as
the last, and fits what the earlier ones left over. In reading order:

- `scheme`: `BSpline`.
- `fit`: the steps of a fit.
- `lattice`: the cells of each level.
- `basis`: the cubic B-spline, and how a spline is rewritten on cells of half the width.
- `blocks`: the means of the data in each cell, so that a coarse level has few of them to fit.
- `levels`: one level after another, and how stiff each is.
- `equations`: the least-squares problem of one level, by way of `bending` and `chebyshev`.
- `choice`: how many levels predict held-out data best.
- `evaluation`: values, derivatives and grids.
- `crowding`: the warning of data that the finest cells cannot follow.
"""
