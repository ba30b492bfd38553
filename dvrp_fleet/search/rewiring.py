"""Moves that a ruin cannot make: changing long stretches of routes, and swapping far customers."""

import math

import numpy as np

from dvrp._base.jit import Array, Index, inlined, kernel
from dvrp._base.numeric import below, uniform, unsigned
from dvrp.local_search.linked_routes import (
    LinkedRoutes,
    Network,
    arc,
    cut,
    exchange_tails,
    note_route,
    paste,
    reverse,
)

NEAR = 8  # neighbours at which two routes may cross back
OVERLOADED = 1.05  # in vehicle loads; a ruin can mend less than this
PARTNERS = 128  # customers that are tried for a swap, at most
_FULL = 0.1  # a vehicle's spare room, in mean demands


@inlined
def rewire(
    linked: LinkedRoutes, network: Network, here: Index, there: Index, rng: Array
) -> tuple[float, np.uint64]:
    """Let `there` follow `here`, by exchanging tails or by reversing a stretch.

    That leaves a poor arc elsewhere, so a customer on that seam is returned as the seed of a ruin.
    """
    nodes = unsigned(len(network.costs))
    other, old = unsigned(linked.before[there]), unsigned(linked.after[here])
    if linked.route[here] != linked.route[there]:
        seam = other if other < nodes else old if old < nodes else unsigned(here)
        return exchange_tails(linked, network, here, other), seam
    if uniform(rng) < 0.5:
        return 0.0, unsigned(here)
    stop = old
    while stop < nodes and stop != there:
        stop = unsigned(linked.after[stop])
    if stop != there:  # it comes earlier, so try the whole route the other way round
        old, there = unsigned(linked.after[stop]), unsigned(linked.before[stop])
    change = reverse(linked, network.costs, old, there)
    linked.times[linked.route[here]] += change
    note_route(linked, linked.route[here])
    return change, old


@inlined
def _sum_loads(linked: LinkedRoutes, network: Network, route: Index, delivered: Array) -> None:
    """Note at each stop of a route how much it has delivered by then."""
    nodes = unsigned(len(network.costs))
    load = delivered[nodes + route] = 0.0
    stop = unsigned(linked.after[nodes + route])
    while stop < nodes:
        load += network.cargo.demands[stop]
        delivered[stop] = load
        stop = unsigned(linked.after[stop])


@inlined
def cross_back(
    linked: LinkedRoutes,
    network: Network,
    ends: tuple[Index, Index],
    penalty: float,
    delivered: Array,
) -> float:
    """Mend an overload that came of exchanging the tails behind `ends`, by exchanging again."""
    costs, capacity = network.costs, network.cargo.capacity
    nodes = unsigned(len(costs))
    one, two = unsigned(linked.route[ends[0]]), unsigned(linked.route[ends[1]])
    heavier = max(linked.loads[one], linked.loads[two])
    if one == two or heavier <= OVERLOADED * capacity:
        return 0.0
    _sum_loads(linked, network, one, delivered)
    _sum_loads(linked, network, two, delivered)
    total = linked.loads[one] + linked.loads[two]
    per_load = penalty / capacity
    least = per_load * (heavier - capacity + max(total - heavier - capacity, 0.0))
    best = nodes, nodes
    for mine, theirs in ((one, two), (two, one)):
        here = unsigned(linked.after[nodes + mine])
        while here < nodes:
            for rank in range(min(NEAR, network.nearest_out.shape[1])):
                there = unsigned(network.nearest_out[here, rank])
                if linked.route[there] == theirs and here != ends[0] and here != ends[1]:
                    other = unsigned(linked.before[there])
                    load = delivered[here] + linked.loads[theirs] - delivered[other]
                    over = max(load - capacity, 0.0) + max(total - load - capacity, 0.0)
                    price = costs[here, there] + arc(costs, other, linked.after[here])
                    price += per_load * over - linked.out[here] - linked.out[other]
                    if price < least:
                        least, best = price, (here, other)
            here = unsigned(linked.after[here])
    if best[0] == nodes:
        return 0.0
    return exchange_tails(linked, network, best[0], best[1])


def is_full(network: Network) -> bool:
    """Tell whether the vehicles have so little room to spare that packing is the hard part."""
    demands, capacity = network.cargo
    total = math.fsum(demands.tolist())
    return capacity - total / network.vehicles < _FULL * total / (len(demands) - 1)


@inlined
def _in_place_of(linked: LinkedRoutes, costs: Array, new: Index, old: Index) -> float:
    """Return the change in cost if the customer `new` took the place of `old`."""
    before, after = linked.before[old], linked.after[old]
    removed = float(linked.out[before] + linked.out[old])
    return arc(costs, before, new) + arc(costs, new, after) - removed


@kernel
def balance(
    linked: LinkedRoutes, network: Network, here: Index, penalty: float, rng: Array
) -> float:
    """Swap a customer of an overloaded route with the one of another route that saves most.

    In a full fleet, the customer that fits is seldom a near one.
    """
    costs, demands, capacity = network.costs, network.cargo.demands, network.cargo.capacity
    customers = len(costs) - 1
    over = float(linked.loads[linked.route[here]]) - capacity
    first = below(rng, customers)
    least = np.inf
    best = unsigned(0)
    for turn in range(min(PARTNERS, customers)):
        there = unsigned(1 + (first + turn) % customers)
        moved = float(demands[here] - demands[there])
        if moved > 0.0 and linked.route[there] != linked.route[here]:
            theirs = float(linked.loads[linked.route[there]]) - capacity
            added = max(theirs + moved, 0.0) - max(theirs, 0.0) - min(moved, over)
            price = penalty * added / capacity
            price += _in_place_of(linked, costs, here, there)
            price += _in_place_of(linked, costs, there, here)
            if price < least:
                least, best = price, there
    if best == 0:
        return 0.0
    mine, other = unsigned(linked.before[here]), unsigned(linked.before[best])
    change = cut(linked, network, here, here) + cut(linked, network, best, best)
    change += paste(linked, network, best, best, mine)
    return change + paste(linked, network, here, here, other)
