"""A first plan, by Clarke and Wright's savings on directed arcs."""

import numpy as np

from dvrp._base.jit import Array, entry
from dvrp.problem.plan_arrays import Plans
from dvrp.problem.rings import Network, Rings, cut, paste, read, write


def savings_plan(network: Network, rings: Rings, plans: Plans, slot: int) -> None:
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
