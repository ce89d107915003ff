"""Read the .npz archive that `Grid.save` writes."""

import numpy as np

from surfacelab.errors import DataError
from surfacelab.io.read.crs import crs_named
from surfacelab.io.read.formats.input_file import InputFile, refusing_damage
from surfacelab.io.read.formats.raster import Raster
from surfacelab.messages import Remedy


def is_npz(file: InputFile) -> bool:
    """Recognise a ZIP archive that holds nothing but NumPy's arrays."""
    names = file.archived_names
    return names is not None and all(name.endswith(".npy") for name in names)


def read_npz(file: InputFile) -> Raster | None:
    """If the file is an .npz archive, read its grid."""
    if not is_npz(file):
        return None
    with refusing_damage(".npz archive", "save it again"), np.load(file.rewound()) as arrays:
        if not {"x", "y", "values"} <= set(arrays):
            raise DataError(
                f"The archive holds {', '.join(map(repr, arrays))}, and not a grid's 'x', 'y' and "
                "'values'",
                remedy=Remedy(
                    "load it with np.load, and pass the arrays to interpolate",
                    key="load_it_yourself",
                ),
            )
        keys = [key for key in "xyz" if key in arrays]
        names = arrays["names"].tolist() if "names" in arrays else [*keys, "values"]
        axes = [arrays[key].astype(float) for key in keys]
        if len(names) != len(axes) + 1 or any(axis.ndim != 1 for axis in axes):
            raise ValueError("the arrays do not belong together")
        values = arrays["values"].astype(float, copy=False)
        crs = crs_named(str(arrays.get("crs", "")))
        raster = Raster.of(axes, values, [str(name) for name in names], crs)
        raster.geographic = bool(arrays.get("geographic", False))
        return raster
