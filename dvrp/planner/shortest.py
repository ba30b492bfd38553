"""The shortest ways from the depot. With jams or closed roads, they may lead by other stops."""

import numpy as np

from dvrp._base.jit import Array, entry


def shortest_times(costs: Array, service: Array) -> Array:
    """Find the least time from leaving the depot to reaching each stop."""
    times = costs[0].copy()
    waiting = np.arange(1, len(costs), dtype=np.uint16)
    _dijkstra(np.ascontiguousarray(costs), service, waiting, times)
    return times


@entry
def _dijkstra(costs: Array, service: Array, waiting: Array, times: Array) -> None:
    here = np.uint16(0)
    leaving = 0.0
    for left in range(len(waiting), 0, -1):
        nearest = 0
        least = np.inf
        for place in range(left):
            stop = waiting[place]
            times[stop] = min(times[stop], leaving + costs[here, stop])
            if times[stop] < least:
                nearest, least = place, times[stop]
        here = waiting[nearest]
        leaving = least + service[here]
        waiting[nearest] = waiting[left - 1]
