"""The four heaviest arcs of each row, and the quick wheel that they make."""

import numpy as np

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ONE, aligned_table
from dvrp.colony.fast.rows import if_waiting, key_of, sum_and_heaviest

FAVOURITES = 4
_LAST = np.uint64(FAVOURITES - 1)
_ROW = np.dtype(  # one cache line
    [
        ("shares", np.float64, FAVOURITES + 1),  # their weights, heaviest first, then all the rest
        ("sure", np.float64),  # the first one's stretch of a wheel of length 1, when all wait
        ("nodes", np.uint16, 2 * FAVOURITES),  # where they lead, then zeros
    ]
)

Ends = tuple[float, float, float, float]


def new_favourites(nodes: int) -> Array:
    return aligned_table(nodes, _ROW.itemsize, np.uint8).ravel().view(_ROW)


@inlined
def ends_of(favourites: Array, here: Index, waiting: Array) -> Ends:
    """Return where each favourite's stretch ends. A visited one has none."""
    nodes, shares = favourites[here]["nodes"], favourites[here]["shares"]
    first = if_waiting(shares[0], waiting[nodes[0]])
    second = first + if_waiting(shares[1], waiting[nodes[1]])
    third = second + if_waiting(shares[2], waiting[nodes[2]])
    return first, second, third, third + if_waiting(shares[3], waiting[nodes[3]])


@inlined
def scale_of(length: float) -> float:
    """Return the factor that gives a wheel the length 1."""
    return 1.0 / max(length, 1e-305)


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
def take_out(favourites: Array, weights: Array) -> None:
    """Move each row's heaviest arcs out of `weights`. The depot has none, and fills a short row.

    Most are those of the last call. So these go first, and a pass over the rest tells if that was
    right. Where the search starts does not change what it finds.
    """
    for here in range(len(weights)):
        nodes, shares = favourites[here]["nodes"], favourites[here]["shares"]
        for rank in range(FAVOURITES):
            _take(weights[here], nodes[rank], nodes, shares, np.uint64(rank))
    for here in range(len(weights)):
        row, nodes, shares = weights[here], favourites[here]["nodes"], favourites[here]["shares"]
        while True:
            shares[FAVOURITES], there = sum_and_heaviest(row)
            if key_of(row[there], there) <= key_of(shares[_LAST], nodes[_LAST]):
                break
            row[nodes[_LAST]] = shares[_LAST]
            _take(row, there, nodes, shares, _LAST)
        length = shares[0] + shares[1] + shares[2] + shares[3] + shares[FAVOURITES]
        favourites[here]["sure"] = shares[0] * scale_of(length)


@inlined
def put_back(favourites: Array, weights: Array) -> None:
    for here in range(len(weights)):
        nodes, shares = favourites[here]["nodes"], favourites[here]["shares"]
        for rank in range(FAVOURITES):
            weights[here, nodes[rank]] = shares[rank]
