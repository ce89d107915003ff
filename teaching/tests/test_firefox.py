"""The live book in Firefox. It has no WebGL without a window, so the pictures are flat ones."""

import pytest
from marionette_driver import Wait

from tools.firefox import firefox, firefox_program
from tools.reading import PATIENCE, hosted

CONTROL = "\ue009"
ANSWER = 'def rms_error(fitted, true):\n{}\n\b\b\b\bexercise("00.2").check(rms_error)'


@pytest.fixture(scope="module")
def visit(live_book, lacking):
    if not firefox_program():
        lacking("Firefox is not installed.")
    with hosted(live_book) as host, firefox(1366, 900) as browser:
        yield lambda page: browser.navigate(f"{host.address}notebooks/{page}.html") or browser


def find(parent, selector):
    """Wait for an element, and bring it to the middle of the screen."""
    node = parent.find_element("css selector", selector)
    node.marionette.execute_script("arguments[0].scrollIntoView({block: 'center'})", [node])
    return node


def until(browser, condition):
    Wait(browser, timeout=PATIENCE / 1000).until(lambda _: condition())


def drag_changes(browser, place, handle, words):
    def said():
        """Find and read in one step, between which a read-out might be replaced."""
        script = "return arguments[0].querySelector(arguments[1]).textContent"
        return browser.execute_script(script, [place, words])

    knob = find(place, handle)
    before = said()
    mouse = browser.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
    mouse.pointer_move(0, 0, origin=knob).pointer_down()
    mouse.pointer_move(30, -30, origin="pointer").pointer_up().perform()
    until(browser, lambda: said() != before)


def test_a_lab_follows_a_point_and_a_slider(visit):
    browser = visit("05_bernstein")
    lab = find(browser, ".book-lab")
    find(lab, ".book-live .sl-plot[data-drawn]")
    drag_changes(browser, lab, ".sl-selected .sl-knob", ".sl-readout")
    drag_changes(browser, lab, ".noUi-handle", ".sl-readout")


def test_a_diagram_is_dragged_and_an_endless_answer_is_stopped_and_mended(visit):
    browser = visit("00_start_here")
    diagram = find(browser, ".cell:not(:has(.book-lab)) ~ .cell .book-diagram")
    drag_changes(browser, diagram, ".sl-knob", ".sl-page")

    exercise = browser.find_elements("css selector", ".book-exercise")[1]
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", [exercise])

    def check(body):
        editor = find(exercise, ".cm-content")
        editor.click()
        keys = browser.actions.sequence("key", "keyboard")
        keys.key_down(CONTROL).send_keys("a").key_up(CONTROL)
        keys.send_keys(ANSWER.format(body).replace("\n", "\ue007").replace("\b" * 4, "\ue003"))
        keys.perform()
        find(exercise, ".book-bar button").click()

    check("while True: fitted = 0")
    find(browser, ".book-status button").click()
    until(browser, lambda: "Stopped at line 2" in exercise.text)
    check("return np.mean((fitted - true) ** 2) ** 0.5")
    until(browser, lambda: "✓ Correct." in exercise.text)
