"""The worked example that lessons 3 and 4 share."""

import numpy as np

FAN = np.array([(0, 0), (3, 1), (-1, 1), (-1, -1), (3, -1)])
BOWL = FAN[:, 0] ** 2
