"""Eq. (2) for ACS: finding the heaviest arc to a waiting customer, mostly without reading the row.

It is nearly always the arc to one of the nearest. Bounds on all farther arcs prove when it is.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import DRAWS_IN_A_BLOCK, ONE, round_up, unsigned
from dvrp.colony.fast.rows import WAITING, heaviest, key_of
from dvrp.colony.fast.vectors import either
from dvrp.colony.pheromone import Trails
from dvrp.colony.world import NEAREST, World

_MARGIN = 1.000001  # far above rounding, and above what `heaviest` takes for a tie


class BestArcSearch(NamedTuple):
    """Scratch space for ACS's greedy steps."""

    is_greedy: Array  # whether the ant takes the best arc, by the number of customers left
    winning_weight: Array  # with which each of a node's nearest beats all who are farther

    @classmethod
    def new(cls, nodes: int) -> Self:
        is_greedy = np.zeros(round_up(nodes, DRAWS_IN_A_BLOCK), np.int64)
        return cls(is_greedy, np.zeros((nodes, NEAREST)))


@inlined
def find_bounds(search: BestArcSearch, world: World, trails: Trails, far: Array) -> None:
    """Fill in `search.winning_weight`, with bounds that hold all through this iteration.

    While the ants walk, Eq. (4) is the only update. It moves tau towards 1, so a weight stays
    between its present value and its visibility. Equal costs are common, so a tie is enough where
    `key_of` gives it to the nearer customer. `far` is scratch space.
    """
    for here in range(len(search.winning_weight)):
        nearest, visibility = world.nearest[here], world.near_visibility[here]
        weights = trails.weights[here]
        far[:] = WAITING
        for rank in range(NEAREST - 1):
            far[nearest[rank]] = 0
        # Going from the farthest to the nearest, `most` bounds the weight of all who are farther,
        # and `highest` their `key_of`.
        most = max(weights[heaviest(weights, far)], visibility[NEAREST - 1]) * _MARGIN
        highest = key_of(most, 0)
        for rank in range(NEAREST - 2, -1, -1):
            there = nearest[rank]
            search.winning_weight[here, rank] = (
                most if key_of(most, there) > highest else most * _MARGIN
            )
            weight = weights[there]
            bound = either(weight > visibility[rank], weight * _MARGIN, visibility[rank])
            most, highest = max(most, bound), max(highest, key_of(bound, there))


@inlined
def best_arc(
    search: BestArcSearch, here: Index, world: World, trails: Trails, waiting: Array
) -> np.uint64:
    """Return the waiting customer to whom the arc from `here` is heaviest: Eq. (2).

    It tries the nearest in turn, and reads the whole row only if `find_bounds` proves none the
    best.
    """
    nearest, weights = world.nearest[here], trails.weights[here]
    for first in range(NEAREST - 1):
        if waiting[nearest[first]]:
            break
    else:
        return heaviest(weights, waiting)
    best = unsigned(nearest[first])
    if weights[best] >= search.winning_weight[here, first]:
        return best
    # Go on until one wins. Near ties go by exact weight if no pheromone could make up for the
    # distance, and otherwise by `key_of`. Seeded runs rely on that.
    ceiling = trails.ceiling[0]
    most = 0.0
    highest = np.int64(0)
    for rank in range(unsigned(first), unsigned(NEAREST - 1)):
        there = unsigned(nearest[rank])
        if waiting[there]:
            highest = max(highest, key_of(weights[there], there))
            if weights[there] > most:
                best, most = there, weights[there]
            if most > ceiling * world.near_visibility[here, rank + ONE]:
                return best
        if most > search.winning_weight[here, rank] * _MARGIN and key_of(most, best) == highest:
            return best
    return heaviest(weights, waiting)
