"""A first look at a cost matrix: how long an arc usually is, and which stops crowd together."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, entry
from dvrp._base.numeric import mean, unsigned

CLOSE = 0.12  # of the tour's longer arcs; stops that are nearer to each other share a place
CROWD = 6  # stops at one place; more could fill a list of neighbours
_SUSPICIOUS = 20  # short ways home; an arc of the tour that is longer may be a closed road
_SAMPLED = 16  # stops, whose neighbours are counted


class Survey(NamedTuple):
    """A tour that always goes on to the nearest customer. It uses up a crowd before it leaves."""

    tour: Array  # the customers, in its order
    places: Array  # a number for each of them, the same along a stretch of very short arcs
    mean_arc: float

    @classmethod
    def of(cls, costs: Array) -> Self:
        """Drive the tour, and measure it."""
        tour = np.arange(1, len(costs), dtype=np.uint16)
        _drive_to_nearest(costs, tour)
        arcs = costs[np.append(0, tour), np.append(tour, 0)]
        # Its last steps have no choice, and may cross a closed road that any plan would go round.
        way_home = _short_arc(costs[:, 0])
        if arcs.max() > _SUSPICIOUS * way_home:
            times = shortest_times(costs, np.zeros(len(costs)))[1:]
            reach = times[times < np.inf].max(initial=0.0)
            arcs = np.minimum(arcs, 2 * max(reach, way_home))
        mean_arc = mean(arcs) or _short_arc(costs) or 1.0
        return cls(tour, _places(costs, tour, arcs[1:-1]), mean_arc)


def _short_arc(costs: Array) -> float:
    """Take the lower quartile of the arcs that are neither free nor closed, or else 0."""
    usable = np.sort(costs[(costs > 0) & (costs < np.inf)])
    return float(usable[len(usable) // 4]) if usable.size else 0.0


def _close(arcs: Array) -> float:
    return CLOSE * float(np.median(arcs[arcs >= min(mean(arcs), arcs.max())]))


def _nearby(costs: Array, tour: Array, arcs: Array) -> float:
    """Find the cost up to which two stops share a place. It covers any fixed cost of a stop."""
    least = arcs.min()
    beyond_fixed = least + _close(arcs - least)
    tails = tour[:-1][arcs <= beyond_fixed]
    others = (costs[tails[:: 1 + len(tails) // _SAMPLED], 1:] <= beyond_fixed).sum(axis=1)
    # On a grid many arcs are the shortest too, but no stop has a crowd at that cost.
    return beyond_fixed if np.median(others) > CROWD + 1 else _close(arcs)


def _places(costs: Array, tour: Array, arcs: Array) -> Array:
    """Number the places along the tour. A new one starts after each arc that is not very short."""
    if not arcs.size:
        return np.zeros(1, np.int64)
    nearby = _nearby(costs, tour, arcs)
    tails, heads = tour[:-1], tour[1:]
    # Among jams an arc is often short by mere luck, so ask the way back, or else the depot.
    with np.errstate(invalid="ignore"):
        outward = np.abs(costs[0, tails] - costs[0, heads]) <= nearby
        homeward = np.abs(costs[tails, 0] - costs[heads, 0]) <= nearby
    confirmed = (costs[heads, tails] <= nearby) | (outward & homeward)
    return np.cumsum(np.append(0, ~confirmed | (costs[tails, heads] > nearby)))


@entry
def _drive_to_nearest(costs: Array, tour: Array) -> None:
    """Reorder `tour` so that each customer is the nearest to the last; of equals, the lowest."""
    here: Index = np.uint16(0)
    for step in range(len(tour)):
        row = costs[here]
        nearest: Index = unsigned(step)
        least = row[tour[step]]
        for place in range(unsigned(step + 1), unsigned(len(tour))):
            cost = row[tour[place]]
            if cost <= least and (cost < least or tour[place] < tour[nearest]):
                nearest, least = place, cost
        here = tour[nearest]
        tour[nearest] = tour[step]
        tour[step] = here


def shortest_times(costs: Array, service: Array) -> Array:
    """Find the least time from leaving the depot to reaching each stop, by Dijkstra's method.

    scipy's is made for sparse graphs, and on 1,000 stops takes longer than a short search may.
    """
    times = costs[0].copy()
    waiting = np.arange(1, len(costs))
    while waiting.size:
        nearest = times[waiting].argmin()
        here = waiting[nearest]
        waiting = np.delete(waiting, nearest)
        np.minimum(times, times[here] + service[here] + costs[here], out=times)
    return times
