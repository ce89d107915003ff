"""What More unfolds: a row of sections, and the controls of one of them at a time."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from surfacelab.labs.own_data.labels import SECTIONS
from surfacelab.widgets.parts import Parts
from surfacelab.widgets.scripts import LeanLayout
from surfacelab.widgets.stage import Choices, Stage


class Sections:
    """Fills a stage's folded box. Its own widgets are not made until it is first opened.

    `extras` makes the widgets that are not controls, such as a button, for each section.
    """

    def __init__(
        self,
        stage: Stage,
        controls: Mapping[str, Any],
        extras: Callable[[], Mapping[str, list[Any]]],
    ) -> None:
        self._stage, self._controls, self._make_extras = stage, controls, extras
        self.current = next(iter(SECTIONS))
        stage.more.observe(lambda change: self.open(self.current) if change.new else None, "value")

    def open(self, section: str) -> None:
        """Unfold More, at this section."""
        self.current, self._stage.more.value = section, True
        self._bar.offer(SECTIONS, section)
        controls = [self._controls[name] for name in SECTIONS[section]]
        self._stage.folded.children = [self._bar, *controls, *self._extras.get(section, [])]

    @cached_property
    def _extras(self) -> Mapping[str, list[Any]]:
        return self._make_extras()

    @cached_property
    def _bar(self) -> Choices:
        bar = Choices("sl-tabs", self.open, Parts())
        bar.layout = LeanLayout(grid_area="auto / 1 / auto / -1", margin="0 0 0.2em")
        return bar
