"""What a cell of costs holds: a number, a duration such as 00:07:30, a closed road or a blank."""

import math
import re
from collections.abc import Iterable

import numpy as np

from dvrp._base import checks
from dvrp._base.messages import quoted
from dvrp_fleet.sheets.sheet import Cell, Row, Sheet, label

_WORDS = dict.fromkeys(["inf", "+inf", "infinity", "closed", "\N{INFINITY}"], np.inf)
_WORDS |= dict.fromkeys(["", "null", "none", "nan"], np.nan)
_DAYS = r"(?:(\d{1,6}) days?,? )?"  # as a workbook's durations and those of pandas are written
_CLOCK = re.compile(_DAYS + r"(\d{1,6}):([0-5]\d):([0-5]\d(?:\.\d+)?)")


def has_clocks(cells: Iterable[Cell]) -> bool:
    """Tell whether these costs are written as durations. They are then read in seconds."""
    texts = (cell for cell in cells if isinstance(cell, str) and ":" in cell)
    return any(re.match(_DAYS + r"\d+:\d\d", text) for text in texts)


def _seconds(sheet: Sheet, row: Row, column: int) -> float:
    """Read a cell such as 00:07:30 as seconds. 7:30 could be hours or minutes, and is refused."""
    text = label(row[column])
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = map(float, clock.groups("0"))
        return 3600 * (24 * days + hours) + 60 * minutes + seconds
    if text == "0":
        return 0.0
    raise ValueError(
        f"{sheet.place(row, column)}: the unit of {quoted(text)} is unclear: write all costs as "
        "numbers, or all with hours, minutes and seconds, as in 00:07:30"
    )


def cost_in(sheet: Sheet, row: Row, column: int, closed_roads: bool, clocks: bool) -> float:
    """Read one cost, or NaN for a blank. `clocks` is what `has_clocks` says of its table."""
    cell = row[column]
    value = _WORDS.get(cell.lower()) if isinstance(cell, str) else None
    if value is None:
        value = _seconds(sheet, row, column) if clocks else sheet.number(row, column)
    if 0 <= value <= checks.MAX_COST or math.isnan(value) or (closed_roads and value == np.inf):
        return value
    cause = "negative" if value < 0 else "too large; only the planner knows closed roads"
    raise ValueError(f"{sheet.place(row, column)}: the cost {value:g} is {cause}")
