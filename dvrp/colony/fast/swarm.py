"""A whole colony's walks by Eq. (1), in step, so that the processor works on many ants at once.

Nine steps in ten go to one of the four heaviest arcs of the row, its *favourites*. So an ant first
spins a wheel of its waiting favourites and one stretch as long as all other arcs together, visited
or not. Only if it lands there is that stretch laid out. Its waiting customers fill the front, and a
point behind them is spun again on the exact wheel. This is rejection sampling: Eq. (1) is exact.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, entry, inlined
from dvrp._base.numeric import ONE, ZERO, aligned_table, fill_uniform, round_up, skip, uniform
from dvrp.colony.fast.favourites import (
    FAVOURITES,
    ends_of,
    new_favourites,
    put_back,
    scale_of,
    take_out,
)
from dvrp.colony.fast.groups import GROUP, lowest, members, which_at_most, without_lowest
from dvrp.colony.fast.rows import WAITING, count_passed_of_four, if_waiting
from dvrp.colony.fast.wheel import Wheel, customer_at, draw, lay_out
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import Fleet, Plans

_ANT = np.dtype(
    [
        ("here", np.uint32),
        ("there", np.uint32),  # its choice
        ("returns", np.uint64),  # how often it went back to the depot
    ]
)


class Swarm(NamedTuple):
    """Scratch space."""

    wheel: Wheel
    favourites: Array
    from_depot: Array  # row 0 of the weights, whole
    ants: Array
    waiting: Array  # per ant, as are the rest
    loads: Array
    capacities: Array
    draws: Array
    sure: Array  # a draw below this means the first favourite, whoever else waits

    @classmethod
    def new(cls, ants: int, nodes: int) -> Self:
        return cls(
            Wheel.new(nodes),
            new_favourites(nodes),
            aligned_table(1, nodes)[0],
            np.zeros(ants, _ANT),
            aligned_table(ants, nodes, np.int8),
            *aligned_table(4, round_up(ants, int(GROUP))),
        )


@inlined
def _arrive(swarm: Swarm, ant: Index, here: Index) -> None:
    """Put an ant at a node, and guess that it will choose the first favourite."""
    first = swarm.favourites[here]["nodes"][0]
    sure = if_waiting(float(swarm.favourites[here]["sure"]), swarm.waiting[ant, first])
    swarm.waiting[ant, here] = 0
    swarm.ants[ant]["here"] = here
    swarm.ants[ant]["there"] = first
    swarm.sure[ant] = sure


@inlined
def _spin(swarm: Swarm, start: Index, unsure: np.uint64) -> np.uint64:
    """Spin these ants' quick wheels, and return the set of those that missed the favourites."""
    missed = ZERO
    while unsure:
        ant = start + lowest(unsure)
        here = swarm.ants[ant]["here"]
        ends = ends_of(swarm.favourites, here, swarm.waiting[ant])
        scale = scale_of(ends[3] + swarm.favourites[here]["shares"][FAVOURITES])
        rank = count_passed_of_four(ends, scale, swarm.draws[ant])
        swarm.ants[ant]["there"] = swarm.favourites[here]["nodes"][rank]
        missed |= np.uint64(rank == FAVOURITES) << lowest(unsure)
        unsure = without_lowest(unsure)
    return missed


@inlined
def _decide(swarm: Swarm, ant: Index, weights: Array, rng: Array) -> None:
    """Choose for an ant that missed the favourites."""
    here = swarm.ants[ant]["here"]
    ends = ends_of(swarm.favourites, here, swarm.waiting[ant])
    starts, total = lay_out(swarm.wheel, weights[here], swarm.waiting[ant], ends[3])
    point = swarm.draws[ant] * (ends[3] + swarm.favourites[here]["shares"][FAVOURITES])
    again = uniform(rng) * total
    point = point if point < total else again
    rank = count_passed_of_four(ends, 1.0, point)
    other = customer_at(swarm.wheel, starts, point) * np.uint64(rank == FAVOURITES)
    swarm.ants[ant]["there"] = np.uint64(swarm.favourites[here]["nodes"][rank]) + other


@inlined
def _drive(swarm: Swarm, plans: Plans, fleet: Fleet, step: np.uint64) -> None:
    """Move every ant to its choice, whether that fits or not."""
    for ant in range(np.uint64(len(plans.costs))):
        there = swarm.ants[ant]["there"]
        place = step + swarm.ants[ant]["returns"]
        load = swarm.loads[ant] + fleet.demands[there]
        _arrive(swarm, ant, there)
        swarm.loads[ant] = load
        plans.paths[ant, place] = there


