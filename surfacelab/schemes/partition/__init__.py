"""The partition of unity, which blends local fits into one surface.

The splines and kriging both use it. Section 3 of notebooks/13_your_own_data.ipynb introduces it,
and its letters are used here. Read in this order:

- `unity`: the weights that sum to one, the blend, and its gradient and Hessian
- `bumps`: the smooth function that each weight is made from
- `cells`: the overlapping boxes that carry the bumps, and the search for those that hold a query
"""
