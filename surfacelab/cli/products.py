"""What ``surfacelab grid`` writes of a fit, and what it prints of the volume."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from surfacelab.cli.messages import printable
from surfacelab.core.globe import ground_of
from surfacelab.errors import DataError, collected_warnings, warn
from surfacelab.gridding.reports import BlankGrid
from surfacelab.results.grid import Grid
from surfacelab.results.grids import Grids
from surfacelab.results.surface import Surface
from surfacelab.results.surfaces import Surfaces
from surfacelab.schemes.kriging.scheme import Kriging


def flag_of_product(options: Namespace) -> str | None:
    """Name the flag that asks for something else than the values, if there is one."""
    if options.std:
        return "--std"
    if options.exceedance is not None:
        return "--exceedance"
    return None if options.simulate is None else "--simulate"


def evaluate(fitted: Surface | Surfaces, options: Namespace, **placing: Any) -> Grids:
    """Return a grid for each value or each draw."""
    with refusing_blank_grids():
        grids = _grids(fitted, options, placing)
    if options.subtract is None:
        return grids
    differences = Grids(grid - placing["like"] for grid in grids)
    if any(np.isnan(difference.values).all() for difference in differences):
        raise DataError(
            f"{options.subtract} is blank wherever the surface has a value",
            remedy="give a grid that covers the data",
        )
    return differences


def _grids(fitted: Surface | Surfaces, options: Namespace, placing: dict[str, Any]) -> Grids:
    if isinstance(fitted, Surfaces):
        grids = fitted.grid(**placing)
        if flag_of_product(options) is None:
            return grids
        placing = placing | {"shape": None, "spacing": None, "bounds": None, "like": grids[0]}
        return Grids(_grids(each, options, placing)[0] for each in fitted)
    if options.simulate is not None:
        return fitted.simulate_grid(count=options.simulate, seed=options.seed or 0, **placing)
    if options.exceedance is not None:
        return Grids([fitted.exceedance_grid(options.exceedance, **placing)])
    return Grids([fitted.std_grid(**placing) if options.std else fitted.grid(**placing)])


def print_volume(grid: Grid, surface: Surface, cut_and_fill: bool, covariates: Any) -> None:
    """Print the integral, and for kriging its standard error."""
    x, y, *height, _ = grid.names
    units = " × ".join([surface.names[-1], *ground_of(grid).area_factors([x, y]), *height])
    print(printable(f"Volume: {grid.integral():.7g}, in units of {units}."))
    with collected_warnings():  # the net volume has given them
        if isinstance(surface.chosen, Kriging):
            error = surface.block(grid, covariates=covariates).total_std
            exact = ", if the other grid is exact" if cut_and_fill else ""
            print(f"Its standard error: ± {float(f'{error:.3g}'):.7g}{exact}.")
        if cut_and_fill:
            fill = (grid * (grid > 0)).integral()
            cut = (-grid * (grid < 0)).integral()
            print(f"Fill (the surface is higher): {fill:z.7g}. Cut (it is lower): {cut:z.7g}.")


@contextmanager
def refusing_blank_grids() -> Iterator[None]:
    """Turn the warning of a grid with no value into an error, and pass on any others."""
    with collected_warnings() as messages:
        yield
    for message in messages:
        if isinstance(message, BlankGrid):
            raise DataError(message)
    for message in messages:
        warn(message)
