"""One ant's walk by Eqs. (1) and (2), for when each ant must see the trail of the one before."""

from typing import NamedTuple, Self

import numpy as np

from .jit import Array, Index, inlined, kernel
from .numeric import ONE, ZERO, fill_uniform, uniform
from .pheromone import Trails, local_update
from .plans import Fleet, Plans
from .roads import NEAREST, Roads
from .rows import LANES, WAITING, heaviest, passed, running_sums, table


class Wheel(NamedTuple):
    """The roulette wheel of Eq. (1), laid out lane by lane."""

    sums: Array  # running sums down each lane
    starts: Array  # where each lane starts, and the last one ends
    draws: Array

    @classmethod
    def new(cls, nodes: int) -> Self:
        return cls(table(1, nodes)[0], np.zeros(LANES + 1), np.zeros(-(-nodes // 32) * 32))


@inlined
def lay_out(wheel: Wheel, weights: Array, waiting: Array, start: float) -> float:
    """Give each waiting customer its stretch of the wheel from `start` on. Returns the end."""
    running_sums(weights, waiting, wheel.sums)
    last = np.uint64(len(wheel.sums) - LANES)
    wheel.starts[0] = start
    for lane in range(LANES):
        start += wheel.sums[last + np.uint64(lane)]
        wheel.starts[lane + 1] = start
    return start


@inlined
def customer_at(wheel: Wheel, point: float) -> np.uint64:
    lane = ZERO
    for later in range(1, LANES):
        lane += np.uint64(wheel.starts[later] <= point)
    return lane + np.uint64(LANES) * passed(wheel.sums, lane, wheel.starts[lane], point)


@inlined
def draw(wheel: Wheel, weights: Array, waiting: Array, rng: Array) -> np.uint64:
    """Eq. (1)."""
    return customer_at(wheel, uniform(rng) * lay_out(wheel, weights, waiting, 0.0))


@inlined
def best_arc(here: Index, roads: Roads, trails: Trails, waiting: Array) -> np.uint64:
    """Eq. (2). Mostly a near customer wins by more than any pheromone could make up for."""
    nearest, weights = roads.nearest[here], trails.weights[here]
    best, most = ZERO, 0.0
    for rank in range(NEAREST - 1):
        if waiting[nearest[rank]]:
            if weights[nearest[rank]] > most:
                best, most = np.uint64(nearest[rank]), weights[nearest[rank]]
            if most > trails.ceiling[0] * roads.visibility[here, nearest[rank + 1]]:
                return best
    return heaviest(weights, waiting)


@kernel
def draw_nearby(nearest: Array, weights: Array, waiting: Array, rng: Array, greedy: bool) -> int:
    """Eqs. (1) and (2) among the nearest customers; Eq. (2) among all if none of those waits."""
    best, most, total = 0, 0.0, 0.0
    for there in nearest:
        weight = weights[there] * (waiting[there] != 0)
        total += weight
        if weight > most:
            best, most = there, weight
    if total == 0.0:
        return int(np.int64(heaviest(weights, waiting)))
    if not greedy:
        point, total = uniform(rng) * total, 0.0
        for there in nearest:
            total += weights[there] * (waiting[there] != 0)
            if point < total:
                return there
    return best


@inlined
def _walk(
    plans: Plans, slot: int, fleet: Fleet, roads: Roads, trails: Trails, wheel: Wheel,
    waiting: Array, rng: Array, exploitation: float, rho: float, candidates: int, both: bool,
) -> None:  # fmt: skip
    path = plans.paths[slot]
    for node in range(len(waiting)):
        waiting[node] = WAITING
    here, arcs, load, cost, left = np.uint16(0), ZERO, 0.0, 0.0, np.uint64(len(fleet.demands) - 1)
    fill_uniform(rng, wheel.draws)
    while left:
        greedy, weights = wheel.draws[left] < exploitation, trails.weights[here]
        if candidates:
            nearest = roads.nearest[here, :candidates]
            there = np.uint16(draw_nearby(nearest, weights, waiting, rng, greedy))
        elif greedy:
            there = np.uint16(best_arc(here, roads, trails, waiting))
        else:
            there = np.uint16(draw(wheel, weights, waiting, rng))
        load += fleet.demands[there]
        if load > fleet.capacity:
            there, load, wheel.draws[left] = np.uint16(0), 0.0, uniform(rng)
        else:
            waiting[there] = 0
            left -= ONE
        local_update(trails, roads, here, there, rho, both)
        cost += roads.costs[here, there]
        arcs += ONE
        path[arcs] = here = there
    local_update(trails, roads, here, np.uint16(0), rho, both)
    path[arcs + ONE] = 0
    plans.arcs[slot] = arcs + ONE
    plans.costs[slot] = cost + roads.costs[here, 0]


@kernel
def walk_each(
    plans: Plans, fleet: Fleet, roads: Roads, trails: Trails, wheel: Wheel,
    waiting: Array, rng: Array, exploitation: float, rho: float, candidates: int, both: bool,
) -> None:  # fmt: skip
    """Build and cost a plan in every slot, with Eq. (4) after each step unless rho is 0."""
    for slot in range(len(plans.costs)):
        if candidates or both or trails.alpha != 1.0:
            _walk(plans, slot, fleet, roads, trails, wheel, waiting, rng, exploitation, rho,
                  candidates, both and rho > 0.0)  # fmt: skip
        else:  # a copy compiled without the options, which would slow it
            _walk(
                plans, slot, fleet, roads, trails, wheel, waiting, rng, exploitation, rho, 0, False
            )
