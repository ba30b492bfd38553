"""Eq. (2), mostly without reading the row: a bound shows that a near customer wins."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ONE, round_up
from dvrp.colony.fast.rows import heaviest
from dvrp.colony.pheromone import Trails
from dvrp.colony.world import NEAREST, World

_MARGIN = 1.000001  # far above rounding, and above what `heaviest` takes for a tie


class Greed(NamedTuple):
    """Scratch space."""

    steps: Array  # whether an ant takes the best arc, by the number of customers left
    leaders: Array  # whether each of a node's nearest outweighs all who are farther

    @classmethod
    def new(cls, nodes: int) -> Self:
        steps = np.zeros(round_up(nodes, 32), np.int64)  # as wide as the draws that fill it
        return cls(steps, np.zeros((nodes, NEAREST), np.bool_))


@inlined
def find_leaders(greed: Greed, world: World, trails: Trails) -> None:
    """Find those that lead all through an iteration, in which Eq. (4) is the only update.

    It moves tau towards 1, so a weight stays between its present value and its visibility.
    """
    for here in range(len(greed.leaders)):
        nearest, visibility = world.nearest[here], world.near_visibility[here]
        farther = trails.ceiling[0] * visibility[NEAREST - 1]
        for rank in range(NEAREST - 2, -1, -1):
            weight = trails.weights[here, nearest[rank]]
            greed.leaders[here, rank] = min(weight, visibility[rank]) > farther * _MARGIN
            farther = max(farther, max(weight, visibility[rank]))


@inlined
def best_arc(greed: Greed, here: Index, world: World, trails: Trails, waiting: Array) -> np.uint64:
    """Choose by Eq. (2), after `find_leaders`."""
    nearest, weights = world.nearest[here], trails.weights[here]
    for first in range(NEAREST - 1):
        if waiting[nearest[first]]:
            break
    else:
        return heaviest(weights, waiting)
    best = np.uint64(nearest[first])
    if greed.leaders[here, first]:
        return best
    # Go on until one wins by more than pheromone could make up for.
    ceiling = trails.ceiling[0]
    most = 0.0
    for rank in range(np.uint64(first), np.uint64(NEAREST - 1)):
        if waiting[nearest[rank]]:
            if weights[nearest[rank]] > most:
                best = np.uint64(nearest[rank])
                most = weights[nearest[rank]]
            if most > ceiling * world.near_visibility[here, rank + ONE]:
                return best
    return heaviest(weights, waiting)
