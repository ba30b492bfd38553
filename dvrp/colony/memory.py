"""The long-term memory k_long (Section IV-B): Eq. (7) and Algorithm 2."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, entry, inlined, kernel
from dvrp._base.numeric import below
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import FIRST, Fleet, Plans, cheapest, copy, repaired_cost


class Memory(NamedTuple):
    plans: Plans
    due: Array  # t_M
    updates: Array  # their number so far
    links: Array  # scratch space

    @classmethod
    def new(cls, size: int, nodes: int) -> Self:
        due, updates = np.zeros((2, 1), np.int64)
        return cls(Plans.empty(size, nodes), due, updates, np.zeros((2, 2, nodes), np.uint16))


@kernel
def link(plans: Plans, slot: int, links: Array) -> None:
    """Write each customer's predecessor into links[0], and its successor into links[1]."""
    path = plans.paths[slot]
    for step in range(plans.arcs[slot]):
        links[0, path[step + 1]] = path[step]
        links[1, path[step]] = path[step + 1]


@kernel
def distance(p: Array, q: Array) -> float:
    """Measure Eq. (7) on the links of two plans. Common edges are directed, depot arcs too."""
    common = 0
    vehicles = 0
    customers = p.shape[1] - 1
    for node in range(1, customers + 1):
        p_starts, q_starts = p[0, node] == 0, q[0, node] == 0
        common += int(p[1, node] == q[1, node]) + int(p_starts & q_starts)
        vehicles += int(p_starts) + int(q_starts)
    return 1.0 - common / (customers + vehicles / 2)


@entry
def reevaluate(plans: Plans, costs: Array, fleet: Fleet) -> bool:
    """Re-evaluate the plans, and tell whether that reveals a change.

    A plan that new demands overload is evaluated as if repaired, but stored unchanged.
    """
    changed = False
    for slot in range(len(plans.costs)):
        cost = repaired_cost(plans, slot, costs, fleet)
        changed |= cost != plans.costs[slot]
        plans.costs[slot] = cost
    return changed


@inlined
def set_timer(memory: Memory, t: int, rng: Array) -> None:
    """Set t_M := t + rand[5, 10]."""
    memory.due[0] = t + 5 + below(rng, 6)


@inlined
def update_memory(memory: Memory, ants: Plans, elite: Plans, world: World, changed: bool) -> None:
    """Offer a plan to the memory by Algorithm 2. `elite` is the last iteration's best ant."""
    plans, best = ants, cheapest(ants)  # 1-3
    if changed:  # 4-7
        reevaluate(elite, world.costs, world.fleet)
        plans, best = elite, FIRST
    slot = slot_for(memory.plans, memory.updates[0], plans, best, memory.links)
    if slot >= 0:
        copy(plans, best, memory.plans, slot)
    memory.updates[0] += 1


@entry
def slot_for(stored: Plans, updates: int, plans: Plans, best: int, links: Array) -> int:
    """Find the slot that a plan takes, or -1 for none: Algorithm 2, from line 8."""
    if updates < len(stored.costs):  # 8-9: the first updates replace the random ants one by one
        return updates
    link(plans, best, links[0])
    closest, least = 0, 2.0
    for slot in range(len(stored.costs)):  # 11
        link(stored, slot, links[1])
        apart = distance(links[0], links[1])
        if apart < least:
            closest, least = slot, apart
    return closest if plans.costs[best] < stored.costs[closest] else -1  # 12-14
