"""The costs of a whole colony's plans."""

import numpy as np

from dvrp._base.jit import Array, inlined
from dvrp._base.numeric import ONE
from dvrp.problem.plan_arrays import Plans


@inlined
def cost_all(plans: Plans, costs: Array) -> None:
    """Cost two plans at a time, since each sum has to wait for its last addition."""
    for slot in range(0, len(plans.costs), 2):
        other = min(slot + 1, len(plans.costs) - 1)
        if plans.arcs[slot] < plans.arcs[other]:
            short, long = slot, other
        else:
            short, long = other, slot
        one, two = plans.paths[short], plans.paths[long]
        first = second = 0.0
        for step in range(np.uint64(plans.arcs[short])):
            first += costs[one[step], one[step + ONE]]
            second += costs[two[step], two[step + ONE]]
        for step in range(np.uint64(plans.arcs[short]), np.uint64(plans.arcs[long])):
            second += costs[two[step], two[step + ONE]]
        plans.costs[short], plans.costs[long] = first, second
