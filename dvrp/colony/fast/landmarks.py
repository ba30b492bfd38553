"""Eq. (1) for ants that walk one by one on fixed weights, as under `returns="any_time"`.

Whoever else waits, one range of draws always ends on a row's heaviest arc, its *landmark*. Such a
draw needs no wheel, and gives the customer that `wheel.draw` would.
"""

import numpy as np

from dvrp._base.jit import Array, Index, inlined, kernel
from dvrp._base.numeric import LANES, uniform, unsigned
from dvrp.colony.fast.rows import WAITING, heaviest
from dvrp.colony.fast.wheel import Wheel, customer_at, lay_out

_SLACK = 1e-7  # of a wheel's length: far above the rounding of its sums
LANDMARKS = np.dtype([("node", np.uint64), ("low", np.float64), ("high", np.float64)])


@kernel
def find_landmarks(landmarks: Array, weights: Array, wheel: Wheel, others: Array) -> None:
    """Find each row's landmark, and the range of draws from `low` to `high` that must hit it.

    Its slice lies latest on the wheel if only the arcs before it wait, and earliest if only those
    after it do. The range is what those two have in common. `others` is scratch space.
    """
    others[:] = WAITING
    for here in range(len(weights)):
        there = heaviest(weights[here], others)
        starts, total = lay_out(wheel, weights[here], others, 0.0)
        weight = weights[here, there]
        end = starts[there % unsigned(LANES)] + wheel.sums[there]
        landmarks[here]["node"] = there
        landmarks[here]["low"] = 1.0 - weight / end + _SLACK
        landmarks[here]["high"] = weight / (weight + total - end) - _SLACK


@inlined
def draw_by_landmarks(
    landmarks: Array, here: Index, wheel: Wheel, weights: Array, waiting: Array, rng: Array
) -> np.uint64:
    """Draw a waiting customer by Eq. (1), as `wheel.draw` does, after `find_landmarks`."""
    share, landmark = uniform(rng), landmarks[here]
    if (waiting[landmark["node"]] != 0) & (landmark["low"] < share) & (share < landmark["high"]):
        return unsigned(landmark["node"])
    starts, total = lay_out(wheel, weights, waiting, 0.0)
    return customer_at(wheel, starts, share * total)
