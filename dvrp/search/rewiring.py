"""Moves that a ruin cannot make: changing long stretches of routes, and swapping far customers."""

import math

import numpy as np

from dvrp._base.jit import Array, Index, inlined, kernel
from dvrp._base.numeric import below, uniform
from dvrp.search.rings import Network, Rings, arc, cut, exchange_tails, note_route, paste, reverse

NEAR = 8  # neighbours at which two routes may cross back
OVERLOADED = 1.05  # in vehicle loads; a ruin can mend less than this
PARTNERS = 128  # customers that are tried for a swap, at most
_FULL = 0.1  # a vehicle's spare room, in mean demands


@inlined
def rewire(
    rings: Rings, network: Network, here: Index, there: Index, rng: Array
) -> tuple[float, np.uint64]:
    """Let `there` follow `here`, by exchanging tails or by reversing a stretch.

    That leaves a poor arc elsewhere, so a customer on that seam is returned as the seed of a ruin.
    """
    nodes = np.uint64(len(network.costs))
    other, old = np.uint64(rings.before[there]), np.uint64(rings.after[here])
    if rings.route[here] != rings.route[there]:
        seam = other if other < nodes else old if old < nodes else np.uint64(here)
        return exchange_tails(rings, network, here, other), seam
    if uniform(rng) < 0.5:
        return 0.0, np.uint64(here)
    stop = old
    while stop < nodes and stop != there:
        stop = np.uint64(rings.after[stop])
    if stop != there:  # it comes earlier, so try the whole route the other way round
        old, there = np.uint64(rings.after[stop]), np.uint64(rings.before[stop])
    change = reverse(rings, network.costs, old, there)
    rings.times[rings.route[here]] += change
    note_route(rings, rings.route[here])
    return change, old


@inlined
def _sum_loads(rings: Rings, network: Network, route: Index, delivered: Array) -> None:
    """Note at each stop of a route how much it has delivered by then."""
    nodes = np.uint64(len(network.costs))
    load = delivered[nodes + route] = 0.0
    stop = np.uint64(rings.after[nodes + route])
    while stop < nodes:
        load += network.fleet.demands[stop]
        delivered[stop] = load
        stop = np.uint64(rings.after[stop])


@inlined
def cross_back(
    rings: Rings, network: Network, ends: tuple[Index, Index], penalty: float, delivered: Array
) -> float:
    """Mend an overload that came of exchanging the tails behind `ends`, by exchanging again."""
    costs, capacity = network.costs, network.fleet.capacity
    nodes = np.uint64(len(costs))
    one, two = np.uint64(rings.route[ends[0]]), np.uint64(rings.route[ends[1]])
    heavier = max(rings.loads[one], rings.loads[two])
    if one == two or heavier <= OVERLOADED * capacity:
        return 0.0
    _sum_loads(rings, network, one, delivered)
    _sum_loads(rings, network, two, delivered)
    total = rings.loads[one] + rings.loads[two]
    per_load = penalty / capacity
    least = per_load * (heavier - capacity + max(total - heavier - capacity, 0.0))
    best = nodes, nodes
    for mine, theirs in ((one, two), (two, one)):
        here = np.uint64(rings.after[nodes + mine])
        while here < nodes:
            for rank in range(min(NEAR, network.nearest_out.shape[1])):
                there = np.uint64(network.nearest_out[here, rank])
                if rings.route[there] == theirs and here != ends[0] and here != ends[1]:
                    other = np.uint64(rings.before[there])
                    load = delivered[here] + rings.loads[theirs] - delivered[other]
                    over = max(load - capacity, 0.0) + max(total - load - capacity, 0.0)
                    price = costs[here, there] + arc(costs, other, rings.after[here])
                    price += per_load * over - rings.out[here] - rings.out[other]
                    if price < least:
                        least, best = price, (here, other)
            here = np.uint64(rings.after[here])
    if best[0] == nodes:
        return 0.0
    return exchange_tails(rings, network, best[0], best[1])


def is_full(network: Network) -> bool:
    demands, capacity = network.fleet
    total = math.fsum(demands.tolist())
    return capacity - total / network.vehicles < _FULL * total / (len(demands) - 1)


@inlined
def _in_place_of(rings: Rings, costs: Array, new: Index, old: Index) -> float:
    before, after = rings.before[old], rings.after[old]
    removed = float(rings.out[before] + rings.out[old])
    return arc(costs, before, new) + arc(costs, new, after) - removed


@kernel
def balance(rings: Rings, network: Network, here: Index, penalty: float, rng: Array) -> float:
    """Swap a customer of an overloaded route with the one of another route that saves most.

    In a full fleet, the customer that fits is seldom a near one.
    """
    costs, demands, capacity = network.costs, network.fleet.demands, network.fleet.capacity
    customers = len(costs) - 1
    over = float(rings.loads[rings.route[here]]) - capacity
    first = below(rng, customers)
    least = np.inf
    best = np.uint64(0)
    for turn in range(min(PARTNERS, customers)):
        there = np.uint64(1 + (first + turn) % customers)
        moved = float(demands[here] - demands[there])
        if moved > 0.0 and rings.route[there] != rings.route[here]:
            theirs = float(rings.loads[rings.route[there]]) - capacity
            added = max(theirs + moved, 0.0) - max(theirs, 0.0) - min(moved, over)
            price = penalty * added / capacity
            price += _in_place_of(rings, costs, here, there)
            price += _in_place_of(rings, costs, there, here)
            if price < least:
                least, best = price, there
    if best == 0:
        return 0.0
    mine, other = np.uint64(rings.before[here]), np.uint64(rings.before[best])
    change = cut(rings, network, here, here) + cut(rings, network, best, best)
    change += paste(rings, network, best, best, mine)
    return change + paste(rings, network, here, here, other)
