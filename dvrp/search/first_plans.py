"""Plans to start from: a new one by savings, or a remembered one that is fitted to today."""

import numpy as np

from dvrp._base.jit import Array, Index, entry, inlined
from dvrp._base.numeric import ONE
from dvrp.problem.plan_arrays import Plans
from dvrp.search.moves import Pieces, add, recreate
from dvrp.search.rings import AWAY, Network, Rings, arc, cut, excess, paste, read, write

_FORBIDDING = 1e15  # a penalty


def savings_plan(network: Network, rings: Rings, plans: Plans, slot: int) -> None:
    """Make a plan by Clarke and Wright's savings, on directed arcs."""
    costs, heads = network.costs, network.nearest_out[1:]
    tails = np.broadcast_to(np.arange(1, len(costs), dtype=np.uint16)[:, None], heads.shape)
    losses = costs[tails, heads] - costs[1:, :1] - costs[0][heads]
    order = np.argsort(losses, axis=None, kind="stable")[: (losses <= 0).sum()]
    plans.paths[slot] = 0
    plans.arcs[slot] = 2 * (len(costs) - 1)
    plans.paths[slot, 1:-1:2] = range(1, len(costs))
    _merge(tails.ravel()[order], heads.ravel()[order], network, rings, plans, slot)


@entry
def _merge(
    tails: Array, heads: Array, network: Network, rings: Rings, plans: Plans, slot: int
) -> None:
    """Append one route to another wherever a link joins their ends and the limits allow."""
    nodes = len(network.costs)
    fleet = network.fleet
    read(rings, network, plans, slot)
    for link in range(len(tails)):
        tail, head = tails[link], heads[link]
        first, second = rings.route[tail], rings.route[head]
        at_ends = rings.after[tail] >= nodes and rings.before[head] >= nodes
        # Just under the limit, as these loads were added in another order than they will be.
        fits = (rings.loads[first] + rings.loads[second]) * (1 + 5e-13) <= fleet.capacity
        if network.shift and at_ends:
            detour = network.costs[tail, head] - rings.out[tail] - rings.out[nodes + second]
            fits &= rings.times[first] + rings.times[second] + detour <= network.shift
        if at_ends and fits and first != second:
            last = rings.before[nodes + second]
            cut(rings, network, head, last)
            paste(rings, network, head, last, tail)
    write(rings, network, plans, slot)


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
def _most_expensive(rings: Rings, network: Network, route: Index) -> np.uint64:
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
            stop = _most_expensive(rings, network, route)
            cut(rings, network, stop, stop)
    write(rings, network, plans, slot)
    read(rings, network, plans, slot)  # now without the empty routes
    for customer in range(ONE, np.uint64(nodes)):
        if rings.route[customer] == AWAY:
            add(pieces, customer, customer, network.fleet.demands[customer], rng)
    recreate(rings, network, pieces, _FORBIDDING, np.inf, rng)
    return write(rings, network, plans, slot)
