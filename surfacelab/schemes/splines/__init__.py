"""The default method: small polyharmonic splines, blended into one surface.

notebooks/16_smoothest_surface.ipynb tells why a spline has its kernel, and what smoothing does.
Sections 3 and 5 of notebooks/13_your_own_data.ipynb derive the equations, the blend and the
leave-one-out formula, and draw the nodes in a gap.

Read `polyharmonic` first, which chooses among the rivals of `surfacelab.schemes.selfcheck`, and
`fit`, which holds the steps of a fit. Then the mathematics of one spline:

- `kernels`: the radial function φ(r) and its derivatives
- `equations`: the linear system for the coefficients, and the leave-one-out residuals
- `spline`: the value, the gradient and the Hessian

Many splines at once, one for each cell of `surfacelab.schemes.partition`:

- `stencils`: the sites that each spline is fitted to
- `systems`: their equations, solved in batches
- `evaluation`: their values, computed in batches and blended
- `columns`: the same for several values at once

The choice of the order and the smoothing:

- `scores`: one number for many residuals
- `choice`: the best for the data as a whole
- `local_choice`: another order for a cell where that is much better
- `screening`: a quick search for the cells where it might be
- `shared_choice`: those choices for several values at once

The gaps between tracks, contours, clusters and drill holes:

- `blocks`: squares or cubes of one size, which count the sites
- `gaps`: where to put nodes
- `thinning`: one point for each block
- `gap_order`: the order that predicts best across a gap
- `filling`: the values of the nodes
- `dense_holes`: a coarse surface plus detail, where there would be too many nodes
- `wendland`: the kernels of that detail

The letters are those of the lessons: a site pᵢ has the value zᵢ, and the spline s has the
coefficients c and a. In shapes, there are n sites in d dimensions, k sites in a stencil, and m
queries. A leading "..." stands for a batch of splines, and can be ignored on a first reading.
"""
