"""Plans as the kernels hold them, and the distance between two, Eq. (7)."""

from typing import NamedTuple, Self

import numpy as np

from .jit import Array, entry, inlined, kernel
from .numeric import ONE, ZERO


class Fleet(NamedTuple):
    demands: Array
    capacity: float


class Plans(NamedTuple):
    """Numbered slots. A plan is one path, such as 0 3 1 0 2 0, of `arcs` + 1 nodes."""

    paths: Array
    arcs: Array
    costs: Array

    @classmethod
    def empty(cls, slots: int, nodes: int) -> Self:
        paths = np.zeros((slots, 2 * nodes), np.uint16)
        return cls(paths, np.zeros(slots, np.int64), np.full(slots, np.inf))

    def path(self, slot: int) -> Array:
        return self.paths[slot, : self.arcs[slot] + 1]


@inlined
def cost_of(plans: Plans, slot: int, costs: Array) -> float:
    path, total = plans.paths[slot], 0.0
    for step in range(plans.arcs[slot]):
        total += costs[path[step], path[step + 1]]
    return total


@inlined
def copy(source: Plans, slot: int, target: Plans, into: int) -> None:
    old, new = source.paths[slot], target.paths[into]
    for step in range(source.arcs[slot] + 1):
        new[step] = old[step]
    target.arcs[into] = source.arcs[slot]
    target.costs[into] = source.costs[slot]


@inlined
def cheapest(plans: Plans) -> int:
    best = 0
    for slot in range(1, len(plans.costs)):
        if plans.costs[slot] < plans.costs[best]:
            best = slot
    return best


@kernel
def rank(plans: Plans, best: Array) -> None:
    """Fill `best` with the slots of the cheapest plans, cheapest first."""
    costs, size = plans.costs, len(best)
    for slot in range(len(costs)):
        if slot < size or costs[slot] < costs[best[size - 1]]:
            place = min(slot, size - 1)
            while place > 0 and costs[slot] < costs[best[place - 1]]:
                best[place] = best[place - 1]
                place -= 1
            best[place] = slot


@kernel
def split(order: Array, fleet: Fleet, plans: Plans, slot: int) -> None:
    """Serve the customers in this order, with a new route whenever the next does not fit."""
    path, arcs, load = plans.paths[slot], ZERO, 0.0
    for customer in order:
        load += fleet.demands[customer]
        if load > fleet.capacity:
            arcs += ONE
            path[arcs] = 0
            load = fleet.demands[customer]
        arcs += ONE
        path[arcs] = customer
    path[arcs + ONE] = 0
    plans.arcs[slot] = arcs + ONE


@kernel
def link(plans: Plans, slot: int, links: Array) -> None:
    """Write each customer's predecessor into links[0], and its successor into links[1]."""
    path = plans.paths[slot]
    for step in range(plans.arcs[slot]):
        links[0, path[step + 1]] = path[step]
        links[1, path[step]] = path[step + 1]


@kernel
def distance(p: Array, q: Array) -> float:
    """Eq. (7), from the links of two plans. Common edges are directed, depot arcs too."""
    common, vehicles, customers = 0, 0, p.shape[1] - 1
    for node in range(1, customers + 1):
        p_starts, q_starts = p[0, node] == 0, q[0, node] == 0
        common += int(p[1, node] == q[1, node]) + int(p_starts & q_starts)
        vehicles += int(p_starts) + int(q_starts)
    return 1.0 - common / (customers + vehicles / 2)


@entry
def diversity(plans: Plans, links: Array) -> float:
    """The mean of Eq. (7) over all pairs of plans."""
    count, total = len(plans.costs), 0.0
    for p in range(count):
        link(plans, p, links[p])
        for q in range(p):
            total += distance(links[p], links[q])
    return total / max(1, count * (count - 1) // 2)
