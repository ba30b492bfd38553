"""One ant's choice among the waiting customers of a row."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.aligned import LANES, aligned_table
from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ZERO, round_up, uniform
from dvrp.colony.fast.rows import heaviest, running_sums
from dvrp.colony.pheromone import Trails
from dvrp.colony.world import NEAREST, World


class Wheel(NamedTuple):
    """The roulette wheel of Eq. (1), laid out lane by lane."""

    sums: Array  # running sums down each lane
    starts: Array  # where each lane starts, and the last one ends
    draws: Array

    @classmethod
    def new(cls, nodes: int) -> Self:
        return cls(aligned_table(1, nodes)[0], np.zeros(LANES + 1), np.zeros(round_up(nodes, 32)))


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
    start = wheel.starts[lane]
    passed = ZERO
    for block in range(len(wheel.sums) // LANES):
        passed += np.uint64(start + wheel.sums[lane + np.uint64(block * LANES)] <= point)
    return lane + np.uint64(LANES) * passed


@inlined
def draw(wheel: Wheel, weights: Array, waiting: Array, rng: Array) -> np.uint64:
    """Draw a customer by Eq. (1)."""
    return customer_at(wheel, uniform(rng) * lay_out(wheel, weights, waiting, 0.0))


@inlined
def best_arc(here: Index, world: World, trails: Trails, waiting: Array) -> np.uint64:
    """Choose by Eq. (2). Mostly a near customer wins by more than pheromone could make up for."""
    nearest, weights = world.nearest[here], trails.weights[here]
    best = ZERO
    most = 0.0
    ceiling = trails.ceiling[0]
    for rank in range(NEAREST - 1):
        if waiting[nearest[rank]]:
            if weights[nearest[rank]] > most:
                best = np.uint64(nearest[rank])
                most = weights[nearest[rank]]
            if most > ceiling * world.visibility[here, nearest[rank + 1]]:
                return best
    return heaviest(weights, waiting)
