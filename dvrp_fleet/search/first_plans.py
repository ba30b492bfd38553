"""Plans to start from: a new one by savings, or a remembered one that is fitted to today."""

import numpy as np

from dvrp._base.jit import Array, Index, entry, inlined
from dvrp._base.numeric import ONE, unsigned
from dvrp.local_search.linked_routes import (
    AWAY,
    LinkedRoutes,
    Network,
    arc,
    cut,
    paste,
    read,
    write,
)
from dvrp.problem.plan_arrays import Plans
from dvrp_fleet.search.moves import Pieces, add, recreate
from dvrp_fleet.search.trials import excess

_FORBIDDING = 1e15  # a penalty


def savings_plan(network: Network, linked: LinkedRoutes, plans: Plans, slot: int) -> None:
    """Make a plan by Clarke and Wright's savings, on directed arcs."""
    costs, heads = network.costs, network.nearest_out[1:]
    tails = np.broadcast_to(np.arange(1, len(costs), dtype=np.uint16)[:, None], heads.shape)
    losses = costs[tails, heads] - costs[1:, :1] - costs[0][heads]
    order = np.argsort(losses, axis=None, kind="stable")[: (losses <= 0).sum()]
    plans.paths[slot] = 0
    plans.arcs[slot] = 2 * (len(costs) - 1)
    plans.paths[slot, 1:-1:2] = range(1, len(costs))
    _merge(tails.ravel()[order], heads.ravel()[order], network, linked, plans, slot)


@entry
def _merge(
    tails: Array, heads: Array, network: Network, linked: LinkedRoutes, plans: Plans, slot: int
) -> None:
    """Append one route to another wherever a link joins their ends and the limits allow."""
    nodes = len(network.costs)
    cargo = network.cargo
    read(linked, network, plans, slot)
    for link in range(len(tails)):
        tail, head = tails[link], heads[link]
        first, second = linked.route[tail], linked.route[head]
        at_ends = linked.after[tail] >= nodes and linked.before[head] >= nodes
        # Just under the limit, as these loads were added in another order than they will be.
        fits = (linked.loads[first] + linked.loads[second]) * (1 + 5e-13) <= cargo.capacity
        if network.shift and at_ends:
            detour = network.costs[tail, head] - linked.out[tail] - linked.out[nodes + second]
            fits &= linked.times[first] + linked.times[second] + detour <= network.shift
        if at_ends and fits and first != second:
            last = linked.before[nodes + second]
            cut(linked, network, head, last)
            paste(linked, network, head, last, tail)
    write(linked, network, plans, slot)


@inlined
def _lightest(linked: LinkedRoutes) -> int:
    """Find the route with the least load, of those that are not empty."""
    nodes = len(linked.loads)
    best = 0
    least = np.inf
    for route in range(np.int64(linked.used[0])):
        if linked.after[nodes + route] < nodes and linked.loads[route] < least:
            best, least = route, linked.loads[route]
    return best


@inlined
def _most_expensive(linked: LinkedRoutes, network: Network, route: Index) -> np.uint64:
    """Find the customer whose removal saves the most."""
    nodes = len(linked.loads)
    stop = unsigned(linked.after[nodes + route])
    most = -np.inf
    best = stop
    while stop < nodes:
        before, after = linked.before[stop], linked.after[stop]
        saving = linked.out[before] + linked.out[stop] - arc(network.costs, before, after)
        if saving > most:
            best, most = stop, saving
        stop = unsigned(after)
    return best


@entry
def repair(
    linked: LinkedRoutes, network: Network, pieces: Pieces, plans: Plans, slot: int, rng: Array
) -> bool:
    """Give a plan every customer and no more routes than vehicles, and tell if it is feasible."""
    nodes = len(network.costs)
    read(linked, network, plans, slot)
    for _ in range(np.int64(linked.used[0]) - network.vehicles):
        depot = nodes + _lightest(linked)
        cut(linked, network, linked.after[depot], linked.before[depot])
    for route in range(np.int64(linked.used[0])):
        while linked.after[nodes + route] < nodes and excess(linked, network, route) > 0.0:
            stop = _most_expensive(linked, network, route)
            cut(linked, network, stop, stop)
    write(linked, network, plans, slot)
    read(linked, network, plans, slot)  # now without the empty routes
    for customer in range(ONE, unsigned(nodes)):
        if linked.route[customer] == AWAY:
            add(pieces, customer, customer, network.cargo.demands[customer], rng)
    recreate(linked, network, pieces, _FORBIDDING, np.inf, rng)
    return write(linked, network, plans, slot)