@inlined
def _take_back(swarm: Swarm, start: Index, full: np.uint64) -> None:
    """Undo the moves that did not fit. This goes first: a row just written is slow to read."""
    while full:
        ant = start + lowest(full)
        swarm.waiting[ant, swarm.ants[ant]["here"]] = WAITING
        full = without_lowest(full)


@inlined
def _draw_afresh(swarm: Swarm, start: Index, full: np.uint64, rng: Array) -> None:
    """Let these ants choose from the depot."""
    while full:
        ant = start + lowest(full)
        swarm.ants[ant]["there"] = draw(swarm.wheel, swarm.from_depot, swarm.waiting[ant], rng)
        full = without_lowest(full)


@inlined
def _start_route(swarm: Swarm, ant: Index, plans: Plans, fleet: Fleet, step: np.uint64) -> None:
    """Move an ant to its choice by way of the depot."""
    there = swarm.ants[ant]["there"]
    place = step + swarm.ants[ant]["returns"]
    plans.paths[ant, place] = 0
    plans.paths[ant, place + ONE] = there
    swarm.ants[ant]["returns"] += ONE
    swarm.loads[ant] = fleet.demands[there]
    _arrive(swarm, ant, there)


@inlined
def _step(
    swarm: Swarm, plans: Plans, fleet: Fleet, weights: Array, step: np.uint64, rng: Array
) -> None:
    """Let every ant serve one more customer. Seeded runs rely on the draws that are skipped."""
    ants = len(plans.costs)
    fill_uniform(rng, swarm.draws[: round_up(len(swarm.ants), 32)], ants)
    for start in range(ZERO, np.uint64(ants), GROUP):
        unsure = members(start, ants) & which_at_most(swarm.sure, swarm.draws, start)
        missed = _spin(swarm, start, unsure)
        while missed:
            _decide(swarm, start + lowest(missed), weights, rng)
            missed = without_lowest(missed)
    skip(rng, len(swarm.ants) - ants)
    _drive(swarm, plans, fleet, step)
    for start in range(ZERO, np.uint64(ants), GROUP):
        full = members(start, ants) & ~which_at_most(swarm.loads, swarm.capacities, start)
        _take_back(swarm, start, full)
        _draw_afresh(swarm, start, full, rng)
        while full:
            _start_route(swarm, start + lowest(full), plans, fleet, step)
            full = without_lowest(full)


@entry
def walk_all(plans: Plans, world: World, weights: Array, swarm: Swarm, rng: Array) -> None:
    """Build and cost a plan in every slot."""
    for node in range(weights.shape[1]):
        swarm.from_depot[node] = weights[0, node]
    take_out(swarm.favourites, weights)
    for ant in range(np.uint64(len(plans.costs))):
        swarm.loads[ant] = swarm.ants[ant]["returns"] = 0
        swarm.capacities[ant] = world.fleet.capacity
        for node in range(swarm.waiting.shape[1]):
            swarm.waiting[ant, node] = WAITING
        _arrive(swarm, ant, ZERO)
    for step in range(1, len(weights)):
        _step(swarm, plans, world.fleet, weights, np.uint64(step), rng)
    for ant in range(len(plans.costs)):
        plans.arcs[ant] = len(weights) + np.int64(swarm.ants[ant]["returns"])
        plans.paths[ant, plans.arcs[ant]] = 0
    cost_all(plans, world.costs)
    put_back(swarm.favourites, weights)


@inlined
def cost_all(plans: Plans, costs: Array) -> None:
    """Cost two plans at a time, since each sum has to wait for its last addition."""
    for slot in range(0, len(plans.costs), 2):
        other = min(slot + 1, len(plans.costs) - 1)
        if plans.arcs[slot] < plans.arcs[other]:
            short, long = slot, other
        else:
            short, long = other, slot
        one, two = plans.paths[short], plans.paths[long]
        first = second = 0.0
        for step in range(np.uint64(plans.arcs[short])):
            first += costs[one[step], one[step + ONE]]
            second += costs[two[step], two[step + ONE]]
        for step in range(np.uint64(plans.arcs[short]), np.uint64(plans.arcs[long])):
            second += costs[two[step], two[step + ONE]]
        plans.costs[short], plans.costs[long] = first, second
