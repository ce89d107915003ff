"""Keep the table on show in step with the file and the controls for reading it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from surfacelab.errors import collected_warnings
from surfacelab.io.read.columns.choosing import choose
from surfacelab.io.read.further_columns import without_columns
from surfacelab.labs.own_data import panel
from surfacelab.labs.own_data.data_file import DataFile
from surfacelab.labs.own_data.further import Asked
from surfacelab.labs.own_data.origins import READING, FromFile, Origin
from surfacelab.labs.own_data.settings import PARTS, columns_of
from surfacelab.labs.own_data.source import Source

OPTIONS = (*READING, "as_points")  # a change of any of these reads the file again
_FURTHER = ("errors", "covariates", "several")
_FROM_THE_TABLE = (*PARTS, *OPTIONS, "rescale", "cut", "folds", *_FURTHER)
# These describe one data set, and would be wrong for the next.
_AFRESH = {
    **dict.fromkeys(
        ["missing", "limits", "bounds", "max_distance", "crs", "contours", "threshold"], ""
    ),
    **dict.fromkeys(["geographic", "outline", "ranked"], False),
}

Columns = Sequence[str | int] | None


class Loader:
    """Reads files, and fills the menus that depend on them. It moves controls, and draws nothing.

    Attributes
    ----------
    file : DataFile or None
        The last that was offered, whether or not it could be read.
    source : Source
        The last table that could be read.
    """

    def __init__(
        self, controls: dict[str, Any], origin: Origin, columns: Columns, further: Asked
    ) -> None:
        self._controls = controls
        self._further = further
        # The caller's columns belong to one table, and hold whenever that is read again.
        self._asked, self._asked_of = columns, _table_of(origin.file, origin.options)
        self.offer(origin.file, origin.options)
        self._adopt(origin, columns, further)

    @property
    def is_behind(self) -> bool:
        """Whether the file, or the way to read it, is not that of the source."""
        origin = self.source.origin
        return bool(self.file) and (self.file, self._options()) != (origin.file, origin.options)

    @property
    def doubts(self) -> list[str]:
        """The reasons to doubt the columns, for as long as they are the ones that were guessed."""
        return self._doubts if columns_of(self._values(PARTS)) == self._guess else []

    def offer(self, file: DataFile | None, options: Mapping[str, Any]) -> None:
        """Point the controls for reading at a file, which `follow` will read if it must."""
        self.file = file
        sheets = {name: name for name in (file.sheets if file else ())}
        panel.offer(self._controls["sheet"], panel.AUTOMATIC | sheets, "")
        for name in READING:
            option = options.get(name)
            panel.choose_or_add(self._controls[name], str(option), option or "")
        self._controls["as_points"].value = bool(options.get("as_points"))

    def follow(self) -> dict[str, Any]:
        """Read the file if the source is behind, and return the values that Reset should give."""
        if not (self.file and self.is_behind):
            return {}
        old, options = self.source.origin, self._options()
        table = _table_of(self.file, options)
        asked = self._asked if table == self._asked_of else None
        self.source.make_way()
        new = FromFile.read(self.file, options, asked)
        chosen = self._values(PARTS)
        further = self._values(_FURTHER)
        was_chosen = table == _table_of(old.file, old.options) and not self.doubts
        self._adopt(new, asked, self._further if table == self._asked_of else Asked())
        if was_chosen and self._can_take(chosen):
            self._move(chosen)
            if self._can_take(further):
                self._move(further)
        if new.file is old.file:
            return self._values(_FROM_THE_TABLE)
        self._move(_AFRESH)
        return self._values(_FROM_THE_TABLE) | _AFRESH

    def _adopt(self, origin: Origin, columns: Columns, further: Asked) -> None:
        options = further.options(origin.sheet)
        if columns is None:
            guessed = replace(
                origin, sheet=without_columns(origin.sheet, further.columns(origin.sheet))
            )
            chosen, doubts = guessed.suggest()
        else:
            with collected_warnings() as doubts:
                chosen = choose(origin.sheet, columns)
        panel.offer_columns(self._controls, origin.sheet, chosen)
        for name, (label, value) in options.items():
            panel.choose_or_add(self._controls[name], label, value)
        self.source, self._guess, self._doubts = Source(origin), chosen, doubts

    def _options(self) -> dict[str, Any]:
        return {name: value or None for name, value in self._values(OPTIONS).items()}

    def _values(self, names: Sequence[str]) -> dict[str, Any]:
        return {name: self._controls[name].value for name in names}

    def _can_take(self, values: Mapping[str, Any]) -> bool:
        return all(panel.is_offered(self._controls[name], values[name]) for name in values)

    def _move(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            self._controls[name].value = value


def _table_of(file: DataFile | None, options: Mapping[str, Any]) -> tuple[Any, ...]:
    """Identify a table. Another decimal mark or encoding gives the same columns."""
    return file, options.get("sheet"), options.get("as_points")
