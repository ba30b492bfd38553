"""The problem, prepared for the search."""

import numpy as np

from dvrp._base.jit import Array, Index, entry, inlined
from dvrp.planner.limits import Limits
from dvrp.problem.plan_arrays import Fleet
from dvrp.problem.rings import Network

NEIGHBOURS = 20
DEAREST, CLOSED = 1e6, 1e9  # in typical arcs; more would swamp the sums that the search keeps


def empty_network(limits: Limits) -> Network:
    nodes = limits.instance.nodes
    neighbours = max(0, min(NEIGHBOURS, nodes - 2))
    nearest_out, nearest_in = np.zeros((2, nodes, neighbours), np.uint16)
    vehicles = min(limits.vehicles or nodes, nodes - 1)
    fleet = Fleet.of(limits.instance)
    costs = np.zeros((nodes, nodes))
    return Network(costs, nearest_out, nearest_in, fleet, vehicles, 0.0, np.zeros(nodes))


def with_costs(network: Network, costs: Array, limits: Limits) -> Network:
    """Return the network for these costs, in the same arrays and in units of a typical arc."""
    unit = _typical_arc(costs)
    _fill(network, costs, unit, np.full((2, *network.nearest_out.shape), np.inf))
    if not limits.max_duration:
        return network
    # Below DEAREST, so that no arc which was cut down to that seems to fit.
    shift = min(max(limits.max_duration / unit * (1 + 1e-12), 1e-100), 0.99 * DEAREST)
    return network._replace(shift=shift, service=limits.service / unit)


def _typical_arc(costs: Array) -> float:
    """Take the median of short arcs and tenths of the way from the depot, robust to outliers."""
    rows = costs[:: max(1, len(costs) // 32)]
    lengths = np.sort(np.where(rows > 0, rows, np.inf))[:, : 1 + len(costs) // 20]
    lengths = np.append(lengths, costs[0] / 10)
    usable = lengths[(lengths > 0) & (lengths < np.inf)]
    return float(np.median(usable)) if usable.size else 1.0


@inlined
def _insert_neighbour(best: Array, least: Array, node: Index, cost: float) -> None:
    place = len(best) - 1
    while place and cost < least[place - 1]:
        best[place], least[place] = best[place - 1], least[place - 1]
        place -= 1
    best[place], least[place] = node, cost


@entry
def _fill(network: Network, costs: Array, unit: float, least: Array) -> None:
    """Fill in costs and neighbours. `least` holds the neighbours' costs, and starts infinite."""
    nodes = np.uint64(len(costs))
    last = network.nearest_out.shape[1] - 1
    for here in range(nodes):
        for there in range(nodes):
            cost = costs[here, there]
            network.costs[here, there] = min(cost / unit, DEAREST) if cost < np.inf else CLOSED
        network.costs[here, here] = 0.0
        if last < 0:  # a single customer has no neighbours
            continue
        for there in range(nodes):
            cost = network.costs[here, there]
            if cost < least[0, here, last] and there and there != here:
                _insert_neighbour(network.nearest_out[here], least[0, here], there, cost)
            if cost < least[1, there, last] and here and there != here:
                _insert_neighbour(network.nearest_in[there], least[1, there], here, cost)
