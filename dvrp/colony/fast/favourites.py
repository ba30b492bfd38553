"""Each node's *favourites*, the four heaviest arcs that leave it, and the short wheel of those.

While `swarm.py` walks, the favourites are held here and their weights in the matrix are 0. So a row
of the matrix then holds just "all the rest".
"""

import numpy as np

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ONE, aligned_table, unsigned
from dvrp.colony.fast.rows import if_waiting, key_of, sum_and_heaviest

FAVOURITES = 4
_SHORTEST_WHEEL = 1e-305  # whose inverse is still finite
_LAST = unsigned(FAVOURITES - 1)
_ROW = np.dtype(  # one cache line
    [
        ("shares", np.float64, FAVOURITES + 1),  # their weights, heaviest first, then all the rest
        ("sure", np.float64),  # the first one's stretch of a wheel of length 1, when all wait
        ("nodes", np.uint16, 2 * FAVOURITES),  # where they lead, then zeros
    ]
)

Ends = tuple[float, float, float, float]


def new_favourites(nodes: int) -> Array:
    """Make room for each node's favourites."""
    return aligned_table(nodes, _ROW.itemsize, np.uint8).ravel().view(_ROW)


@inlined
def ends_of(favourites: Array, here: Index, waiting: Array) -> Ends:
    """Return where each favourite's slice of the short wheel ends. A visited one's is empty."""
    nodes, shares = favourites[here]["nodes"], favourites[here]["shares"]
    first = if_waiting(shares[0], waiting[nodes[0]])
    second = first + if_waiting(shares[1], waiting[nodes[1]])
    third = second + if_waiting(shares[2], waiting[nodes[2]])
    return first, second, third, third + if_waiting(shares[3], waiting[nodes[3]])


@inlined
def scale_of(length: float) -> float:
    """Return the factor that gives a wheel the length 1."""
    return 1.0 / max(length, _SHORTEST_WHEEL)


@inlined
def _take(row: Array, there: Index, nodes: Array, shares: Array, rank: np.uint64) -> None:
    """Move an arc from its `row` into place `rank` of the favourites, and up past lighter ones."""
    share = float(row[there])
    row[there] = 0.0
    while rank and key_of(share, there) > key_of(shares[rank - ONE], nodes[rank - ONE]):
        nodes[rank], shares[rank] = nodes[rank - ONE], shares[rank - ONE]
        rank -= ONE
    nodes[rank], shares[rank] = there, share


@inlined
def take_out(favourites: Array, weights: Array) -> None:
    """Move each row's four heaviest arcs from `weights` into `favourites`, and sum the rest.

    Most are those of the last call. So these go first, and a pass over the rest tells if that was
    right. Where the search starts does not change what it finds. A row with too few arcs is filled
    up with the depot, whose weight is 0.
    """
    for here in range(len(weights)):
        nodes, shares = favourites[here]["nodes"], favourites[here]["shares"]
        for rank in range(FAVOURITES):
            _take(weights[here], nodes[rank], nodes, shares, unsigned(rank))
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
    """Undo `take_out`, so that `weights` is whole again."""
    for here in range(len(weights)):
        nodes, shares = favourites[here]["nodes"], favourites[here]["shares"]
        for rank in range(FAVOURITES):
            weights[here, nodes[rank]] = shares[rank]
