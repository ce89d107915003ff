"""Sites laid out as instruments lay them out, for properties that must hold on any layout."""

from dataclasses import dataclass

import numpy as np
from hypothesis import strategies as st
from scipy.stats import special_ortho_group

from tests.support import seeds


def product_of(*axes):
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))


def side(count, dimension):
    return max(2, round(count ** (1 / dimension)))


# Each kind gives about `count` sites in about the unit box, and they span the plane or space.


def scattered(rng, count, dimension):
    return rng.random((count, dimension))


def holes(rng, count, dimension):
    """Holes with shared depths. In the plane, they are a section of casts."""
    collars = rng.random((rng.integers(dimension, max(dimension, count // 4) + 1), dimension - 1))
    depths = np.linspace(0, 1, max(2, count // len(collars)))
    return np.c_[collars.repeat(len(depths), axis=0), np.tile(depths, len(collars))]


def levels(rng, count, dimension):
    """A few levels, each with sites of its own."""
    heights = np.linspace(0, 1, rng.integers(2, 6))
    return np.c_[rng.random((count, dimension - 1)), np.resize(heights, count)]


def lattice(rng, count, dimension):
    return product_of(*[np.linspace(0, 1, side(count, dimension))] * dimension)


def wall(rng, count, dimension):
    """A mesh whose cells flatten towards a wall."""
    nodes = side(count, dimension)
    heights = np.r_[0, np.geomspace(1, 10 ** -rng.uniform(1, 5), nodes)]
    return product_of(*[np.linspace(0, 1, nodes)] * (dimension - 1), heights)


def rings(rng, count, dimension):
    """A mesh round a cylinder, or a scanner's rays."""
    nodes = side(count, dimension) + 1
    radii = 0.1 + np.geomspace(0.4, 10 ** -rng.uniform(1, 4), nodes)
    angles = np.linspace(0, rng.choice([1, 2 * np.pi]), nodes, endpoint=False)
    radius, angle, *height = product_of(radii, angles, *[angles] * (dimension - 2)).T
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), *height])


def lines(rng, count, dimension):
    """Straight tracks at all angles."""
    starts, ends = rng.random((2, rng.integers(2, 7), 1, dimension))
    along = np.linspace(0, 1, max(2, count // len(starts)))[:, None]
    return (starts + along * (ends - starts)).reshape(-1, dimension)


def line_and_ties(rng, count, dimension):
    """One track, and just enough sites off it."""
    track = np.linspace(*rng.random((2, dimension)), count)
    return np.r_[track, rng.random((dimension - 1, dimension))]


def walk(rng, count, dimension):
    """One wandering track."""
    heading = 1 + rng.normal(0, 0.3, (count, dimension)).cumsum(axis=0)
    track = heading.cumsum(axis=0)
    return track / np.ptp(track, axis=0)


def clusters(rng, count, dimension):
    towns = rng.random((rng.integers(dimension + 1, 12), dimension))
    sizes = 10 ** -rng.uniform(1.5, 7, (len(towns), 1))
    town = np.arange(count) % len(towns)
    return towns[town] + sizes[town] * rng.normal(size=(count, dimension))


KINDS = [scattered, holes, levels, lattice, wall, rings, lines, line_and_ties, walk, clusters]


@dataclass(frozen=True)
class Layout:
    """A recipe for data. It prints as the call that makes it, so that a failure can be repeated."""

    kind: str
    dimension: int
    count: int
    seed: int
    aspect: float = 1  # how many times as long one axis is as the others, or they as it
    is_turned: bool = False
    is_on_a_map: bool = False
    repeat_gap: float | None = None  # from some sites to their repeats, as a share of the box
    noise: float = 0

    def data(self):
        """Return the points and their values, in no order."""
        rng = np.random.default_rng(self.seed)
        (kind,) = (kind for kind in KINDS if kind.__name__ == self.kind)
        unit = kind(rng, self.count, self.dimension)
        if self.repeat_gap is not None:
            again = rng.choice(unit, len(unit) // 4 + 1)
            unit = np.r_[unit, again + self.repeat_gap * rng.normal(size=again.shape)]
        unit = rng.permutation(unit)
        values = np.sin(4 * unit[:, 0]) * np.cos(3 * unit[:, -2]) + unit[:, -1] ** 2
        values += self.noise * rng.normal(size=len(unit))

        size = np.ones(self.dimension)
        size[-1] = self.aspect
        points = unit * size / size.max()
        if self.is_turned:
            points = points @ special_ortho_group.rvs(self.dimension, random_state=rng)
        if self.is_on_a_map:
            points = 2000 * points + (612_000, 4_530_000, 300)[: self.dimension]
        return points, values


def layouts(dimensions=(2, 3)):
    """Draw a `Layout`."""
    return st.builds(
        Layout,
        kind=st.sampled_from([kind.__name__ for kind in KINDS]),
        dimension=st.sampled_from(dimensions),
        count=st.sampled_from([4, 7, 15, 40, 120, 300]),
        seed=seeds,
        aspect=st.sampled_from([1, 0.1, 1e-2, 1e-3, 1e-4, 1e2, 1e4]),
        is_turned=st.booleans(),
        is_on_a_map=st.booleans(),
        repeat_gap=st.sampled_from([None, None, None, 0, 1e-12, 1e-9, 1e-6, 1e-3]),
        noise=st.sampled_from([0, 0.05]),
    )
