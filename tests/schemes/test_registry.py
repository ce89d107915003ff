"""The list of methods is whole, and what each scheme declares is true."""

import inspect
import re
from pathlib import Path

import numpy as np
import pytest

import surfacelab as sl
from surfacelab.errors import collected_warnings
from surfacelab.schemes.by_name import parse_method
from surfacelab.schemes.registry import METHODS
from tests.support import each

ROOT = Path(__file__).parents[2]
LOCAL = sl.Shepard(neighbors=8)
SCHEMES = [
    *(entry.maker() for entry in METHODS if entry.title),
    sl.Shepard(order=1),
    sl.Hermite(),
    sl.Hermite() @ LOCAL,
    sl.Hermite() @ sl.Mann(extrapolate=True),
    sl.Kriging() @ LOCAL,
    sl.boolean_sum(LOCAL, sl.LocalPolynomial()),
    sl.boolean_sum(sl.Polyharmonic(), sl.on_subset(sl.CloughTocher(extrapolate=True), 12)),
    sl.boolean_sum(sl.Kriging(), sl.Polyharmonic()),
    sl.delta_sum(LOCAL, sl.Hermite()),
    sl.on_subset(sl.Kriging(), 20),
]


def works(call):
    try:
        call()
    except sl.DataError:
        return False
    return True


def test_every_public_method_is_listed():
    public = [getattr(sl, name) for name in sl.__all__]
    bases = (sl.Scheme, sl.Estimator)
    classes = {item for item in public if isinstance(item, type) and issubclass(item, bases)}
    functions = {
        item
        for item in public
        if inspect.isfunction(item) and inspect.signature(item).return_annotation is sl.Scheme
    }
    assert (classes - set(bases)) | functions == {entry.maker for entry in METHODS}


@each("scheme", SCHEMES)
def test_a_scheme_can_be_asked_for_as_it_prints(scheme):
    assert parse_method(repr(scheme)) == scheme


@each("scheme", SCHEMES)
def test_a_scheme_does_what_it_declares_and_no_more(scheme):
    points = sl.datasets.grid_points(6)
    values = sl.datasets.franke(1)(points)
    space = sl.datasets.grid_points(4, dimension=3)
    query = (0.43, 0.51)
    surface = sl.interpolate(points, values, scheme)
    sloped = sl.interpolate(points, values, scheme, gradients=np.ones_like(points))
    noisy = values + 0.1 * np.cos(100 * values)
    globe = np.array([(0, 90), (0, -20), (120, -20), (-120, -20), (60, 10)])
    with collected_warnings() as said:
        sl.interpolate(np.r_[points, points[:1]], np.r_[noisy, 5], scheme)
    assert scheme.capabilities == sl.Capabilities(
        errors=works(lambda: sl.interpolate(points, noisy, scheme, errors=0.1)),
        covariates=works(lambda: sl.interpolate(points, noisy, scheme, covariates={"v": values})),
        repeats=not any("were averaged" in message for message in said),
        sphere=works(lambda: sl.interpolate(globe, range(5), scheme, geographic=True)((0, 0))),
        three_d=works(lambda: sl.interpolate(space, np.sin(space.sum(axis=1)), scheme)),
        gradients=bool(abs(sloped(query) - surface(query)) > 1e-12),
        hessian=works(lambda: surface.hessian(query)),
        std=works(lambda: surface.std(query)),
    )


@pytest.mark.parametrize("entry", METHODS, ids=lambda entry: entry.maker.__name__)
def test_the_file_of_a_method_points_to_its_lesson(entry):
    lessons = re.findall(r"\d\d_\w+\.ipynb", inspect.getmodule(entry.maker).__doc__)
    assert lessons and all((ROOT / "notebooks" / lesson).exists() for lesson in lessons)
