"""Plans and the fleet, as the kernels hold them."""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, inlined, kernel
from dvrp._base.numeric import ONE, ZERO
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan, load_limit, packed_plan, to_path

FIRST: Index = np.int64(0)  # a literal 0 would make numba compile each callee once more


class Fleet(NamedTuple):
    """What the vehicles must carry, and what one can."""

    demands: Array
    capacity: float

    @classmethod
    def of(cls, instance: Instance) -> Self:
        return cls(instance.demands.copy(), load_limit(instance.capacity))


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

    def plan(self, slot: int) -> Plan:
        path = self.paths[slot, : self.arcs.item(slot) + 1]
        return packed_plan(path.tobytes(), self.costs.item(slot))

    def plans(self, slots: Iterable[int] | None = None) -> list[Plan]:
        """Do as `plan` does for several slots or all, but faster."""
        block = self.paths.tobytes()
        width, size = self.paths.strides
        arcs, costs = self.arcs.tolist(), self.costs.tolist()
        return [
            packed_plan(block[k * width : k * width + size * (arcs[k] + 1)], costs[k])
            for k in (range(len(costs)) if slots is None else slots)
        ]

    def put(self, slot: int, plan: Plan) -> None:
        path = to_path(plan.routes)
        self.paths[slot, : len(path)] = path
        self.arcs[slot] = len(path) - 1
        self.costs[slot] = plan.cost

    def part(self, start: int, stop: int) -> "Plans":
        return Plans(*(array[start:stop] for array in self))


@inlined
def cost_of(plans: Plans, slot: int, costs: Array) -> float:
    path = plans.paths[slot]
    total = 0.0
    for step in range(plans.arcs[slot]):
        total += costs[path[step], path[step + 1]]
    return total


@inlined
def repaired_cost(plans: Plans, slot: int, costs: Array, fleet: Fleet) -> float:
    """Cost a plan as if `split` had cut its overloaded routes."""
    path = plans.paths[slot]
    total = 0.0
    load = 0.0
    for step in range(np.uint64(plans.arcs[slot])):
        here = path[step]
        there = path[step + ONE]
        load = load + fleet.demands[there] if there else 0.0
        if load > fleet.capacity:
            total = total + costs[here, 0] + costs[0, there]
            load = fleet.demands[there]
        else:
            total += costs[here, there]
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
    costs = plans.costs
    size = len(best)
    for slot in range(len(costs)):
        if slot < size or costs[slot] < costs[best[size - 1]]:
            place = min(slot, size - 1)
            while place > 0 and costs[slot] < costs[best[place - 1]]:
                best[place] = best[place - 1]
                place -= 1
            best[place] = slot


@kernel
def split(order: Array, fleet: Fleet, plans: Plans, slot: int) -> None:
    """Serve the stops in this order, with a new route whenever the next does not fit."""
    path = plans.paths[slot]
    arcs = ZERO
    load = 0.0
    for customer in order:
        load = load + fleet.demands[customer] if customer else 0.0
        if load > fleet.capacity:
            arcs += ONE
            path[arcs] = 0
            load = fleet.demands[customer]
        arcs += ONE
        path[arcs] = customer
    path[arcs + ONE] = 0
    plans.arcs[slot] = arcs + ONE
