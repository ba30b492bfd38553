"""What the blanks of a matrix mean: a triangle is symmetric, and a few are closed roads."""

from collections.abc import Callable

import numpy as np

from dvrp._base.checks import Floats
from dvrp.files.costs.labels import StopRows
from dvrp.files.text import quoted

MAX_CLOSED_SHARE = 0.1  # of the roads


def is_triangle(costs: Floats) -> bool:
    """Tell whether each pair has one direction. Two orders at one place may have both, at 0."""
    blank = np.isnan(costs)
    return bool(blank.any() and ((blank != blank.T) | ((costs == 0) & (costs.T == 0))).all())


def mirror(costs: Floats, notes: list[str]) -> Floats:
    notes.append("one direction of each road is blank, so both cost the same")
    return np.where(np.isnan(costs), costs.T, costs)


def close_roads(
    costs: Floats,
    stops: StopRows,
    closed_roads: bool,
    place: Callable[[int, int], str],
    notes: list[str],
) -> Floats:
    """Turn a few blanks (NaN) into closed roads. `place` says where one is in the file."""
    blank = np.isnan(costs)
    roads = stops.size * (stops.size - 1)
    if not (count := int(blank.sum())):
        return costs
    tail, head = divmod(int(blank.argmax()), stops.size)
    road = f"from {quoted(stops.names[tail])} to {quoted(stops.names[head])}"
    missing = f"{place(tail, head)}the number is missing, for the road {road}"
    if count > max(2, MAX_CLOSED_SHARE * roads):
        raise ValueError(
            f"{missing}. {count} of the {roads} are: too many for closed roads, and no triangle. "
            "Write inf where a road is closed"
        )
    if not closed_roads:
        raise ValueError(f"{missing}; only the planner knows closed roads")
    for side, word in (1, "from"), (0, "to"):
        if (cut_off := blank.sum(axis=side) == stops.size - 1).any():
            raise ValueError(f"no cost is given {word} {quoted(stops.names[cut_off.argmax()])}")
    others = f" and {count - 1} more have" if count > 1 else " has"
    notes.append(f"the road {road}{others} no cost: taken as closed")
    return np.where(blank, np.inf, costs)
