"""`read_grid`: a `Grid` from a file."""

from pathlib import Path

from surfacelab.io.read.grid import read_grid_values
from surfacelab.io.read.samples import Codes
from surfacelab.results.grid import Grid


def read_grid(
    path: str | Path,
    variable: str | int | None = None,
    *,
    missing: Codes = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Grid:
    """Read a grid: GeoTIFF, NetCDF, .npz, ESRI, GRASS, Surfer, a matrix, or a table of its nodes.

    The nodes are the centres of a raster's cells. No-data becomes NaN, and any scale and offset
    are applied. The file may lie in a .zip or a .gz. A GeoTIFF needs rasterio.

    Parameters
    ----------
    path : str or Path
    variable : str or int, optional
        Where there are several: the band, variable or column, by its name or its number from 1.
    missing : number or list of numbers, optional
        Codes for no value that the file does not declare, such as -9999.
    decimal, encoding, sheet : str, optional
        As for `read_samples`.

    Returns
    -------
    Grid
        With the file's CRS. It is ``geographic`` if the file says that it is in degrees.

    Raises
    ------
    DataError
        If the raster is rotated, or its nodes are not evenly spaced. `read_samples` takes those.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> import surfacelab as sl
    >>> text = '''ncols 3
    ... nrows 2
    ... xllcorner 0
    ... yllcorner 0
    ... cellsize 10
    ... 4 5 -9999
    ... 1 2 3
    ... '''
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "ground.asc")
    ...     _ = path.write_text(text)
    ...     ground = sl.read_grid(path)
    >>> ground.axes
    (array([ 5., 15., 25.]), array([ 5., 15.]))
    >>> ground.values
    array([[ 1.,  4.],
           [ 2.,  5.],
           [ 3., nan]])
    """
    read = read_grid_values(path, variable, missing, decimal, encoding, sheet)
    return Grid(read.axes, read.values, read.names, read.geographic, read.crs)
