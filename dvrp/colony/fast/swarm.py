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
from dvrp.colony.fast.rows import WAITING, heaviest
from dvrp.colony.fast.wheel import Wheel, customer_at, lay_out
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import Fleet, Plans, cost_of

FAVOURITES = 4


class Swarm(NamedTuple):
    """Scratch space."""

    wheel: Wheel
    from_depot: Array  # row 0 of the weights, whole
    favourites: Array  # per node; a last entry of 0 stands for all other arcs
    shares: Array  # their weights
    wheels: Array  # see _tabulate
    firsts: Array  # the first favourite
    sure: Array  # its stretch when all wait
    waiting: Array  # per ant, as are the rest
    loads: Array
    draws: Array
    here: Array
    there: Array
    sets: Array  # which favourites wait
    unsure: Array  # the ants that may have missed the first
    missed: Array  # those that missed all
    full: Array  # the ants whose choice did not fit

    @classmethod
    def new(cls, ants: int, nodes: int) -> Self:
        shape = (nodes, FAVOURITES + 1)
        return cls(
            Wheel.new(nodes),
            aligned_table(1, nodes)[0],
            np.zeros(shape, np.uint16),
            np.zeros(shape),
            aligned_table(nodes, FAVOURITES * 2**FAVOURITES),
            np.zeros(nodes, np.uint16),
            np.zeros(nodes),
            aligned_table(ants, nodes, np.int8),
            np.zeros(ants),
            np.zeros(round_up(ants, 32)),
            *np.zeros((6, ants), np.uint64),
        )


@inlined
def _take_favourites(swarm: Swarm, weights: Array) -> None:
    """Move each row's heaviest arcs out of `weights`."""
    everyone = swarm.waiting[0]
    nodes = len(weights)
    for first in range(0, nodes, 16):  # rows take turns, since each pass waits for the last
        rows = range(np.uint64(first), np.uint64(min(first + 16, nodes)))
        for rank in range(FAVOURITES):
            for here in rows:
                there = heaviest(weights[here], everyone)
                swarm.favourites[here, rank], swarm.shares[here, rank] = there, weights[here, there]
                weights[here, there] = 0.0
        for here in rows:
            swarm.shares[here, FAVOURITES] = lay_out(swarm.wheel, weights[here], everyone, 0.0)


@inlined
def _ends(shares: Array, waiting: int) -> tuple[float, float, float, float]:
    """Return where each favourite's stretch ends. Bit k of `waiting` says that the kth waits."""
    first = shares[0] if waiting & 1 else 0.0
    second = first + (shares[1] if waiting & 2 else 0.0)
    third = second + (shares[2] if waiting & 4 else 0.0)
    return first, second, third, third + (shares[3] if waiting & 8 else 0.0)


@inlined
def _tabulate(swarm: Swarm) -> None:
    """Lay out every node's quick wheel, of length 1, for each set of waiting favourites."""
    for here in range(len(swarm.shares)):
        shares, wheels = swarm.shares[here], swarm.wheels[here]
        for waiting in range(2**FAVOURITES):
            ends = _ends(shares, waiting)
            scale = 1.0 / max(ends[3] + shares[FAVOURITES], 1e-305)
            at = FAVOURITES * waiting
            wheels[at], wheels[at + 1] = ends[0] * scale, ends[1] * scale
            wheels[at + 2], wheels[at + 3] = ends[2] * scale, ends[3] * scale
        swarm.firsts[here], swarm.sure[here] = swarm.favourites[here, 0], wheels[-FAVOURITES]


