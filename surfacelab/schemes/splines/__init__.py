"""The default method: small polyharmonic splines, blended into one surface.

Read `polyharmonic` first, which holds the steps. Then, in this order:

- `kernels`: the radial functions and their derivatives
- `cells`: overlapping boxes, with weights that fade to zero
- `patches`: the points that each cell's spline is fitted to
- `systems`: the linear system of a spline, and its leave-one-out errors
- `choice`: the order and the smoothing, for the whole and for each patch
- `gaps`: where to put nodes between tracks, contours and drill holes, on the `blocks` of a lattice
- `filling`: the values of those nodes
- `blend`: the surface and its derivatives

Shapes are written with n points in d dimensions, p patches of k points each, and m queries.
"""
