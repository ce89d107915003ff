"""A real field of three variables: the temperature of the tropical Atlantic.

``atlantic.npz`` holds the upper 31 levels of ``theta`` in ``atlantic_profiles.nc``, from the PyPI
package iris-sample-data 2.5.2, with longitudes running from −180°. © British Crown copyright, 2018.
Contains public sector information licensed under the Open Government Licence.
"""

from importlib.resources import files

import numpy as np

from surfacelab.arrays import lattice
from surfacelab.core.samples import Samples


def ocean() -> Samples:
    """Return potential temperatures between Brazil and the Gulf of Guinea, down to 949 m.

    They are 48 profiles from a gridded product rather than raw casts. The axes are in degrees and
    metres, so fit them with ``rescale=True``.

    Examples
    --------
    >>> ocean()
    <Samples: temperature (°C) at 1,488 points (longitude (°), latitude (°), depth (m))>
    """
    with files(__package__).joinpath("atlantic.npz").open("rb") as file:
        stored = dict(np.load(file))
    points = lattice((stored["lon"], stored["lat"], stored["depth"]))
    names = ("longitude (°)", "latitude (°)", "depth (m)", "temperature (°C)")
    return Samples(points, stored["kelvin"].ravel() - 273.15, names)
