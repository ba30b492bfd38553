"""Plans as the kernels hold them, and the kernels that cost, copy, rank and cut them.

A kernel cannot allocate, so plans live in the numbered *slots* of a `Plans`. An argument `slot`
says which of them is meant.
"""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, inlined, kernel
from dvrp._base.numeric import ONE, ZERO, unsigned
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan, load_limit, packed_plan, to_path

FIRST: Index = np.int64(0)  # a literal 0 would make numba compile each callee once more


class Cargo(NamedTuple):
    """The capacity constraint: each node's demand, and the most that one vehicle may carry."""

    demands: Array
    capacity: float

    @classmethod
    def of(cls, instance: Instance) -> Self:
        return cls(instance.demands.copy(), load_limit(instance.capacity))


class Plans(NamedTuple):
    """Room for several plans, with a row of each array for each slot.

    Attributes:
        paths: Each plan's path, such as 0 3 1 0 2 0, followed by unused room.
        arcs: The number of arcs in each path, here 5. An empty slot has none.
        costs: Each plan's cost when it was last evaluated.
    """

    paths: Array
    arcs: Array
    costs: Array

    @classmethod
    def empty(cls, slots: int, nodes: int) -> Self:
        """Make so many empty slots. The longest path has a route for each customer."""
        paths = np.zeros((slots, 2 * nodes), np.uint16)
        return cls(paths, np.zeros(slots, np.int64), np.full(slots, np.inf))

    def path(self, slot: int) -> Array:
        """Return a view of one slot's path, without the unused room."""
        return self.paths[slot, : self.arcs[slot] + 1]

    def plan(self, slot: int) -> Plan:
        """Copy one slot into a `Plan` for Python."""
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
        """Copy a `Plan` into a slot."""
        path = to_path(plan.routes)
        self.paths[slot, : len(path)] = path
        self.arcs[slot] = len(path) - 1
        self.costs[slot] = plan.cost

    def part(self, start: int, stop: int) -> "Plans":
        """Return a view of the slots from `start` up to `stop`."""
        return Plans(*(array[start:stop] for array in self))


@inlined
def cost_of(plans: Plans, slot: int, costs: Array) -> float:
    """Add up the costs of a plan's arcs."""
    path = plans.paths[slot]
    total = 0.0
    for step in range(unsigned(plans.arcs[slot])):
        total += costs[path[step], path[step + ONE]]
    return total


@inlined
def cost_all(plans: Plans, costs: Array) -> None:
    """Cost all plans, two at a time, since each addition to a sum must wait for the last."""
    for slot in range(0, len(plans.costs), 2):
        other = min(slot + 1, len(plans.costs) - 1)
        if plans.arcs[slot] < plans.arcs[other]:
            short, long = slot, other
        else:
            short, long = other, slot
        one, two = plans.paths[short], plans.paths[long]
        first = second = 0.0
        for step in range(unsigned(plans.arcs[short])):
            first += costs[one[step], one[step + ONE]]
            second += costs[two[step], two[step + ONE]]
        for step in range(unsigned(plans.arcs[short]), unsigned(plans.arcs[long])):
            second += costs[two[step], two[step + ONE]]
        plans.costs[short], plans.costs[long] = first, second


@inlined
def repaired_cost(plans: Plans, slot: int, costs: Array, cargo: Cargo) -> float:
    """Cost a plan as if `split` had cut its overloaded routes, without changing it.

    A stored plan can become overloaded where the states of the traffic have their own demands.
    """
    path = plans.paths[slot]
    total = 0.0
    load = 0.0
    for step in range(unsigned(plans.arcs[slot])):
        here = path[step]
        there = path[step + ONE]
        load = load + cargo.demands[there] if there else 0.0
        if load > cargo.capacity:
            total = total + costs[here, 0] + costs[0, there]
            load = cargo.demands[there]
        else:
            total += costs[here, there]
    return total


@inlined
def copy(source: Plans, slot: int, target: Plans, into: int) -> None:
    """Copy the plan in a `slot` of `source` to the slot `into` of `target`."""
    old, new = source.paths[slot], target.paths[into]
    for step in range(source.arcs[slot] + 1):
        new[step] = old[step]
    target.arcs[into] = source.arcs[slot]
    target.costs[into] = source.costs[slot]


@inlined
def cheapest(plans: Plans) -> int:
    """Return the slot of the cheapest plan; of equals, the first."""
    best = 0
    for slot in range(1, len(plans.costs)):
        if plans.costs[slot] < plans.costs[best]:
            best = slot
    return best


@kernel
def rank(plans: Plans, best: Array) -> None:
    """Fill `best` with the slots of the cheapest plans, cheapest first, by insertion sort."""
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
def split(order: Array, cargo: Cargo, plans: Plans, slot: int) -> None:
    """Write a path into a slot that serves the customers in this `order`. It is not costed.

    A new route starts whenever the next customer does not fit, and at any 0 in the order.
    """
    path = plans.paths[slot]
    arcs = ZERO
    load = 0.0
    for customer in order:
        load = load + cargo.demands[customer] if customer else 0.0
        if load > cargo.capacity:
            arcs += ONE
            path[arcs] = 0
            load = cargo.demands[customer]
        arcs += ONE
        path[arcs] = customer
    path[arcs + ONE] = 0
    plans.arcs[slot] = arcs + ONE
