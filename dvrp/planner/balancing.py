"""A swap that evens out loads. In a full fleet, the customer that fits is seldom a near one."""

import math

import numpy as np

from dvrp._base.jit import Array, Index, inlined, kernel
from dvrp._base.numeric import below
from dvrp.problem.rings import Network, Rings, arc, cut, paste

PARTNERS = 128  # customers that are tried, at most
_FULL = 0.1  # a vehicle's spare room, in mean demands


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
    """Swap a customer of an overloaded route with the one of another route that saves most."""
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
