"""Tell the user why no columns could be chosen, or how a guess may be wrong."""

from collections.abc import Sequence

from surfacelab.errors import DataError, counted
from surfacelab.io.read.columns.guessing import (
    IN_3D,
    holds_numbers,
    is_open,
    known_axes,
    measured,
    positions_recur,
)
from surfacelab.io.read.columns.keys import keys, listed
from surfacelab.io.read.columns.patterns import (
    holds_dates,
    is_point_file,
)
from surfacelab.io.read.columns.set_aside import could_be_measurement, could_be_position, shown
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.messages import Argument, Message, Phrase, Remedy, joined

_MOST_SHOWN = 3  # columns of text, in the messages about one table


def too_few(sheet: Sheet, usable: list[int]) -> DataError:
    """Make the error for a table that lacks a coordinate or the value."""
    action = (
        "write the dates as numbers"
        if any(map(holds_dates, sheet.columns))
        else "add what is missing"
    )
    need = f"a surface needs two coordinates and a value, so {action}"
    lack = Message(
        f"The file has {counted(len(usable), 'column')} of measurements (its columns are "
        f"{listed(sheet, range(len(sheet.columns)))})",
        Remedy(need, ", or choose them with ", Argument("columns"), key="few_columns", need=need),
    )
    texts = _texts(sheet, _set_aside(sheet, is_placed=bool(known_axes(sheet, usable))))
    return DataError(joined(" ", [lack, *texts, *sheet.cautions]))


def too_many(sheet: Sheet, usable: list[int], chosen: list[int]) -> DataError:
    """Make the error that asks which columns are meant, and suggests the `chosen`."""
    question = _question(sheet, usable, chosen)
    in_text = [i for i in usable if sheet.columns[i].numbers < len(sheet.columns[i].text)]
    parts = [question, *_texts(sheet, in_text), *doubts(sheet, chosen), *sheet.cautions]
    return DataError(joined(" ", parts))


def doubts(sheet: Sheet, chosen: Sequence[int]) -> list[str]:
    """Say how a choice that the user did not make may be wrong."""
    if sheet.settled:
        return []
    is_placed = bool(known_axes(sheet, chosen))
    set_aside = [i for i in _set_aside(sheet, is_placed) if i not in chosen]
    found = [_doubt_about_text(sheet, index, chosen) for index in set_aside[:_MOST_SHOWN]]
    if is_placed:
        return found + doubts_about_height(sheet, chosen)
    if is_point_file(sheet, chosen):
        northing, easting, value = chosen
        swapped = columns_argument(sheet, [easting, northing, value])
        found.append(
            Message(
                "The columns have no names and keep their order, but in a surveyor's point file "
                "the northing often comes first",
                Remedy("if it does here, pass ", swapped, key="northing_first"),
            )
        )
    if len(measured(sheet)) > IN_3D and not sheet.named and chosen[0] == 0:
        found.append("If the file is a matrix, put x along its top and y down its side.")
    return found


def doubts_about_height(sheet: Sheet, chosen: Sequence[int]) -> list[str]:
    """Ask about points with a z, which may only be the height of the ground at each."""
    if (
        list(chosen[:-1]) != sheet.axes
        or len(chosen) < IN_3D
        or positions_recur(sheet, sheet.axes[:2])
    ):
        return []
    x, y, _, value = chosen
    flat = columns_argument(sheet, [x, y, value])
    return [
        Message(
            "The points have a z, so the data were taken as 3-D",
            Remedy("for a map, pass ", flat, key="points_with_z"),
        )
    ]


def columns_argument(sheet: Sheet, chosen: Sequence[int]) -> Argument:
    """Write the argument that chooses these columns."""
    return Argument("columns", keys(sheet, chosen))


def how_to_confirm(sheet: Sheet, chosen: Sequence[int]) -> Phrase:
    """Tell the user how to confirm a choice."""
    return Phrase("pass ", columns_argument(sheet, chosen), " to confirm it")


def _question(sheet: Sheet, usable: list[int], chosen: list[int]) -> Message:
    if sheet.axes:
        values = [i for i in usable if i not in sheet.axes]
        return Message(
            f"There are {len(values)} measurements ({listed(sheet, values)})",
            Phrase("name the one to map, as in ", columns_argument(sheet, chosen)),
        )
    return Message(
        f"There are {len(usable)} columns of numbers ({listed(sheet, usable)})",
        Phrase(
            "name the two or three coordinates and then the value, as in ",
            columns_argument(sheet, chosen),
        ),
    )


def _set_aside(sheet: Sheet, is_placed: bool) -> list[int]:
    """List the columns of text that could be the measurement or, unless it is known, the place."""
    return [
        index
        for index, column in enumerate(sheet.columns)
        if not (holds_numbers(column) or column.is_spent)
        and (could_be_measurement(column) or (could_be_position(column) and not is_placed))
    ]


def _doubt_about_text(sheet: Sheet, index: int, chosen: Sequence[int]) -> str:
    column = sheet.columns[index]
    if holds_dates(column):
        action = "if those dates or times are a coordinate, write them as numbers"
    elif could_be_measurement(column) and column.numbers:
        action = "if it is the measurement, choose it as the value"
    elif could_be_measurement(column):
        action = "if it is the measurement, write it as plain numbers"
    else:
        action = "if it is the position, write that as plain numbers, in a column for each axis"
    cause = f"The {shown(sheet, index)}, and was set aside"
    if is_open(sheet):
        return Message(cause, action)
    return Message(
        f"{cause} in favour of {listed(sheet, chosen)}",
        Remedy(
            action, ", and if not, ", how_to_confirm(sheet, chosen), key="set_aside", action=action
        ),
    )


def _texts(sheet: Sheet, columns: list[int]) -> list[str]:
    return [f"The {shown(sheet, index)}." for index in columns[:_MOST_SHOWN]]
