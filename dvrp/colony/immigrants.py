"""Immigrants (Section IV-C): plans that no ant built, and that deposit pheromone all the same."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, inlined, kernel
from dvrp._base.numeric import below, shuffle, uniform
from dvrp.colony.rules import Rules, Source
from dvrp.problem.plan_arrays import Cargo, Plans, cheapest, split

RANDOM_INVERSION = 0.02  # p of inver-over: how often an inversion is random, and follows no partner


def immigrant_count(rate: float, short_memory_size: int) -> int:
    """Return r K_s, rounded half up: how many of the best ants give way to immigrants."""
    return int(round(rate * short_memory_size, 9) + 0.5)


class Immigrants(NamedTuple):
    """An iteration's immigrants, and the plans that they are made from."""

    plans: Plans  # S_mi
    parents: Plans  # they are bred from the best of these
    partners: Plans  # and take arcs from these
    order: Array  # scratch space, one entry per customer

    @classmethod
    def new(cls, rules: Rules, parents: Plans, partners: Plans, nodes: int) -> Self:
        """Make room for r K_s immigrants, or for none if they would need a parent and lack one."""
        number = immigrant_count(rules.replacement_rate, rules.short_memory_size)
        if rules.immigrants != Source.RANDOM and not len(parents.costs):
            number = 0
        return cls(Plans.empty(number, nodes), parents, partners, np.zeros(nodes - 1, np.uint16))


@kernel
def random_plan(plans: Plans, slot: int, cargo: Cargo, order: Array, rng: Array) -> None:
    """Serve the customers in random order, for RIACO's immigrants and for the first memory.

    The plan goes into the slot, and is not costed. `order` is scratch space.
    """
    for place in range(len(order)):
        order[place] = place + 1
    shuffle(order, len(order), rng)
    split(order, cargo, plans, slot)


@inlined
def _find(values: Array, wanted: int) -> int:
    """Return the first place of a value, which must be there."""
    place = 0
    while values[place] != wanted:
        place += 1
    return place


@inlined
def _next_customer(plans: Plans, slot: int, customer: int) -> int:
    """Find whom a plan serves after this customer. Depots are skipped, and the end wraps round."""
    path = plans.paths[slot]
    place = _find(path, customer) + 1
    if place == plans.arcs[slot]:
        return path[1]
    return path[place] if path[place] else path[place + 1]


@inlined
def invert(order: Array, here: int, there: int) -> None:
    """Reverse a cyclic tour from the place after `here` up to the place `there`.

    The customer who was at `there` then follows the one at `here`.
    """
    size = len(order)
    length = there - here if there > here else there - here + size
    for _ in range(length // 2):
        here = here + 1 if here + 1 < size else 0
        order[here], order[there] = order[there], order[here]
        there = there - 1 if there else size - 1


@kernel
def inver_over(immigrants: Immigrants, slot: int, cargo: Cargo, rng: Array) -> None:
    """Generate an immigrant from the best parent, by inver-over (Guo and Michalewicz, 1998).

    It starts at a random customer, and asks a random partner who comes next. An inversion puts that
    one next in the immigrant too, and it goes on from there. It ends when the two are neighbours
    already. The tour is then cut into routes, in this slot of `immigrants.plans`.
    """
    plans, parents, partners, order = immigrants
    parent = cheapest(parents)
    size = 0  # the parent's customers, without the depot, make a cyclic tour in `order`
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
        if abs(there - here) == 1 or abs(there - here) == size - 1:  # they are neighbours already
            break
        invert(order, here, there)
        here = here + 1 if here + 1 < size else 0
    split(order, cargo, plans, slot)
