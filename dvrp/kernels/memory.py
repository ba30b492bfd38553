"""The long-term memory k_long (Section IV-B)."""

from .jit import Array, kernel
from .plans import Plans, copy, cost_of, distance, link


@kernel
def reevaluate(memory: Plans, costs: Array) -> bool:
    """Cost the memory anew, and tell whether that reveals a change."""
    changed = False
    for slot in range(len(memory.costs)):
        cost = cost_of(memory, slot, costs)
        changed |= cost != memory.costs[slot]
        memory.costs[slot] = cost
    return changed


@kernel
def update_memory(memory: Plans, updates: int, plans: Plans, best: int, links: Array) -> None:
    """Algorithm 2, lines 8 to 15. The first updates replace the random ants one by one."""
    if updates < len(memory.costs):
        copy(plans, best, memory, updates)
        return
    link(plans, best, links[0])
    closest, least = 0, 2.0
    for slot in range(len(memory.costs)):
        link(memory, slot, links[1])
        apart = distance(links[0], links[1])
        if apart < least:
            closest, least = slot, apart
    if plans.costs[best] < memory.costs[closest]:
        copy(plans, best, memory, closest)
