"""The file that the Download button gives."""

import zipfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from surfacelab.errors import DataError, message_of
from surfacelab.figures.traces import span_of
from surfacelab.io.optional import load_optional
from surfacelab.io.typed import parse_levels
from surfacelab.io.write.crs import reference_for
from surfacelab.io.write.grids import FOR_SEVERAL, RASTERS, WITHOUT_CRS
from surfacelab.labs.own_data.in_browser import require_few_nodes
from surfacelab.labs.own_data.labels import named
from surfacelab.labs.own_data.settings import Blanking
from surfacelab.results.cell_size import square_spacing
from surfacelab.results.grid import Grid
from surfacelab.results.surface import Surface

NO_DOWNLOAD = "Nothing can be downloaded."
CONTOURS = ".geojson"
_ONE_LAYER = (".asc", CONTOURS)
FORMATS = {
    ".csv table": ".csv",
    ".tif GeoTIFF": ".tif",
    ".nc NetCDF": ".nc",
    ".asc ESRI grid": ".asc",
    ".npz NumPy": ".npz",
    ".geojson contours": CONTOURS,
}


def formats_for(flat: bool) -> dict[str, str]:
    """List the formats that can hold a grid in the plane, or one in space."""
    return {label: suffix for label, suffix in FORMATS.items() if flat or suffix not in _ONE_LAYER}


@dataclass(frozen=True)
class Export:
    """The format, the size of the grid as a shape or a spacing, and what else goes in the file.

    `nodes` is the control's own number. The volume is taken on that shape, whatever the format.

    A setting that concerns only the download spoils nothing else: `refusal` holds its sentence.
    """

    suffix: str
    nodes: int
    shape: int | None
    spacing: float | None
    crs: str | None
    std: bool
    values: tuple[int, ...] = ()  # the columns, if it is to hold several
    levels: int | list[float] | None = None
    refusal: str = ""

    @classmethod
    def of(cls, now: dict[str, Any], surface: Surface, blanking: Blanking) -> "Export":
        """Read the controls."""
        suffix, flat = now["format"], surface.dimension == 2
        nodes = now["nodes" if flat else "nodes_3d"]
        shape, spacing = nodes, None
        if flat and suffix in RASTERS:
            shape, spacing = None, square_spacing(surface, now["nodes"], **blanking.arguments)
        crs = None if suffix in WITHOUT_CRS else now["crs"].strip() or None
        std = now["std"] and surface.method.capabilities.std
        export = cls(suffix, nodes, shape, spacing, crs, std, _several(now))
        try:
            if export.values and (std or suffix not in FOR_SEVERAL):
                raise DataError(
                    "Only the values themselves go into one file together, as .nc, .tif or .csv",
                    remedy=f"choose such a {named('format')}, or one of the {named('several')}",
                )
            require_few_nodes(nodes, surface.dimension)
            if suffix != CONTOURS or not now["contours"].strip():
                return export
            return replace(export, levels=parse_levels(now["contours"]))
        except DataError as error:
            return replace(export, refusal=message_of(error))

    def checked(self, picture: Grid, downloaded: Callable[["Export"], Grid]) -> "Export":
        """Add the refusal that the writer would give, so that it shows before the click.

        The picture's grid has the same box as the one to be downloaded, which is seldom needed.
        """
        if self.refusal:
            return self
        try:
            if self.suffix == ".tif":
                load_optional("rasterio", "A GeoTIFF")
            if self.suffix not in WITHOUT_CRS:
                reference_for(picture, self.crs)
            if isinstance(self.levels, list) and not self.std:
                _require_crossing(self.levels, downloaded(self))
        except DataError as error:
            return replace(self, refusal=message_of(error))
        return self

    @property
    def name(self) -> str:
        """The name of the file."""
        stem = "contours" if self.suffix == CONTOURS else "grid"
        return f"std_{stem}{self.suffix}" if self.std else f"{stem}{self.suffix}"

    def file(
        self, surface: Surface, blanking: Blanking, several: Callable[[tuple[int, ...]], Any]
    ) -> tuple[str, bytes]:
        """Return a name and the content. An .asc travels with its .prj, in an archive.

        `several` fits some columns, and returns the function that grids them.
        """
        if self.refusal:
            raise DataError(self.refusal)
        evaluate = surface.std_grid if self.std else surface.grid
        if self.values:
            evaluate = several(self.values)
        grid = evaluate(self.shape, spacing=self.spacing, **blanking.arguments)
        if isinstance(self.levels, list):
            _require_crossing(self.levels, grid)
        with TemporaryDirectory() as folder:
            path = Path(folder, self.name)
            if self.suffix == CONTOURS:
                grid.save_contours(path, self.levels, crs=self.crs)
            else:
                grid.save(path, crs=self.crs)
            if len(written := sorted(Path(folder).iterdir())) == 1:
                return path.name, path.read_bytes()
            with zipfile.ZipFile(packed := BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
                for part in written:
                    archive.write(part, part.name)
            return f"{path.stem}.zip", packed.getvalue()


def _several(now: dict[str, Any]) -> tuple[int, ...]:
    """List the chosen values, but for columns that have since been given another part."""
    taken = [now["x"], now["y"], now["z"], now["errors"], *now["covariates"]]
    return tuple(column for column in now["several"] if column not in taken)


def _require_crossing(levels: list[float], grid: Grid) -> None:
    """Refuse contour levels that would give an empty file."""
    if not np.isfinite(grid.values).any():
        return  # no level would help, and a blank grid has its own warning
    low, high = span_of(grid.values)
    if not any(low <= level <= high for level in levels):
        raise DataError(
            f"There is no contour line at these heights, as the grid runs from {low:.6g} to "
            f"{high:.6g}",
            remedy=f"write {named('contours')} within that range",
        )
