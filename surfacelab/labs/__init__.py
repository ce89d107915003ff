"""The labs of the course. Each function returns a `surfacelab.widgets.Lab` to display."""

from surfacelab.labs.explore import explore
from surfacelab.labs.slope import slope
from surfacelab.labs.triangulation import triangulation
from surfacelab.labs.weights import weights

__all__ = ["explore", "slope", "triangulation", "weights"]
