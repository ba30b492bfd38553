"""What blanks among the costs mean: a triangle is symmetric, and a few close roads."""

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.messages import quoted
from dvrp_fleet.costs.labels import StopRows

MAX_CLOSED_SHARE = 0.1  # of the roads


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
