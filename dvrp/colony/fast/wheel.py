"""Eq. (1) for one ant: a roulette wheel with a slice for each waiting customer of a row.

The slices may lie in any order. Here it is the one that suits vectors: customers 0, 8, 16, ... make
the first *lane*, then come 1, 9, 17, ..., and so on.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, inlined
from dvrp._base.numeric import LANES, ONE, ZERO, aligned_table, uniform, unsigned
from dvrp.colony.fast.rows import count_passed, running_sums
from dvrp.colony.fast.vectors import either

_SHORT_ROW = 256  # up to here, comparing a point with every end is quicker than bisection

Starts = tuple[float, ...]  # where each lane's stretch of the wheel starts


class Wheel(NamedTuple):
    """Scratch space for one wheel."""

    sums: Array  # running sums down each lane
    order: Array  # the nodes as they lie on it

    @classmethod
    def new(cls, nodes: int) -> Self:
        sums = aligned_table(1, nodes)[0]
        order = np.arange(len(sums), dtype=np.uint16).reshape(-1, LANES).T.flatten()
        return cls(sums, order)


@inlined
def lay_out(wheel: Wheel, weights: Array, waiting: Array, start: float) -> tuple[Starts, float]:
    """Give each waiting customer a slice as long as its weight, from the point `start` on.

    Returns:
        Where each lane starts, and where the wheel ends.
    """
    running_sums(weights, waiting, wheel.sums)
    lanes = wheel.sums[unsigned(len(wheel.sums) - LANES) :]
    second = start + lanes[0]  # spelt out, so that they stay in registers
    third = second + lanes[1]
    fourth = third + lanes[2]
    fifth = fourth + lanes[3]
    sixth = fifth + lanes[4]
    seventh = sixth + lanes[5]
    eighth = seventh + lanes[6]
    return (start, second, third, fourth, fifth, sixth, seventh, eighth), eighth + lanes[7]


@inlined
def customer_at(wheel: Wheel, starts: Starts, point: float) -> np.uint64:
    """Find whose slice holds the `point`, on the wheel that `lay_out` has just made.

    On a long row it finds the lane first, and then bisects that.
    """
    if len(wheel.sums) <= _SHORT_ROW:
        return unsigned(wheel.order[count_passed(wheel.sums, starts, point)])
    lane = ZERO
    for later in range(1, LANES):
        lane += unsigned(starts[later] <= point)
    start = starts[lane]
    there = lane
    left = unsigned(len(wheel.sums) // LANES)
    while left > ONE:
        half = left >> ONE
        ahead = there + half * unsigned(LANES)
        there = either(start + wheel.sums[ahead - unsigned(LANES)] <= point, ahead, there)
        left -= half
    return there


@inlined
def draw(wheel: Wheel, weights: Array, waiting: Array, rng: Array) -> np.uint64:
    """Draw a waiting customer with a probability in proportion to its weight: Eq. (1)."""
    starts, total = lay_out(wheel, weights, waiting, 0.0)
    return customer_at(wheel, starts, uniform(rng) * total)
