"""A whole colony's walks by Eq. (1), in step, so that the processor works on many ants at once.

Nine steps in ten go to one of the four heaviest arcs of the row, its *favourites*. So an ant first
spins a wheel of its waiting favourites and one stretch as long as all other arcs together, visited
or not. Only if it lands there is that stretch laid out. Its waiting customers fill the front, and a
point behind them is spun again on the exact wheel. This is rejection sampling: Eq. (1) is exact.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.aligned import aligned_table
from dvrp._base.jit import Array, entry, inlined
from dvrp._base.numeric import ONE, ZERO, bits_of, fill_uniform, round_up, skip, uniform
from dvrp.colony.fast.favourites import (
    FAVOURITES,
    Favourites,
    ends_of,
    put_back,
    tabulate,
    take_out,
)
from dvrp.colony.fast.rows import WAITING, count_passed_of_four
from dvrp.colony.fast.wheel import Wheel, customer_at, draw, lay_out
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import Fleet, Plans, cost_of


class Swarm(NamedTuple):
    """Scratch space."""

    wheel: Wheel
    favourites: Favourites
    from_depot: Array  # row 0 of the weights, whole
    waiting: Array  # per ant, as are the rest
    loads: Array
    draws: Array
    here: Array
    there: Array
    returns: Array  # how often it went back to the depot
    sets: Array  # which favourites wait
    unsure: Array  # the ants that may have missed the first
    missed: Array  # those that missed all
    full: Array  # the ants whose choice did not fit

    @classmethod
    def new(cls, ants: int, nodes: int) -> Self:
        return cls(
            Wheel.new(nodes),
            Favourites.new(nodes),
            aligned_table(1, nodes)[0],
            aligned_table(ants, nodes, np.int8),
            np.zeros(ants),
            np.zeros(round_up(ants, 32)),
            *np.zeros((7, ants), np.uint64),
        )


@inlined
def _spin(swarm: Swarm, ants: int) -> np.uint64:
    """Spin every ant's quick wheel, and return how many missed the favourites."""
    favourites = swarm.favourites
    unsure = missed = ZERO
    for ant in range(np.uint64(ants)):  # a point on the first favourite is so whoever else waits
        here = swarm.here[ant]
        swarm.there[ant] = there = favourites.firsts[here]
        sure = bits_of(favourites.sure[here]) & swarm.waiting[ant, there]
        swarm.unsure[unsure] = ant
        unsure += np.uint64(np.uint64(sure) <= np.uint64(bits_of(swarm.draws[ant])))
    for turn in range(unsure):
        ant = swarm.unsure[turn]
        nodes, wheels = favourites.nodes[swarm.here[ant]], favourites.wheels[swarm.here[ant]]
        waiting = 0
        for bit in range(FAVOURITES - 1, -1, -1):
            waiting = 2 * waiting + swarm.waiting[ant, nodes[bit]]
        waiting *= WAITING
        rank = count_passed_of_four(wheels, np.uint64(FAVOURITES * waiting), swarm.draws[ant])
        swarm.there[ant], swarm.sets[ant] = nodes[rank], waiting
        swarm.missed[missed] = ant
        missed += rank // np.uint64(FAVOURITES)
    return missed


@inlined
def _decide(swarm: Swarm, ant: int, weights: Array, rng: Array) -> None:
    """Choose for an ant that missed the favourites."""
    here = swarm.here[ant]
    nodes, shares = swarm.favourites.nodes[here], swarm.favourites.shares[here]
    ends = ends_of(shares, swarm.sets[ant])
    starts, total = lay_out(swarm.wheel, weights[here], swarm.waiting[ant], ends[3])
    point = swarm.draws[ant] * (ends[3] + shares[FAVOURITES])
    again = uniform(rng) * total
    point = point if point < total else again
    rank = ZERO
    for end in ends:
        rank += np.uint64(end <= point)
    other = customer_at(swarm.wheel, starts, point) * np.uint64(rank == FAVOURITES)
    swarm.there[ant] = np.uint64(nodes[rank]) + other


@inlined
def _drive(swarm: Swarm, plans: Plans, fleet: Fleet, step: np.uint64) -> np.uint64:
    """Move every ant to its choice, and return how many found that it does not fit."""
    full = ZERO
    for ant in range(np.uint64(len(plans.costs))):
        swarm.here[ant] = there = swarm.there[ant]
        swarm.loads[ant] = load = swarm.loads[ant] + fleet.demands[there]
        plans.paths[ant, step + swarm.returns[ant]] = there
        is_full = bits_of(load) > bits_of(fleet.capacity)
        swarm.waiting[ant, there] = WAITING * np.int8(is_full)
        swarm.full[full] = ant
        full += np.uint64(is_full)
    return full


@inlined
def _start_route(
    swarm: Swarm, ant: int, plans: Plans, fleet: Fleet, step: np.uint64, rng: Array
) -> None:
    """Send a full ant to the depot in place of its choice, and draw afresh from there."""
    swarm.here[ant] = there = draw(swarm.wheel, swarm.from_depot, swarm.waiting[ant], rng)
    swarm.loads[ant] = fleet.demands[there]
    swarm.waiting[ant, there] = 0
    place = step + swarm.returns[ant]
    plans.paths[ant, place] = 0
    plans.paths[ant, place + ONE] = there
    swarm.returns[ant] += ONE


@inlined
def _step(
    swarm: Swarm, plans: Plans, fleet: Fleet, weights: Array, step: np.uint64, rng: Array
) -> None:
    """Let every ant serve one more customer."""
    ants = len(plans.costs)
    draws = swarm.draws[: round_up(ants, 16)]  # whole vectors are cheaper than a remainder
    fill_uniform(rng, draws)
    skip(rng, len(swarm.draws) - len(draws))  # seeded runs rely on both skips
    for turn in range(_spin(swarm, ants)):
        _decide(swarm, swarm.missed[turn], weights, rng)
    skip(rng, len(swarm.here) - ants)
    for turn in range(_drive(swarm, plans, fleet, step)):
        _start_route(swarm, swarm.full[turn], plans, fleet, step, rng)


@entry
def walk_all(plans: Plans, world: World, weights: Array, swarm: Swarm, rng: Array) -> None:
    """Build and cost a plan in every slot."""
    for ant in range(len(plans.costs)):
        swarm.here[ant] = swarm.loads[ant] = swarm.returns[ant] = 0
        for node in range(swarm.waiting.shape[1]):
            swarm.waiting[ant, node] = WAITING
    for node in range(weights.shape[1]):
        swarm.from_depot[node] = weights[0, node]
    take_out(swarm.favourites, weights)
    tabulate(swarm.favourites)
    for step in range(1, len(weights)):
        _step(swarm, plans, world.fleet, weights, np.uint64(step), rng)
    for ant in range(len(plans.costs)):
        plans.arcs[ant] = len(weights) + np.int64(swarm.returns[ant])
        plans.paths[ant, plans.arcs[ant]] = 0
        plans.costs[ant] = cost_of(plans, ant, world.costs)
    put_back(swarm.favourites, weights)
