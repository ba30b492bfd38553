"""An ant's walk, by Eqs. (1) and (2).

Eq. (1) is sampled exactly without summing a row. The weight is split into a *head*, summed over
waiting customers only, and the *tail* of the sorted row, whose sum is known in advance but includes
visited customers. A draw that lands on one of those is repeated, after the part of the row that was
scanned has joined the head. Every attempt accepts a customer in proportion to its weight, and no
entry is scanned twice.
"""

from typing import NamedTuple, Self

import numpy as np

from .jit import Array, entry, inlined, kernel
from .numeric import ONE, ZERO, power, uniform
from .pheromone import Trails
from .plans import Fleet, Plans
from .roads import Roads


class Ant(NamedTuple):
    """What an ant keeps in mind. The depot counts as waiting, with weight 0."""

    waiting: Array
    options: Array  # the head's customers
    sums: Array  # and their running sum

    @classmethod
    def new(cls, nodes: int) -> Self:
        return cls(np.ones(nodes, np.uint8), np.zeros(2 * nodes, np.uint16), np.zeros(2 * nodes))


@inlined
def _weight(here: int, rank: np.uint64, roads: Roads, trails: Trails) -> float:
    """The numerator of Eq. (1)."""
    tau = trails.tau[here, roads.nearest[here, rank]]
    return power(tau, trails.alpha) * float(roads.weights[here, rank])


@inlined
def _from_head(ant: Ant, point: float) -> int:
    option = ZERO
    while ant.sums[option] <= point:
        option += ONE
    return ant.options[option]


@inlined
def draw(here: int, roads: Roads, trails: Trails, ant: Ant, rng: Array, sparse: bool) -> int:
    """Eq. (1). `sparse` says that only marked arcs differ from tau_0."""
    nearest, tails, waiting = roads.nearest[here], roads.tails[here], ant.waiting
    scale = 1.0 if sparse else trails.ceiling[here]
    head, size, rank = 0.0, ZERO, ZERO
    point = np.inf
    if sparse:
        # Most steps end here, on one of the two heaviest marks, under a quick bound on the rest.
        mark, marked, bonus = np.uint64(trails.first[here]), trails.marked, trails.bonus
        heaviest = bonus[mark] * waiting[marked[mark]]
        both = heaviest + bonus[mark + ONE] * waiting[marked[mark + ONE]]
        gone = np.uint64(waiting[nearest[0]] ^ 1)
        rank = gone + (gone & np.uint64(waiting[nearest[1]] ^ 1))
        point = uniform(rng) * (both + trails.minor[here] + tails[rank])
        if point < heaviest:
            return marked[mark]
        if point < both:
            return marked[mark + ONE]
        while bonus[mark] > 0.0:
            head += bonus[mark] * waiting[marked[mark]]
            ant.options[size], ant.sums[size] = marked[mark], head
            size += ONE
            mark += ONE
    while True:
        while not waiting[nearest[rank]]:
            rank += ONE
        bound = head + scale * tails[rank]
        again = uniform(rng) * bound
        point = point if point < bound else again  # a point beyond the tighter bound is a miss
        if point < head:
            return _from_head(ant, point)
        point -= head
        while True:
            there, rest = nearest[rank], scale * tails[rank + ONE]
            weight = roads.weights[here, rank] if sparse else _weight(here, rank, roads, trails)
            if rest <= point and waiting[there] and (sparse or point - rest < weight):
                return there
            head += weight * waiting[there]
            ant.options[size], ant.sums[size] = there, head
            size += ONE
            rank += ONE
            if rest <= point:
                break
        point = np.inf


