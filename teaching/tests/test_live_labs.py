"""Every lab, run by the book's own Python in Chromium, with every other host refused."""

import os

import pytest

import surfacelab as sl
from teaching.tests.support import lesson_of, recordings, walk_and_compare
from tests.browser.support import without_pixels
from tools.reading import LAPTOP, enlivened, reader, settle

GALLERY = "notebooks/gallery.html"
TEXT_OF = """html => Object.assign(document.createElement('p'), {innerHTML: html}).textContent"""


@pytest.fixture(scope="module")
def gallery(browser, host):
    with reader(browser, host.address, LAPTOP) as page:
        without_pixels(page).goto(host.address + GALLERY)
        yield page


@pytest.fixture(params=sl.labs.__all__)
def lab(request, live_book, gallery):
    """Give a lab's name, its place on the page, and its recording, which a native Python made."""
    name = request.param
    calls = [cell["source"] for cell in lesson_of(live_book, GALLERY)["cells"][1:]]
    index = next(i for i, call in enumerate(calls) if call.endswith(f".{name}()"))
    return name, gallery.locator(".book-lab").nth(index), [*recordings(live_book, GALLERY)][index]


def test_the_presets_read_as_the_native_ones_and_a_walk_leaves_no_trace(gallery, lab):
    name, place, recording = lab
    live = enlivened(place)
    # The numbers are wanted here, and the walk has the pictures drawn.
    hiding = gallery.add_style_tag(content=".sl-plot {display: none}")
    for state in recording["states"][1:]:
        live.locator(".sl-presets").get_by_role("button", name=state["label"], exact=True).click()
        settle(gallery)
        assert live.locator(".sl-readout").text_content() == gallery.evaluate(
            TEXT_OF, state["readout"]
        )
        assert live.locator(".sl-error").count() == 0
        live.get_by_role("button", name="Reset", exact=True).click()
    hiding.evaluate("style => style.remove()")
    settle(gallery)

    seed = name + os.environ.get("SURFACELAB_WALK", "")
    walk_and_compare(place, seed, f"make = sl.labs.{name}")


def test_the_labs_need_no_further_package(host, gallery):
    fetched = {address.rpartition("/")[2].partition("-")[0] for _, address, _ in host.requests}
    assert not {"plotly", "narwhals", "sympy", "openpyxl"} & fetched
    assert [address for _, address, _ in host.requests if "/wasm-" in address][1:] == []
