"""The long-term memory k_long (Section IV-B): Eq. (7) and Algorithm 2."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, entry, inlined, kernel
from dvrp._base.numeric import below
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import FIRST, Cargo, Plans, cheapest, copy, repaired_cost

SOONEST, LATEST = 5, 10  # iterations until the timer next updates the memory


class Memory(NamedTuple):
    """k_long. `due` and `updates` are arrays of one number, so that a kernel can change them."""

    plans: Plans
    due: Array  # t_M, the iteration of the next update
    updates: Array  # their number so far
    links: Array  # scratch space: what `link` writes, for two plans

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
    """Measure how much two plans differ by Eq. (7): 0 if they are equal, 1 if they share no arc.

    `p` and `q` are what `link` wrote for each. Arcs are directed, and those of the depot count too.
    """
    common = 0
    vehicles = 0
    customers = p.shape[1] - 1
    for node in range(1, customers + 1):
        p_starts, q_starts = p[0, node] == 0, q[0, node] == 0
        # Count the arc that leaves the customer, and any that comes to it from the depot.
        common += int(p[1, node] == q[1, node]) + int(p_starts & q_starts)
        vehicles += int(p_starts) + int(q_starts)
    return 1.0 - common / (customers + vehicles / 2)


@entry
def reevaluate(plans: Plans, costs: Array, cargo: Cargo) -> bool:
    """Cost the plans anew, and tell whether any cost differs. That is how MIACO detects a change.

    A plan that new demands overload is evaluated as if repaired, but stored unchanged.
    """
    changed = False
    for slot in range(len(plans.costs)):
        cost = repaired_cost(plans, slot, costs, cargo)
        changed |= cost != plans.costs[slot]
        plans.costs[slot] = cost
    return changed


@inlined
def set_timer(memory: Memory, t: int, rng: Array) -> None:
    """Set t_M := t + rand[5, 10]."""
    memory.due[0] = t + SOONEST + below(rng, LATEST - SOONEST + 1)


@inlined
def update_memory(memory: Memory, ants: Plans, elite: Plans, world: World, changed: bool) -> None:
    """Offer a plan to the memory by Algorithm 2, whose lines the numbers are.

    It is the best of the `ants`. After a change it is `elite`, the previous iteration's best ant,
    which was made for the traffic that has just ended and so will serve when that returns.
    """
    plans, best = ants, cheapest(ants)  # 1-3
    if changed:  # 4-7
        reevaluate(elite, world.costs, world.cargo)
        plans, best = elite, FIRST
    slot = slot_for(memory.plans, memory.updates[0], plans, best, memory.links)
    if slot >= 0:
        copy(plans, best, memory.plans, slot)
    memory.updates[0] += 1


@entry
def slot_for(stored: Plans, updates: int, plans: Plans, best: int, links: Array) -> int:
    """Choose which `stored` plan a new one replaces: Algorithm 2, from line 8.

    Args:
        stored: The memory, which has had so many `updates`.
        plans, best: The new plan is in this slot of these.
        links: Scratch space.

    Returns:
        The slot of the most similar plan, if that costs more, or else -1 for none. Replacing only a
            similar plan keeps the memory diverse.
    """
    if updates < len(stored.costs):  # 8-9: the first updates replace the random ants one by one
        return updates
    link(plans, best, links[0])
    closest, least = 0, np.inf
    for slot in range(len(stored.costs)):  # 11
        link(stored, slot, links[1])
        apart = distance(links[0], links[1])
        if apart < least:
            closest, least = slot, apart
    return closest if plans.costs[best] < stored.costs[closest] else -1  # 12-14