@inlined
def best_arc(here: int, roads: Roads, trails: Trails, ant: Ant, ceiling: float) -> int:
    """Eq. (2). The scan stops where even the most pheromone could not make up for the cost."""
    nearest, rank = roads.nearest[here], ZERO
    while not ant.waiting[nearest[rank]]:
        rank += ONE
    best, heaviest = nearest[rank], _weight(here, rank, roads, trails)
    rank += ONE
    while ceiling * roads.weights[here, rank] > heaviest:
        weight = _weight(here, rank, roads, trails) * ant.waiting[nearest[rank]]
        if weight > heaviest:
            best, heaviest = nearest[rank], weight
        rank += ONE
    return best


@kernel
def draw_nearby(
    here: int, roads: Roads, trails: Trails, ant: Ant, rng: Array, candidates: int, greedy: bool
) -> int:
    """Eqs. (1) and (2) among the nearest customers; Eq. (2) among all if none of those waits."""
    head, size, rank, best, heaviest = 0.0, 0, ZERO, 0, 0.0
    while roads.nearest[here, rank] and (size < candidates or head == 0.0):
        there = roads.nearest[here, rank]
        if there != here:
            weight = _weight(here, rank, roads, trails) if ant.waiting[there] else 0.0
            if size < candidates:
                head += weight
                ant.options[size], ant.sums[size] = there, head
                size += 1
            if weight > heaviest:
                best, heaviest = there, weight
        rank += ONE
    return best if greedy or head == 0.0 else _from_head(ant, uniform(rng) * head)


@inlined
def _walk(
    plans: Plans, slot: int, fleet: Fleet, roads: Roads, trails: Trails, ant: Ant, rng: Array,
    exploitation: float, candidates: int, sparse: bool,
) -> None:  # fmt: skip
    path, waiting = plans.paths[slot], ant.waiting
    for node in range(len(waiting)):
        waiting[node] = 1
    here, arcs, load, cost, left = np.uint16(0), ZERO, 0.0, 0.0, len(waiting) - 1
    while left:
        greedy = exploitation > 0.0 and uniform(rng) < exploitation
        if candidates:
            there = np.uint16(draw_nearby(here, roads, trails, ant, rng, candidates, greedy))
        elif greedy:
            there = np.uint16(best_arc(here, roads, trails, ant, trails.ceiling[here]))
        else:
            there = np.uint16(draw(here, roads, trails, ant, rng, sparse))
        load += fleet.demands[there]
        if load > fleet.capacity:
            there, load = np.uint16(0), 0.0
        else:
            waiting[there] = 0
            left -= 1
        cost += roads.costs[here, there]
        arcs += ONE
        path[arcs] = here = there
    path[arcs + ONE] = 0
    plans.arcs[slot] = arcs + ONE
    plans.costs[slot] = cost + roads.costs[here, 0]


@kernel
def walk(
    plans: Plans, slot: int, fleet: Fleet, roads: Roads, trails: Trails, ant: Ant, rng: Array,
    exploitation: float, candidates: int,
) -> None:  # fmt: skip
    """Build and cost one plan on any trails that respect their ceiling."""
    if candidates:
        _walk(plans, slot, fleet, roads, trails, ant, rng, exploitation, candidates, False)
    else:  # a copy compiled without the reading, which would slow it
        _walk(plans, slot, fleet, roads, trails, ant, rng, exploitation, 0, False)


@kernel
def walk_marked(
    plans: Plans, fleet: Fleet, roads: Roads, trails: Trails, ant: Ant, rng: Array
) -> None:
    """Build and cost a plan in every slot, on trails where only marked arcs differ from tau_0."""
    for slot in range(len(plans.costs)):
        _walk(plans, slot, fleet, roads, trails, ant, rng, 0.0, 0, True)


@entry
def walk_all(
    plans: Plans, fleet: Fleet, roads: Roads, trails: Trails, ant: Ant, rng: Array
) -> None:
    """Build and cost a plan in every slot by Eq. (1), on any trails that respect their ceiling."""
    for slot in range(len(plans.costs)):
        _walk(plans, slot, fleet, roads, trails, ant, rng, 0.0, 0, False)
