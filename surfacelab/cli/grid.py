"""``surfacelab grid``: from a file of measurements to a grid or a picture."""

import os
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from surfacelab.cli.messages import printable, say
from surfacelab.cli.options import add_reading_options, fitting_options, reading, samples_from
from surfacelab.core.globe import ground_of
from surfacelab.errors import DataError, collected_warnings, require_number, warn
from surfacelab.fitting import interpolate
from surfacelab.gridding.axes import grid_shape, grid_spacing
from surfacelab.gridding.reports import BlankGrid
from surfacelab.io.paths import as_path, replacing, require_writable, suffix_of
from surfacelab.io.read.outlines import located, outline_for
from surfacelab.io.typed import parse_bounds, parse_levels, parse_spacing
from surfacelab.io.write import contours
from surfacelab.io.write.crs import as_reference
from surfacelab.io.write.grids import RASTERS, WITHOUT_CRS, WRITERS, check_target
from surfacelab.progress import working
from surfacelab.results.alignment import as_template
from surfacelab.results.cell_size import square_spacing
from surfacelab.results.grid import Grid
from surfacelab.results.surface import Surface
from surfacelab.schemes.by_name import HELP, parse_method
from surfacelab.schemes.registry import has_quicker_rival

_SUFFIXES = (*WRITERS, ".html")


def add_parser(commands: Any) -> ArgumentParser:
    """Describe the options."""
    parser = commands.add_parser(
        "grid",
        help="interpolate a file to a grid or a picture",
        description="Fit a surface to FILE, and write it as a grid or as a self-contained picture.",
    )
    add_reading_options(parser)
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help=f"ends in {', '.join(_SUFFIXES)}"
    )
    parser.add_argument(
        "--method", default="polyharmonic", help=f"{HELP}. For dense data, bspline is quickest"
    )
    parser.add_argument(
        "--std", action="store_true", help="write the uncertainty instead, with --method kriging"
    )
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--shape", nargs="+", metavar="N", help="nodes on each axis: 200, or 300x200")
    size.add_argument(
        "--spacing", nargs="+", metavar="D", help="the distance between nodes: 10, or 10,5"
    )
    size.add_argument("--like", metavar="GRID", help="a grid's file, whose nodes to use")
    size.add_argument(
        "--subtract",
        metavar="GRID",
        help="write the surface less this grid, on its nodes; --volume then gives cut and fill",
    )
    region = parser.add_argument_group("where the map has values")
    region.add_argument("--bounds", nargs="+", metavar="END", help="west,east,south,north")
    region.add_argument(
        "--outline", metavar="FILE", help="polygons from a GIS, in place of the hull"
    )
    region.add_argument(
        "--max-distance",
        type=float,
        metavar="D",
        help="blank nodes farther than this from every site; in metres with --geographic",
    )
    results = parser.add_argument_group("to hand in")
    results.add_argument(
        "--crs", help="what the coordinates are in, if the data do not say: EPSG:32633"
    )
    results.add_argument("--contours", metavar="GEOJSON", help="write contour lines as well")
    results.add_argument(
        "--levels", nargs="+", metavar="LEVEL", help="at most how many, or their heights: 0,5,10"
    )
    results.add_argument("--volume", action="store_true", help="print the integral of the grid")
    return parser


def run(options: Namespace) -> None:
    """Check all that can be checked before the long work, then fit and write."""
    output, method = as_path(options.output), parse_method(options.method)
    suffix = suffix_of(output, _SUFFIXES)
    shape = _shape(options.shape)
    spacing = options.spacing and parse_spacing(" ".join(options.spacing))
    if options.std and not method.capabilities.std:
        raise DataError("Only Kriging() gives error bars", remedy="add --method kriging")
    _check_outputs(options, suffix)
    levels = options.levels and parse_levels(" ".join(options.levels))
    settings, blanking = fitting_options(options), _blanking(options)
    like = _other_grid(options)
    samples = samples_from(options)
    _check_dimension(options, shape, spacing, blanking["bounds"], samples.points.shape[1])
    if like is not None:
        as_template(like, samples.names[:-1])
    if blanking["outline"]:
        crs = options.crs or samples.crs or (like.crs if like else None)
        blanking["outline"] = outline_for(
            blanking["outline"], samples.points, crs, options.geographic
        )
    if has_quicker_rival(method, *samples.points.shape):
        say("note", f"For {len(samples):,} points, --method bspline is much quicker.")
    with working("fitting"):
        surface = interpolate(samples, method, **settings)
    evaluate = partial(_evaluate, surface, options, like=like, **blanking)
    has_size = any(size is not None for size in (shape, spacing, like))
    squares_cells = suffix in RASTERS and not has_size and surface.dimension == 2
    if squares_cells:
        spacing = square_spacing(surface, 200, **blanking)
    with working("writing"):
        is_placed = spacing is not None or like is not None
        if suffix != ".html" or is_placed or options.contours or options.volume:
            grid = evaluate(shape=shape, spacing=spacing)
        if suffix == ".html":
            if like is not None:
                blanking["bounds"] = [(axis[0], axis[-1]) for axis in like.axes]
            _write_page(surface, output, grid.values.shape if is_placed else shape, blanking)
            made = f"a picture of {surface.names[-1]}"
        else:
            grid.save(output, crs=None if suffix in WITHOUT_CRS else options.crs)
            made = f"{grid.names[-1]} on {' × '.join(map(str, grid.values.shape))} nodes"
        if options.contours:
            grid.save_contours(options.contours, levels, crs=options.crs)
    source = f"{len(surface.points):,} points by {surface.chosen!r}"
    print(printable(f"Wrote {output}: {made}, from {source}."))
    if options.contours:
        print(printable(f"Wrote {options.contours}: contours of {grid.names[-1]}."))
    if options.volume:
        if squares_cells:  # the volume is that of the usual grid, whatever the format
            with collected_warnings():  # the grid that was written has given them
                grid = evaluate()
        _print_volume(grid, surface.names[-1], cut_and_fill=options.subtract is not None)


