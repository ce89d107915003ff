"""``surfacelab grid``: from a file of measurements to a grid or a picture."""

import os
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from surfacelab.cli.messages import printable, say
from surfacelab.cli.options import add_reading_options, fitting_options, samples_from
from surfacelab.core.globe import ground_of
from surfacelab.errors import DataError, collected_warnings, require_number, warn
from surfacelab.fitting import interpolate
from surfacelab.gridding.axes import grid_shape
from surfacelab.gridding.reports import BlankGrid
from surfacelab.io.paths import as_path, replacing, require_writable, suffix_of
from surfacelab.io.read.outlines import located, outline_for
from surfacelab.io.typed import parse_bounds, parse_levels
from surfacelab.io.write import contours
from surfacelab.io.write.crs import as_reference
from surfacelab.io.write.grids import RASTERS, WITHOUT_CRS, WRITERS, check_target
from surfacelab.progress import working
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
    size.add_argument("--spacing", type=float, help="the distance between nodes, for square cells")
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
    results.add_argument("--crs", help="what the coordinates are in, such as EPSG:32633")
    results.add_argument("--contours", metavar="GEOJSON", help="write contour lines as well")
    results.add_argument(
        "--levels", nargs="+", metavar="LEVEL", help="at most how many, or their heights: 0,5,10"
    )
    results.add_argument("--volume", action="store_true", help="print the integral of the grid")
    return parser


def run(options: Namespace) -> None:
    """Check all that can be checked before the long work, then fit and write."""
    output, method = as_path(options.output), parse_method(options.method)
    suffix, shape, spacing = suffix_of(output, _SUFFIXES), _shape(options.shape), options.spacing
    if options.std and not method.capabilities.std:
        raise DataError("Only Kriging() gives error bars", remedy="add --method kriging")
    _check_outputs(options, suffix)
    levels = options.levels and parse_levels(" ".join(options.levels))
    settings, blanking = fitting_options(options), _blanking(options)
    samples = samples_from(options)
    _check_dimension(options, shape, blanking["bounds"], samples.points.shape[1])
    if blanking["outline"]:
        crs = options.crs or samples.crs
        blanking["outline"] = outline_for(
            blanking["outline"], samples.points, crs, options.geographic
        )
    if has_quicker_rival(method, *samples.points.shape):
        say("note", f"For {len(samples):,} points, --method bspline is much quicker.")
    with working("fitting"):
        surface = interpolate(samples, method, **settings)
    if suffix in RASTERS and shape is None and spacing is None and surface.dimension == 2:
        spacing = square_spacing(surface, 200, **blanking)
    with working("writing"):
        if suffix != ".html" or spacing or options.contours or options.volume:
            evaluate = surface.std_grid if options.std else surface.grid
            with _refusing_blank_grids():
                grid = evaluate(shape, spacing=spacing, **blanking)
        if suffix == ".html":
            _write_page(surface, output, grid.values.shape if spacing else shape, blanking)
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
        print(printable(f"Volume: {grid.integral():.7g}, in {_volume_units(grid)}."))


def _check_outputs(options: Namespace, suffix: str) -> None:
    if options.std and suffix == ".html":
        raise DataError("--std writes a grid", remedy=f"end the name in {', '.join(WRITERS)}")
    if options.std and options.volume:
        raise DataError(
            "The integral of --std is not a volume or its error", remedy="leave out one flag"
        )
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
    for target in map(as_path, filter(None, [options.output, options.contours])):
        if not os.path.isdir(target.absolute().parent):
            raise DataError(f"The folder {target.parent} does not exist", remedy="make it first")
        require_writable(target)
        for content, name in inputs.items():
            exist = name and os.path.exists(target) and os.path.exists(as_path(name))
            if exist and target.samefile(as_path(name)):
                raise DataError(f"{target} holds {content}", remedy="choose another name")


def _blanking(options: Namespace) -> dict[str, Any]:
    for name in ("spacing", "max_distance"):
        if getattr(options, name) is not None:
            require_number(name, getattr(options, name), above=0)
    return {
        "bounds": options.bounds and parse_bounds(" ".join(options.bounds)),
        "max_distance": options.max_distance,
        "outline": None if options.outline is None else located(options.outline),
    }


def _check_dimension(options: Namespace, shape: Any, bounds: Any, dimension: int) -> None:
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


def _volume_units(grid: Grid) -> str:
    x, y, *height, value = grid.names
    factors = [value, *ground_of(grid).area_factors([x, y]), *height]
    return "units of " + " × ".join(factors)


def _shape(words: list[str] | None) -> int | tuple[int, ...] | None:
    if words is None:
        return None
    counts = re.split(r"[x×, ]+", " ".join(words).lower())
    if not all(count.isdecimal() for count in counts):
        raise DataError(
            f"--shape {' '.join(words)} is not understood", remedy="write 200, or 300x200"
        )
    return int(counts[0]) if len(counts) == 1 else tuple(map(int, counts))
