"""What the tests of the book share."""

import json
from functools import cache, partial

from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tests.browser.support import as_lines, open_the_same
from tools.reading import PATIENCE, enlivened, settle
from tools.walk import Walk, shown

# What reaches past the screen's edge, and is not inside something that scrolls by itself.
TOO_WIDE = """() => {
    const scrolls = n => n.matches('.bd-article *') &&
        (/auto|scroll/.test(getComputedStyle(n).overflowX) || scrolls(n.parentElement));
    return [...document.querySelectorAll('.bd-article *:not(svg *, mjx-container *, pre *)')]
        .filter(n => n.getBoundingClientRect().right > innerWidth + 1 && !scrolls(n.parentElement))
        .map(n => n.outerHTML.slice(0, 120))
        .concat(document.documentElement.scrollWidth > innerWidth ? ['the page'] : []);
}"""
OWN_EXERCISE = """
from surfacelab.course import Exercise

UNPUBLISHED = "the marking scheme"

def twice(x):
    return 2 * x

task = Exercise(twice, inputs=lambda rng: (rng.random(),), hint="Add it to itself.")
"""


@cache
def soup(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def recordings(book, page):
    for place in soup(book / page).select(".book-player"):
        script = (book / "_static" / place["data-recording"]).read_text("utf-8")
        yield json.loads(script.partition("=")[2].rstrip(";"))


def write_files(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


def lesson_of(book, page):
    """Read what a page's scripts are told of its cells."""
    name = soup(book / page).select_one("[data-lesson]")["data-lesson"]
    return json.loads((book / "_static/live" / name).read_text("utf-8"))


def write(exercise, source):
    """Replace the code of an exercise, as by pasting."""
    exercise.evaluate("node => node.scrollIntoView({block: 'center'})")
    exercise.locator(".cm-content").click()
    exercise.page.keyboard.press("Control+a")
    exercise.page.keyboard.insert_text(source)


def verdict(exercise):
    """Wait until a check has ended, and read its verdict."""
    expect(exercise).not_to_have_attribute("data-verdict", "checking", timeout=PATIENCE)
    return exercise.locator(".book-verdict").inner_text()


def check(exercise, source):
    write(exercise, source)
    exercise.get_by_role("button", name="Check").click()
    return verdict(exercise)


# Show a second lab under the first, in a place of the same kind.
_SHOW_ANOTHER = """async (place, source) => {
    const { python, places } = surfacelabBook;
    const cells = [{place: 0, source, shows: true}];
    const reply = await python.ask({kind: "show", cells, whole: false}).reply;
    if (!reply.model) throw new Error(reply.message);
    const { attach } = await (await places.manager()).draw(reply.model);
    const twin = Object.assign(place.cloneNode(), {id: "twin"});
    place.after(twin);
    twin.innerHTML = '<div class="book-live"></div>';
    attach(twin.firstChild);
}"""
_LIKE_THE_WALKED = """
import surfacelab as sl
{make}
from ipywidgets.widgets.widget import _instances
walked = next(w for w in _instances.values() if getattr(w, "_title", "") == {title!r})
make().set(**walked.values)
"""


def walk_and_compare(place, seed, defining_make):
    """Walk through a live lab, and compare it with a new one that is set to the same values."""
    page, walked = place.page, enlivened(place)
    walk = Walk(walked, seed, partial(settle, page))
    walk.go()
    assert len(walk.moves) >= 20
    after_the_walk = shown(enlivened(place))
    assert after_the_walk["panels"] and after_the_walk["readout"]

    title = walked.locator(".sl-heading").inner_text().strip()
    place.evaluate(_SHOW_ANOTHER, _LIKE_THE_WALKED.format(make=defining_make, title=title))
    twin = page.locator("#twin")
    try:
        open_the_same(enlivened(twin), walked, partial(settle, page))
        assert as_lines(after_the_walk) == as_lines(shown(enlivened(twin))), walk.moves
    finally:
        twin.evaluate("node => node.remove()")
