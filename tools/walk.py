"""A seeded walk through a lab with the real mouse, and a record of what the page then shows."""

from collections.abc import Callable
from io import BytesIO
from random import Random
from typing import Any

import numpy as np
from PIL import Image
from playwright.sync_api import Locator
from scipy.ndimage import maximum_filter, minimum_filter

from tools.gestures import drag
from tools.scripts import imported

# Reset comes between the two, so that it has something to undo and is not the last word.
_BEFORE_RESET = ("tab", "preset", "slider", "point", "turn", "menu", "more")
_AFTER_RESET = (
    *("tab", "tab", "tab", "preset", "preset", "slider", "slider", "point", "point"),
    *("menu", "tick", "click", "code", "more", "present"),
)
_IN_EVERY_LAB = ("slider", "point", "menu", "preset")  # at least one of these can always be done
_MOST_RETRIES = 10
_VISIBLE = 40  # a difference in one colour, out of 255


def shown(lab: Locator) -> dict[str, Any]:
    """Describe a lab as it is on the page: its panels, their sizes and data, and all its words."""
    return lab.evaluate(f"async (lab) => {imported('read_lab.js')}.readLab(lab)")


def pictures(lab: Locator) -> list[np.ndarray]:
    """Photograph each figure of a lab, without Plotly's buttons."""
    lab.page.mouse.move(0, 0)
    shots = [
        plot.screenshot(style=".modebar, .hoverlayer { visibility: hidden }")
        for plot in lab.locator(".sl-plot:visible").all()
    ]
    return [np.asarray(Image.open(BytesIO(shot)).convert("RGB"), dtype=int) for shot in shots]


def share_that_differs(one: np.ndarray, other: np.ndarray) -> float:
    """Return the share of pixels whose colour is not found within a pixel in the other picture.

    Two labs on a page stand a fraction of a pixel apart, which moves every edge a little.
    """
    rows, columns, _ = np.minimum(one.shape, other.shape)
    one, other = one[:rows, :columns], other[:rows, :columns]
    darkest = minimum_filter(other, size=(3, 3, 1))
    lightest = maximum_filter(other, size=(3, 3, 1))
    is_off = (one < darkest - _VISIBLE) | (one > lightest + _VISIBLE)
    return float(is_off.any(axis=2).mean())


class Walk:
    """Moves at random among a lab's tabs, presets, controls, pictures and buttons.

    `settle` waits until the page has answered a move.

    Attributes
    ----------
    moves : list of str
        What has been done so far.
    """

    def __init__(self, lab: Locator, seed: str, settle: Callable[[], None]) -> None:
        self._lab, self._settle = lab, settle
        self._random = Random(seed)
        self.moves: list[str] = []

    def go(self) -> None:
        """Make every kind of move that the lab allows, and end outside Present with no error."""
        before = self._random.sample(_BEFORE_RESET, len(_BEFORE_RESET))
        after = self._random.sample(_AFTER_RESET, len(_AFTER_RESET))
        for kind in (*before, "reset", *after):
            self._make(kind)
        if self._lab.get_attribute("data-presenting") is not None:
            self._make("present")
        # Under an error the last good picture stays, dimmed, which a new lab would never have had.
        for _ in range(_MOST_RETRIES):
            if not self._lab.locator(".sl-error").count():
                break
            self._make("reset")
            self._make("preset")

    def _make(self, kind: str) -> None:
        """Make a move of this kind, or of another if the lab has no place for it."""
        for choice in (kind, *self._random.sample(_IN_EVERY_LAB, len(_IN_EVERY_LAB))):
            selector, act = self._ways()[choice]
            if targets := self._lab.locator(f"{selector} >> visible=true").all():
                target = self._random.choice(targets)
                self.moves.append(f"{choice} {target.text_content()[:20]}".strip())
                act(target)
                self._settle()
                return

    def _ways(self) -> dict[str, tuple[str, Callable[[Locator], None]]]:
        return {
            "tab": (".sl-tabs button:not(.sl-lit)", Locator.click),
            "preset": (".sl-presets button", Locator.click),
            "slider": (":is(.noUi-handle, .ui-slider-handle)", self._slide),
            "point": (".sl-knob", self._drag),
            "turn": (".sl-plot:has(canvas)", self._drag),
            "click": (".sl-plot .nsewdrag", self._click_within),
            "menu": ("select:has(option + option)", self._choose),
            "tick": ("input[type=checkbox]", Locator.click),
            "more": (".sl-under > button", Locator.click),
            "code": ("button:text-is('Show code')", Locator.click),
            "reset": ("button:text-is('Reset')", Locator.click),
            "present": (".sl-tools > :last-child button", Locator.click),
        }

    def _slide(self, handle: Locator) -> None:
        drag(handle, self._some_pixels(), 0, steps=2)

    def _drag(self, target: Locator) -> None:
        drag(target, self._some_pixels(), self._some_pixels(), steps=2)

    def _some_pixels(self) -> float:
        return self._random.choice((-1, 1)) * self._random.uniform(15, 50)

    def _click_within(self, area: Locator) -> None:
        box = area.bounding_box()
        x = box["x"] + box["width"] * self._random.uniform(0.2, 0.8)
        y = box["y"] + box["height"] * self._random.uniform(0.2, 0.8)
        area.page.mouse.move(x, y)  # Plotly takes a click only where the pointer has hovered
        area.page.mouse.click(x, y, delay=60)

    def _choose(self, menu: Locator) -> None:
        count, chosen = menu.evaluate("node => [node.length, node.selectedIndex]")
        menu.select_option(index=self._random.choice([i for i in range(count) if i != chosen]))
