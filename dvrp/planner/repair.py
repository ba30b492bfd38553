"""Fitting a plan to today's orders and limits."""

import numpy as np

from dvrp._base.jit import Array, Index, entry, inlined
from dvrp._base.numeric import ONE
from dvrp.planner.moves import Pieces, add, recreate
from dvrp.problem.plan_arrays import Plans
from dvrp.problem.rings import AWAY, Network, Rings, arc, cut, excess, read, write

_FORBIDDING = 1e15  # a penalty


@inlined
def _lightest(rings: Rings) -> int:
    nodes = len(rings.loads)
    best = 0
    least = np.inf
    for route in range(np.int64(rings.used[0])):
        if rings.after[nodes + route] < nodes and rings.loads[route] < least:
            best, least = route, rings.loads[route]
    return best


@inlined
def _dearest(rings: Rings, network: Network, route: Index) -> np.uint64:
    """Find the customer whose removal saves the most."""
    nodes = len(rings.loads)
    stop = np.uint64(rings.after[nodes + route])
    most = -np.inf
    best = stop
    while stop < nodes:
        before, after = rings.before[stop], rings.after[stop]
        saving = rings.out[before] + rings.out[stop] - arc(network.costs, before, after)
        if saving > most:
            best, most = stop, saving
        stop = np.uint64(after)
    return best


@entry
def repair(
    rings: Rings, network: Network, pieces: Pieces, plans: Plans, slot: int, rng: Array
) -> bool:
    """Give a plan every customer and no more routes than vehicles, and tell if it is feasible."""
    nodes = len(network.costs)
    read(rings, network, plans, slot)
    for _ in range(np.int64(rings.used[0]) - network.vehicles):
        depot = nodes + _lightest(rings)
        cut(rings, network, rings.after[depot], rings.before[depot])
    for route in range(np.int64(rings.used[0])):
        while rings.after[nodes + route] < nodes and excess(rings, network, route) > 0.0:
            stop = _dearest(rings, network, route)
            cut(rings, network, stop, stop)
    write(rings, network, plans, slot)
    read(rings, network, plans, slot)  # now without the empty routes
    for customer in range(ONE, np.uint64(nodes)):
        if rings.route[customer] == AWAY:
            add(pieces, customer, customer, network.fleet.demands[customer], rng)
    recreate(rings, network, pieces, _FORBIDDING, np.inf, rng)
    return write(rings, network, plans, slot)
