"""Eq. (1) for a whole colony in step, so that the processor works on many ants at once.

This serves all algorithms whose ants do not change the pheromone as they walk. README.md explains
the short wheel and the whole wheel. Start at `walk_all`, and then read `_step`.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, entry, inlined
from dvrp._base.numeric import (
    DRAWS_IN_A_BLOCK,
    ONE,
    ZERO,
    aligned_table,
    fill_uniform,
    round_up,
    skip,
    uniform,
    unsigned,
)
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
from dvrp.problem.plan_arrays import Cargo, Plans, cost_all

_ANT = np.dtype(
    [
        ("here", np.uint32),
        ("there", np.uint32),  # its choice
        ("returns", np.uint64),  # how often it went back to the depot
    ]
)


class Swarm(NamedTuple):
    """Scratch space for ants that walk in step."""

    wheel: Wheel
    favourites: Array  # of each node
    from_depot: Array  # row 0 of the weights, with its favourites still in it
    ants: Array  # an _ANT for each; the rest have a row or a number for each ant too
    waiting: Array  # WAITING for each customer that it has yet to visit
    loads: Array
    capacities: Array  # all the same, so that vectors can compare them with the loads
    draws: Array  # for this step, from [0, 1)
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
    """Put an ant at a node and mark it as visited.

    Its next choice is preset to the node's first favourite. `_step` looks no further if its draw is
    below `sure`.
    """
    first = swarm.favourites[here]["nodes"][0]
    sure = if_waiting(float(swarm.favourites[here]["sure"]), swarm.waiting[ant, first])
    swarm.waiting[ant, here] = 0
    swarm.ants[ant]["here"] = here
    swarm.ants[ant]["there"] = first
    swarm.sure[ant] = sure


@inlined
def _spin_short_wheels(swarm: Swarm, start: Index, unsure: np.uint64) -> np.uint64:
    """Let each ant in the set `unsure` choose among the favourites of its node.

    Return the set of those whose draw fell on the slice for all other arcs.
    """
    missed = ZERO
    while unsure:
        ant = start + lowest(unsure)
        here = swarm.ants[ant]["here"]
        ends = ends_of(swarm.favourites, here, swarm.waiting[ant])
        scale = scale_of(ends[3] + swarm.favourites[here]["shares"][FAVOURITES])
        rank = count_passed_of_four(ends, scale, swarm.draws[ant])
        swarm.ants[ant]["there"] = swarm.favourites[here]["nodes"][rank]
        missed |= unsigned(rank == FAVOURITES) << lowest(unsure)
        unsure = without_lowest(unsure)
    return missed


@inlined
def _spin_whole_wheel(swarm: Swarm, ant: Index, weights: Array, rng: Array) -> None:
    """Choose for an ant whose draw missed the favourites, among all its waiting customers."""
    here = swarm.ants[ant]["here"]
    ends = ends_of(swarm.favourites, here, swarm.waiting[ant])
    starts, total = lay_out(swarm.wheel, weights[here], swarm.waiting[ant], ends[3])
    point = swarm.draws[ant] * (ends[3] + swarm.favourites[here]["shares"][FAVOURITES])
    again = uniform(rng) * total
    point = point if point < total else again  # past the end lie the visited: spin again
    rank = count_passed_of_four(ends, 1.0, point)
    # Without a branch: if it is no favourite, `nodes[rank]` is 0, and otherwise `other` is.
    other = customer_at(swarm.wheel, starts, point) * unsigned(rank == FAVOURITES)
    swarm.ants[ant]["there"] = unsigned(swarm.favourites[here]["nodes"][rank]) + other


@inlined
def _drive(swarm: Swarm, plans: Plans, cargo: Cargo, step: np.uint64) -> None:
    """Move every ant to its choice and write that into its path, whether it fits or not."""
    for ant in range(unsigned(len(plans.costs))):
        there = swarm.ants[ant]["there"]
        place = step + swarm.ants[ant]["returns"]
        load = swarm.loads[ant] + cargo.demands[there]
        _arrive(swarm, ant, there)
        swarm.loads[ant] = load
        plans.paths[ant, place] = there


@inlined
def _undo_visits(swarm: Swarm, start: Index, full: np.uint64) -> None:
    """Let the customers who did not fit into the `full` ants wait again.

    This is done for all of them before any chooses anew, since a row just written is slow to read.
    """
    while full:
        ant = start + lowest(full)
        swarm.waiting[ant, swarm.ants[ant]["here"]] = WAITING
        full = without_lowest(full)


@inlined
def _choose_from_depot(swarm: Swarm, start: Index, full: np.uint64, rng: Array) -> None:
    """Let each of the `full` ants choose the first customer of a new route, by Eq. (1)."""
    while full:
        ant = start + lowest(full)
        swarm.ants[ant]["there"] = draw(swarm.wheel, swarm.from_depot, swarm.waiting[ant], rng)
        full = without_lowest(full)


@inlined
def _start_route(swarm: Swarm, ant: Index, plans: Plans, cargo: Cargo, step: np.uint64) -> None:
    """Correct a full ant's last move: it goes to the depot, and from there to its new choice."""
    there = swarm.ants[ant]["there"]
    place = step + swarm.ants[ant]["returns"]
    plans.paths[ant, place] = 0
    plans.paths[ant, place + ONE] = there
    swarm.ants[ant]["returns"] += ONE
    swarm.loads[ant] = cargo.demands[there]
    _arrive(swarm, ant, there)


