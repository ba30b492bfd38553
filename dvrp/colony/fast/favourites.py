"""The four heaviest arcs of each row, and a quick wheel for each set of them that may wait."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.aligned import aligned_table
from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ONE
from dvrp.colony.fast.rows import key_of, sum_and_heaviest

FAVOURITES = 4
_LAST = np.uint64(FAVOURITES - 1)


class Favourites(NamedTuple):
    """A row for each node."""

    nodes: Array  # heaviest first; a last entry of 0 stands for all other arcs
    shares: Array  # their weights
    wheels: Array  # see tabulate
    firsts: Array  # the first favourite
    sure: Array  # its stretch when all wait

    @classmethod
    def new(cls, nodes: int) -> Self:
        shape = (nodes, FAVOURITES + 1)
        return cls(
            np.zeros(shape, np.uint16),
            np.zeros(shape),
            aligned_table(nodes, FAVOURITES * 2**FAVOURITES),
            np.zeros(nodes, np.uint16),
            np.zeros(nodes),
        )


@inlined
def _take(row: Array, there: Index, nodes: Array, shares: Array, rank: np.uint64) -> None:
    """Move an arc out of its row into place `rank`, and past the lighter ones before that."""
    share = float(row[there])
    row[there] = 0.0
    while rank and key_of(share, there) > key_of(shares[rank - ONE], nodes[rank - ONE]):
        nodes[rank], shares[rank] = nodes[rank - ONE], shares[rank - ONE]
        rank -= ONE
    nodes[rank], shares[rank] = there, share


@inlined
def take_out(favourites: Favourites, weights: Array) -> None:
    """Move each row's heaviest arcs out of `weights`. The depot has none, and fills a short row.

    Most are those of the last call. So these go first, and a pass over the rest tells if that was
    right. Where the search starts does not change what it finds.
    """
    for here in range(len(weights)):
        nodes, shares = favourites.nodes[here], favourites.shares[here]
        for rank in range(FAVOURITES):
            _take(weights[here], nodes[rank], nodes, shares, np.uint64(rank))
    for here in range(len(weights)):
        row, nodes, shares = weights[here], favourites.nodes[here], favourites.shares[here]
        while True:
            shares[FAVOURITES], there = sum_and_heaviest(row)
            if key_of(row[there], there) <= key_of(shares[_LAST], nodes[_LAST]):
                break
            row[nodes[_LAST]] = shares[_LAST]
            _take(row, there, nodes, shares, _LAST)


@inlined
def put_back(favourites: Favourites, weights: Array) -> None:
    for here in range(len(weights)):
        for rank in range(FAVOURITES):
            weights[here, favourites.nodes[here, rank]] = favourites.shares[here, rank]


@inlined
def ends_of(shares: Array, waiting: int) -> tuple[float, float, float, float]:
    """Return where each favourite's stretch ends. Bit k of `waiting` says that the kth waits."""
    first = shares[0] if waiting & 1 else 0.0
    second = first + (shares[1] if waiting & 2 else 0.0)
    third = second + (shares[2] if waiting & 4 else 0.0)
    return first, second, third, third + (shares[3] if waiting & 8 else 0.0)


@inlined
def tabulate(favourites: Favourites) -> None:
    """Lay out every node's quick wheel, of length 1, for each set of waiting favourites."""
    for here in range(len(favourites.shares)):
        shares, wheels = favourites.shares[here], favourites.wheels[here]
        for waiting in range(2**FAVOURITES):
            ends = ends_of(shares, waiting)
            scale = 1.0 / max(ends[3] + shares[FAVOURITES], 1e-305)
            at = FAVOURITES * waiting
            wheels[at], wheels[at + 1] = ends[0] * scale, ends[1] * scale
            wheels[at + 2], wheels[at + 3] = ends[2] * scale, ends[3] * scale
        favourites.firsts[here] = favourites.nodes[here, 0]
        favourites.sure[here] = wheels[-FAVOURITES]
