"""BLAS has one thread while we work, and afterwards what the user gave it."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from numpy.testing import assert_array_equal
from threadpoolctl import threadpool_info, threadpool_limits

import surfacelab as sl

POINTS = sl.datasets.random_points(3000)
VALUES = sl.datasets.franke(1)(POINTS)


def threads():
    return {p["num_threads"] for p in threadpool_info() if p.get("threading_layer") == "pthreads"}


pytestmark = pytest.mark.skipif(not threads(), reason="this BLAS has no threads to set")


class Watching(sl.Scheme):
    def __init__(self, act):
        object.__setattr__(self, "act", act)

    def fit(self, sites, values, gradients):
        self.act()
        return lambda queries: self.act() or queries[:, 0]


def test_the_users_setting_returns_after_overlapping_calls_and_errors():
    together, seen = Barrier(3), []

    def work(number):
        def act():
            together.wait(60)
            seen.append(threads())
            if number == 0:
                raise RuntimeError

        sl.interpolate(POINTS[:20], VALUES[:20], Watching(act))

    with threadpool_limits(3, "blas"):
        surface = sl.interpolate(POINTS[:20], VALUES[:20], Watching(lambda: seen.append(threads())))
        surface((0, 0)), surface.grid(3)
        with ThreadPoolExecutor(3) as pool:
            errors = [done.exception() for done in [pool.submit(work, n) for n in range(3)]]
        assert threads() == {3}
    assert isinstance(errors[0], RuntimeError) and errors[1:] == [None, None]
    assert seen == [{1}] * 6


@pytest.mark.slow
@pytest.mark.parametrize(("method", "rows"), [(None, 3000), ("kriging", 600)])
def test_our_own_threads_change_no_digit(method, rows):
    grids = []
    for count in (1, 4):
        with threadpool_limits(count, "blas"):
            grids.append(sl.interpolate(POINTS[:rows], VALUES[:rows], method).grid(150).values)
    assert_array_equal(*grids)