@inlined
def _spin(swarm: Swarm, ants: int) -> np.uint64:
    """Spin every ant's quick wheel, and return how many missed the favourites."""
    unsure = missed = ZERO
    for ant in range(ants):  # a point on the first favourite is so whoever else waits
        here = swarm.here[ant]
        swarm.there[ant] = there = swarm.firsts[here]
        sure = bits_of(swarm.sure[here]) & swarm.waiting[ant, there]
        swarm.unsure[unsure] = ant
        unsure += np.uint64(sure <= bits_of(swarm.draws[ant]))
    for turn in range(unsure):
        ant = swarm.unsure[turn]
        waiting = 0
        rank = ZERO
        favourites, wheels = swarm.favourites[swarm.here[ant]], swarm.wheels[swarm.here[ant]]
        for bit in range(FAVOURITES):
            waiting -= swarm.waiting[ant, favourites[bit]] << bit
        for end in range(FAVOURITES):
            limit = wheels[np.uint64(FAVOURITES * waiting + end)]
            rank += np.uint64(bits_of(limit) <= bits_of(swarm.draws[ant]))
        swarm.there[ant], swarm.sets[ant] = favourites[rank], waiting
        swarm.missed[missed] = ant
        missed += np.uint64(rank == FAVOURITES)
    return missed


@inlined
def _decide(swarm: Swarm, ant: int, weights: Array, rng: Array) -> None:
    here = swarm.here[ant]
    rank = ZERO
    ends = _ends(swarm.shares[here], swarm.sets[ant])
    total = lay_out(swarm.wheel, weights[here], swarm.waiting[ant], ends[3])
    point = swarm.draws[ant] * (ends[3] + swarm.shares[here, FAVOURITES])
    again = uniform(rng) * total
    point = point if point < total else again
    for end in ends:
        rank += np.uint64(end <= point)
    other = customer_at(swarm.wheel, point) * np.uint64(rank == FAVOURITES)
    swarm.there[ant] = np.uint64(swarm.favourites[here, rank]) + other


@inlined
def _visit(swarm: Swarm, ant: int, load: float, plans: Plans) -> None:
    there = swarm.there[ant]
    arcs = np.uint64(plans.arcs[ant]) + ONE
    swarm.here[ant] = there
    swarm.loads[ant] = load
    swarm.waiting[ant, there] = 0
    plans.paths[ant, arcs], plans.arcs[ant] = there, arcs


@inlined
def _step(swarm: Swarm, plans: Plans, fleet: Fleet, weights: Array, rng: Array) -> None:
    """Let every ant serve one more customer."""
    ants = len(plans.costs)
    full = ZERO
    draws = swarm.draws[: round_up(ants, 16)]  # whole vectors are cheaper than a remainder
    fill_uniform(rng, draws)
    skip(rng, len(swarm.draws) - len(draws))  # seeded runs rely on both skips
    for turn in range(_spin(swarm, ants)):
        _decide(swarm, swarm.missed[turn], weights, rng)
    skip(rng, len(swarm.here) - ants)
    for ant in range(ants):
        load = swarm.loads[ant] + fleet.demands[swarm.there[ant]]
        if load <= fleet.capacity:
            _visit(swarm, ant, load, plans)
        else:
            swarm.full[full] = ant
            full += ONE
    for turn in range(full):  # back to the depot, and draw afresh from there
        ant = swarm.full[turn]
        swarm.there[ant] = 0
        _visit(swarm, ant, 0.0, plans)
        total = lay_out(swarm.wheel, swarm.from_depot, swarm.waiting[ant], 0.0)
        swarm.there[ant] = customer_at(swarm.wheel, uniform(rng) * total)
        _visit(swarm, ant, fleet.demands[swarm.there[ant]], plans)


@entry
def walk_all(plans: Plans, world: World, weights: Array, swarm: Swarm, rng: Array) -> None:
    """Build and cost a plan in every slot."""
    for ant in range(len(plans.costs)):
        swarm.here[ant] = swarm.loads[ant] = plans.arcs[ant] = 0
        for node in range(swarm.waiting.shape[1]):
            swarm.waiting[ant, node] = WAITING
    for node in range(weights.shape[1]):
        swarm.from_depot[node] = weights[0, node]
    _take_favourites(swarm, weights)
    _tabulate(swarm)
    for _ in range(1, len(weights)):
        _step(swarm, plans, world.fleet, weights, rng)
    for ant in range(len(plans.costs)):
        plans.arcs[ant] += 1
        plans.paths[ant, plans.arcs[ant]] = 0
        plans.costs[ant] = cost_of(plans, ant, world.costs)
    for here in range(len(weights)):
        for rank in range(FAVOURITES):
            weights[here, swarm.favourites[here, rank]] = swarm.shares[here, rank]
