"""Eq. (2), mostly without reading the row: a bound shows that a near customer wins."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ONE, round_up
from dvrp.colony.fast.rows import WAITING, heaviest, key_of
from dvrp.colony.fast.vectors import either
from dvrp.colony.pheromone import Trails
from dvrp.colony.world import NEAREST, World

_MARGIN = 1.000001  # far above rounding, and above what `heaviest` takes for a tie


class Greed(NamedTuple):
    """Scratch space."""

    steps: Array  # whether an ant takes the best arc, by the number of customers left
    enough: Array  # the weight with which each of a node's nearest beats all who are farther

    @classmethod
    def new(cls, nodes: int) -> Self:
        steps = np.zeros(round_up(nodes, 32), np.int64)  # as wide as the draws that fill it
        return cls(steps, np.zeros((nodes, NEAREST)))


@inlined
def find_bounds(greed: Greed, world: World, trails: Trails, far: Array) -> None:
    """Find bounds that hold all through an iteration, in which Eq. (4) is the only update.

    It moves tau towards 1, so a weight stays between its present value and its visibility.
    Equal costs are common, so a tie is enough where `key_of` gives it to the nearer customer.
    """
    for here in range(len(greed.enough)):
        nearest, visibility = world.nearest[here], world.near_visibility[here]
        weights = trails.weights[here]
        far[:] = WAITING
        for rank in range(NEAREST - 1):
            far[nearest[rank]] = 0
        most = max(weights[heaviest(weights, far)], visibility[NEAREST - 1]) * _MARGIN
        highest = key_of(most, 0)
        for rank in range(NEAREST - 2, -1, -1):
            there = nearest[rank]
            greed.enough[here, rank] = most if key_of(most, there) > highest else most * _MARGIN
            weight = weights[there]
            bound = either(weight > visibility[rank], weight * _MARGIN, visibility[rank])
            most, highest = max(most, bound), max(highest, key_of(bound, there))


@inlined
def best_arc(greed: Greed, here: Index, world: World, trails: Trails, waiting: Array) -> np.uint64:
    """Choose by Eq. (2), after `find_bounds`."""
    nearest, weights = world.nearest[here], trails.weights[here]
    for first in range(NEAREST - 1):
        if waiting[nearest[first]]:
            break
    else:
        return heaviest(weights, waiting)
    best = np.uint64(nearest[first])
    if weights[best] >= greed.enough[here, first]:
        return best
    # Go on until one wins. Near ties go by exact weight if no pheromone could make up for the
    # distance, and otherwise by `key_of`. Seeded runs rely on that.
    ceiling = trails.ceiling[0]
    most = 0.0
    highest = np.int64(0)
    for rank in range(np.uint64(first), np.uint64(NEAREST - 1)):
        there = np.uint64(nearest[rank])
        if waiting[there]:
            highest = max(highest, key_of(weights[there], there))
            if weights[there] > most:
                best, most = there, weights[there]
            if most > ceiling * world.near_visibility[here, rank + ONE]:
                return best
        if most > greed.enough[here, rank] * _MARGIN and key_of(most, best) == highest:
            return best
    return heaviest(weights, waiting)
