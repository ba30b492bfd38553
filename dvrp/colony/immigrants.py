"""Immigrant ants (Section IV-C)."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, inlined, kernel
from dvrp._base.numeric import below, shuffle, uniform
from dvrp.colony.rules import Rules, Source
from dvrp.problem.plan_arrays import Fleet, Plans, cheapest, split

RANDOM_INVERSION = 0.02  # p of inver-over


def immigrant_count(rate: float, short_memory_size: int) -> int:
    return int(round(rate * short_memory_size, 9) + 0.5)  # r K_s, rounded half up


class Immigrants(NamedTuple):
    plans: Plans  # S_mi
    parents: Plans  # they are bred from the best of these
    partners: Plans  # and take arcs from these
    order: Array  # scratch space, one entry per customer

    @classmethod
    def new(cls, rules: Rules, parents: Plans, partners: Plans, nodes: int) -> Self:
        number = immigrant_count(rules.replacement_rate, rules.short_memory_size)
        if rules.immigrants != Source.RANDOM and not len(parents.costs):
            number = 0
        return cls(Plans.empty(number, nodes), parents, partners, np.zeros(nodes - 1, np.uint16))


@kernel
def random_plan(plans: Plans, slot: int, fleet: Fleet, order: Array, rng: Array) -> None:
    for place in range(len(order)):
        order[place] = place + 1
    shuffle(order, len(order), rng)
    split(order, fleet, plans, slot)


@inlined
def _find(values: Array, wanted: int) -> int:
    place = 0
    while values[place] != wanted:
        place += 1
    return place


@inlined
def _next_customer(plans: Plans, slot: int, customer: int) -> int:
    path = plans.paths[slot]
    place = _find(path, customer) + 1
    if place == plans.arcs[slot]:
        return path[1]
    return path[place] if path[place] else path[place + 1]


@inlined
def invert(order: Array, here: int, there: int) -> None:
    """Reverse the tour from the place after `here` up to `there`, which so comes to follow it."""
    size = len(order)
    for _ in range((there - here if there > here else there - here + size) // 2):
        here = here + 1 if here + 1 < size else 0
        order[here], order[there] = order[there], order[here]
        there = there - 1 if there else size - 1


@kernel
def inver_over(immigrants: Immigrants, slot: int, fleet: Fleet, rng: Array) -> None:
    """Copy the partners' arcs by inversions, until one is there (Guo and Michalewicz, 1998)."""
    plans, parents, partners, order = immigrants
    parent = cheapest(parents)
    size = 0
    path = parents.paths[parent]
    for step in range(parents.arcs[parent]):
        if path[step]:
            order[size] = path[step]
            size += 1
    here = below(rng, size)
    while size > 1:
        if uniform(rng) < RANDOM_INVERSION:
            there = (here + 1 + below(rng, size - 1)) % size
        else:
            partner = below(rng, len(partners.costs))
            there = _find(order, _next_customer(partners, partner, order[here]))
        if abs(there - here) == 1 or abs(there - here) == size - 1:
            break
        invert(order, here, there)
        here = here + 1 if here + 1 < size else 0
    split(order, fleet, plans, slot)