def _other_grid(options: Namespace) -> Grid | None:
    """Read the grid of --like or --subtract."""
    path = options.subtract if options.like is None else options.like
    if path is None:
        return None
    if options.bounds:
        raise DataError(f"{path} sets the nodes by itself", remedy="leave out --bounds")
    from surfacelab.results.grid_files import read_grid

    variable = 1 if options.subtract is None else None  # for its nodes, any will do
    with reading():
        return read_grid(path, variable, missing=options.missing)


def _evaluate(surface: Surface, options: Namespace, **placing: Any) -> Grid:
    with _refusing_blank_grids():
        grid = (surface.std_grid if options.std else surface.grid)(**placing)
    if options.subtract is None:
        return grid
    difference = grid - placing["like"]
    if np.isnan(difference.values).all():
        raise DataError(
            f"{options.subtract} is blank wherever the surface has a value",
            remedy="give a grid that covers the data",
        )
    return difference


def _print_volume(grid: Grid, value: str, cut_and_fill: bool) -> None:
    x, y, *height, _ = grid.names
    units = " × ".join([value, *ground_of(grid).area_factors([x, y]), *height])
    print(printable(f"Volume: {grid.integral():.7g}, in units of {units}."))
    if cut_and_fill:
        with collected_warnings():  # the net volume has given them
            fill = (grid * (grid > 0)).integral()
            cut = (-grid * (grid < 0)).integral()
        print(f"Fill (the surface is higher): {fill:z.7g}. Cut (it is lower): {cut:z.7g}.")


def _check_outputs(options: Namespace, suffix: str) -> None:
    if options.std and suffix == ".html":
        raise DataError("--std writes a grid", remedy=f"end the name in {', '.join(WRITERS)}")
    if options.std and options.volume:
        raise DataError(
            "The integral of --std is not a volume or its error", remedy="leave out one flag"
        )
    if options.subtract is not None and options.std:
        raise DataError("--subtract takes a grid from the values", remedy="leave out --std")
    if options.subtract is not None and suffix == ".html":
        raise DataError("--subtract writes a grid", remedy=f"end the name in {', '.join(WRITERS)}")
    if options.levels and not options.contours:
        raise DataError("--levels belongs to contour lines", remedy="add --contours lines.geojson")
    if options.contours:
        suffix_of(options.contours, contours.SUFFIXES)
        as_reference(options.crs, options.geographic)
    own_crs = None if options.contours and suffix in (*WITHOUT_CRS, ".html") else options.crs
    if suffix != ".html":
        check_target(options.output, own_crs, options.geographic)
    elif own_crs is not None:
        raise DataError("A picture has no place for a CRS", remedy="save as .tif, .nc or .asc")
    inputs = {"the measurements themselves": options.file, "the outline": options.outline}
    inputs["the grid to subtract"] = options.subtract
    inputs["the grid whose nodes are used"] = options.like
    for target in map(as_path, filter(None, [options.output, options.contours])):
        if not os.path.isdir(target.absolute().parent):
            raise DataError(f"The folder {target.parent} does not exist", remedy="make it first")
        require_writable(target)
        for content, name in inputs.items():
            exist = name and os.path.exists(target) and os.path.exists(as_path(name))
            if exist and target.samefile(as_path(name)):
                raise DataError(f"{target} holds {content}", remedy="choose another name")


def _blanking(options: Namespace) -> dict[str, Any]:
    if options.max_distance is not None:
        require_number("max_distance", options.max_distance, above=0)
    return {
        "bounds": options.bounds and parse_bounds(" ".join(options.bounds)),
        "max_distance": options.max_distance,
        "outline": None if options.outline is None else located(options.outline),
    }


def _check_dimension(
    options: Namespace, shape: Any, spacing: Any, bounds: Any, dimension: int
) -> None:
    if spacing is not None:
        grid_spacing(spacing, dimension)
    if shape is not None:
        grid_shape(shape, dimension)
    if bounds and len(bounds) != dimension:
        raise DataError(
            f"The data are {dimension}-D", remedy=f"give --bounds {2 * dimension} numbers"
        )
    if options.contours and dimension != 2:
        raise DataError(
            "Contour lines need two coordinates", remedy="leave out --contours for 3-D data"
        )


def _write_page(surface: Surface, output: Any, shape: Any, blanking: dict[str, Any]) -> None:
    from surfacelab.figures.fitted import web_page

    with _refusing_blank_grids():
        page = web_page(surface, shape, **blanking)
    with replacing(output) as scratch:
        scratch.write_text(page, encoding="utf-8")


@contextmanager
def _refusing_blank_grids() -> Iterator[None]:
    """Turn the warning of a grid with no value into an error, and pass on any others."""
    with collected_warnings() as messages:
        yield
    for message in messages:
        if isinstance(message, BlankGrid):
            raise DataError(message)
    for message in messages:
        warn(message)


def _shape(words: list[str] | None) -> int | tuple[int, ...] | None:
    if words is None:
        return None
    counts = re.split(r"[x×, ]+", " ".join(words).lower())
    if not all(count.isdecimal() for count in counts):
        raise DataError(
            f"--shape {' '.join(words)} is not understood", remedy="write 200, or 300x200"
        )
    return int(counts[0]) if len(counts) == 1 else tuple(map(int, counts))
