"""What a cell of costs holds, and what blanks mean: a triangle is symmetric, a few close roads."""

import math

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import quoted
from dvrp.fleet.costs.labels import StopRows
from dvrp.fleet.sheets.sheet import Row, Sheet

MAX_CLOSED_SHARE = 0.1  # of the roads
_WORDS = dict.fromkeys(["inf", "+inf", "infinity", "closed", "\N{INFINITY}"], np.inf)
_WORDS |= dict.fromkeys(["", "null", "none", "nan"], np.nan)


def cost_in(sheet: Sheet, row: Row, column: int, closed_roads: bool) -> float:
    """Read one cost, or NaN for a blank."""
    cell = row[column]
    value = _WORDS.get(cell.lower()) if isinstance(cell, str) else cell
    value = sheet.number(row, column) if value is None else value
    if 0 <= value <= checks.MAX_COST or math.isnan(value) or (closed_roads and value == np.inf):
        return value
    cause = "negative" if value < 0 else "too large; only the planner knows closed roads"
    raise ValueError(f"{sheet.place(row, column)}: the cost {value:g} is {cause}")


def is_triangle(costs: Floats) -> bool:
    """Tell whether each pair has one direction. Two orders at one place may have both, at 0."""
    blank = np.isnan(costs)
    if not blank.any():  # it may be filled up with zeros
        return len(costs) > 2 and bool(costs.any()) and not np.minimum(costs, costs.T).any()
    return bool(((blank != blank.T) | ((costs == 0) & (costs.T == 0))).all())


def mirror(costs: Floats, stops: StopRows) -> Floats:
    stops.notes.append("one direction of each road is blank or 0, so both cost the same")
    return np.fmax(costs, costs.T)


def close_roads(costs: Floats, stops: StopRows, where: str = "") -> Floats:
    """Turn a few blanks (NaN) into closed roads. `where` opens a message on the first of them."""
    blank = np.isnan(costs)
    roads = stops.size * (stops.size - 1)
    if not (count := int(blank.sum())):
        return costs
    road = stops.road(*divmod(int(blank.argmax()), stops.size))
    missing = f"{where}the number is missing, for the road {road}"
    if count > max(2, MAX_CLOSED_SHARE * roads):
        raise ValueError(
            f"{missing}. {count} of the {roads} are: too many for closed roads, and no triangle. "
            "Write inf where a road is closed"
        )
    if not stops.options.closed_roads:
        raise ValueError(f"{missing}; only the planner knows closed roads")
    for side, word in (1, "from"), (0, "to"):
        if (cut_off := blank.sum(axis=side) == stops.size - 1).any():
            raise ValueError(f"no cost is given {word} {quoted(stops.names[cut_off.argmax()])}")
    others = f" and {count - 1} more have" if count > 1 else " has"
    stops.notes.append(f"the road {road}{others} no cost: taken as closed")
    return np.where(blank, np.inf, costs)
