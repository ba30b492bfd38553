"""Cutting an order of all customers, a *tour*, into routes: the kernels of `evaluate_tours`."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, entry, inlined
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import Plans, cost_of, split


class Splitter(NamedTuple):
    """Scratch space. Entry k of the first three is for a route that starts at place k of a tour."""

    load_before: Array  # the demand of all earlier customers
    opening: Array  # the least cost of serving those and driving out to k, less the tour up to k
    start_before: Array  # where the route before it starts, in that cheapest way
    queue: Array  # the starts that may still be the best, cheapest first
    order: Array  # the tour, with a 0 between each two routes
    seen: Array

    @classmethod
    def new(cls, nodes: int) -> Self:
        return cls(*np.zeros((2, nodes)), *np.zeros((4, 2 * nodes), np.int64))


@inlined
def _is_tour(tour: Array, seen: Array) -> bool:
    """Tell whether a row has each customer, from 1 to its length, exactly once."""
    seen[:] = 0
    for customer in tour:
        if not 0 < customer <= len(tour) or seen[customer]:
            return False
        seen[customer] = 1
    return True


@inlined
def _cheapest_cuts(tour: Array, world: World, splitter: Splitter) -> int:
    """Find where a cheapest plan for this tour returns to the depot (Prins, 2004).

    The tour is written to the end of `splitter.order`, with a 0 at each such place. It returns the
    index at which that starts.

    A route from place i to place k costs `opening[i]`, plus the tour up to k, plus the way home.
    So the best start for a route that ends at k is the one of least `opening` whose load fits. A
    queue keeps that at its front, which takes linear time in all (Vidal, 2016).
    """
    costs, (demands, capacity) = world.costs, world.cargo
    load_before, opening, start_before, queue, order, _ = splitter
    front = back = start = previous = 0
    load = driven = best = 0.0
    for place, customer in enumerate(tour):
        arc = costs[previous, customer]
        if arc > costs[previous, 0] + costs[0, customer]:
            # No cheapest plan drives this arc. Leaving it out keeps a vast cost from the sums.
            front, driven = back, 0.0
        else:
            driven += arc
        load_before[place], start_before[place] = load, start
        opening[place] = best + costs[0, customer] - driven
        while back > front and opening[queue[back - 1]] > opening[place]:
            back -= 1
        queue[back] = place
        back += 1
        load += demands[customer]
        while queue[front] < place and load - load_before[queue[front]] > capacity:
            front += 1
        start, previous = queue[front], customer
        best = opening[start] + driven + costs[customer, 0]
    first = len(order)  # it is filled from its end, since each route names the one before it
    for place in range(len(tour) - 1, -1, -1):
        first -= 1
        order[first] = tour[place]
        if place == start and place > 0:
            first -= 1
            order[first] = 0
            start = start_before[place]
    return first


@entry
def split_tours(tours: Array, optimal: bool, world: World, plans: Plans, splitter: Splitter) -> int:
    """Cut each row of `tours` into a costed plan, at least cost if `optimal`, or else greedily.

    Return the first row that is no tour, or -1 if all are.
    """
    for slot in range(len(tours)):
        tour = tours[slot]
        if not _is_tour(tour, splitter.seen):
            return slot
        if optimal:
            first = _cheapest_cuts(tour, world, splitter)
            tour = splitter.order[first:]
        split(tour, world.cargo, plans, slot)
        plans.costs[slot] = cost_of(plans, slot, world.costs)
    return -1
