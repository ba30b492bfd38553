"""Moves that bring in one arc by changing long stretches of routes, which a ruin cannot do."""

import numpy as np

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import uniform
from dvrp.problem.rings import Network, Rings, arc, exchange_tails, note_route, reverse

NEAR = 8  # neighbours at which two routes may cross back
OVERLOADED = 1.05  # in vehicle loads; a ruin can mend less than this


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
