"""Ordinary kriging, with a model that is given or fitted.

Read `scheme` first, which holds the steps. Then, in this order:

- `covariance`: the models
- `system`: the kriging equations of one set of sites
- `neighborhoods`: the sites from coarse to fine, and those that each cell uses
- `likelihood`: how probable a model makes the data
- `estimation`: the most probable model of each kind
- `averaging`: the share of each model
- `prediction`: the surface, its gradient and its variance
- `variogram`: the empirical variogram, to hold a model against

Shapes are written with n sites in d dimensions, and m queries.
"""