@inlined
def _step(
    swarm: Swarm, plans: Plans, cargo: Cargo, weights: Array, step: np.uint64, rng: Array
) -> None:
    """Let every ant serve one more customer, its `step`-th.

    First all choose, then all drive. Those that are then overloaded take the move back and start a
    new route. Draws are used up for the swarm's spare ants too, and seeded runs rely on that.
    """
    ants = len(plans.costs)
    fill_uniform(rng, swarm.draws[: round_up(len(swarm.ants), DRAWS_IN_A_BLOCK)], ants)
    for start in range(ZERO, unsigned(ants), GROUP):
        unsure = members(start, ants) & which_at_most(swarm.sure, swarm.draws, start)
        missed = _spin_short_wheels(swarm, start, unsure)
        while missed:
            _spin_whole_wheel(swarm, start + lowest(missed), weights, rng)
            missed = without_lowest(missed)
    skip(rng, len(swarm.ants) - ants)
    _drive(swarm, plans, cargo, step)
    for start in range(ZERO, unsigned(ants), GROUP):
        full = members(start, ants) & ~which_at_most(swarm.loads, swarm.capacities, start)
        _undo_visits(swarm, start, full)
        _choose_from_depot(swarm, start, full, rng)
        while full:
            _start_route(swarm, start + lowest(full), plans, cargo, step)
            full = without_lowest(full)


@entry
def walk_all(plans: Plans, world: World, weights: Array, swarm: Swarm, rng: Array) -> None:
    """Let an ant build a plan by Eq. (1) in every slot of `plans`, and cost them.

    `weights` holds the numerators of Eq. (1). It is changed meanwhile, and restored at the end.
    """
    for node in range(weights.shape[1]):
        swarm.from_depot[node] = weights[0, node]
    take_out(swarm.favourites, weights)
    for ant in range(unsigned(len(plans.costs))):
        swarm.loads[ant] = swarm.ants[ant]["returns"] = 0
        swarm.capacities[ant] = world.cargo.capacity
        for node in range(swarm.waiting.shape[1]):
            swarm.waiting[ant, node] = WAITING
        _arrive(swarm, ant, ZERO)
    for step in range(1, len(weights)):
        _step(swarm, plans, world.cargo, weights, unsigned(step), rng)
    for ant in range(len(plans.costs)):
        plans.arcs[ant] = len(weights) + np.int64(swarm.ants[ant]["returns"])
        plans.paths[ant, plans.arcs[ant]] = 0
    cost_all(plans, world.costs)
    put_back(swarm.favourites, weights)
