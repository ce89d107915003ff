"""Time rivals in turn, so that a slow moment of the machine falls on all of them."""

from time import perf_counter

import numpy as np


def rounded(values):
    """Keep five decimals of values of about 1, as a file keeps three of heights of about 100."""
    return np.round(values, 5)


def alternate(*rivals, rounds=7):
    """Return each rival's median seconds, and its last result."""
    seconds, results = np.empty((rounds, len(rivals))), [None] * len(rivals)
    for turn in range(rounds):
        for index, rival in enumerate(rivals):
            start = perf_counter()
            results[index] = rival()
            seconds[turn, index] = perf_counter() - start
    return np.median(seconds, axis=0).tolist(), results
