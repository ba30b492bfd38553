"""Ruin and recreate by string removal, after Christiaens and Vanden Berghe (2020).

Every move returns its change in cost. The constants were tuned; see docs/fleet/benchmarks.md.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ONE, ZERO, below, uniform, unsigned
from dvrp.local_search.linked_routes import (
    AWAY,
    LinkedRoutes,
    Network,
    arc,
    cut,
    join,
    note_string,
    paste,
    time_of,
)

STRINGS, LONGEST = 3, 8  # of a ruin, at most
NEAR = 12  # neighbours that a move considers
ENDS = 16  # routes at whose ends a piece is tried


class Shape(NamedTuple):
    """Of the strings of one ruin."""

    longest: int
    whole: float  # the share that keep most of their short arcs


class Pieces(NamedTuple):
    """What waits to be put back: strings, many of them of one customer."""

    firsts: Array
    lasts: Array
    loads: Array
    number: Array

    @classmethod
    def new(cls, nodes: int) -> Self:
        firsts, lasts = np.zeros((2, nodes), np.uint64)
        return cls(firsts, lasts, np.zeros(nodes), np.zeros(1, np.int64))


@inlined
def _put(pieces: Pieces, place: Index, first: Index, last: Index, load: float) -> None:
    pieces.firsts[place], pieces.lasts[place], pieces.loads[place] = first, last, load


@inlined
def add(pieces: Pieces, first: Index, last: Index, load: float, rng: Array) -> None:
    """Add a piece at a random place, so that the pieces are always shuffled."""
    end, place = unsigned(pieces.number[0]), unsigned(below(rng, pieces.number[0] + 1))
    _put(pieces, end, pieces.firsts[place], pieces.lasts[place], pieces.loads[place])
    _put(pieces, place, first, last, load)
    pieces.number[0] += 1


@inlined
def heaviest_first(pieces: Pieces) -> None:
    """Sort the pieces, so that the light ones are left to fill the gaps."""
    for piece in range(1, pieces.number[0]):
        first, last, load = pieces.firsts[piece], pieces.lasts[piece], pieces.loads[piece]
        place = unsigned(piece)
        while place and pieces.loads[place - ONE] < load:
            before = place - ONE
            _put(pieces, place, pieces.firsts[before], pieces.lasts[before], pieces.loads[before])
            place = before
        _put(pieces, place, first, last, load)


@inlined
def _remove_string(
    linked: LinkedRoutes, network: Network, pieces: Pieces, seed: Index, shape: Shape, rng: Array
) -> float:
    """Cut out a random string around the `seed`, and add it to the pieces.

    It breaks into several, the likelier at its longer arcs.
    """
    length = 1 + below(rng, shape.longest)
    nodes = len(network.costs)
    first = unsigned(seed)
    last = unsigned(seed)
    for _ in range(below(rng, length)):
        if linked.before[first] < nodes:
            first = unsigned(linked.before[first])
            length -= 1
    for _ in range(length - 1):
        if linked.after[last] < nodes:
            last = unsigned(linked.after[last])
    change = cut(linked, network, first, last)
    stop = first
    load = 0.0
    glue = 1.0 if uniform(rng) < shape.whole else 0.0  # an arc of this cost breaks half of the time
    while True:
        load += network.cargo.demands[stop]
        following = unsigned(linked.after[stop])
        gap = float(linked.out[stop])
        if stop == last or uniform(rng) * (gap + glue) <= gap:
            add(pieces, first, stop, load, rng)
            change -= gap
            linked.out[stop] = 0.0
            first = following
            load = 0.0
        if stop == last:
            return change
        stop = following


@inlined
def ruin(
    linked: LinkedRoutes, network: Network, pieces: Pieces, seed: Index, whole: float, rng: Array
) -> float:
    """Remove strings through `seed` and through its nearest customers that are still in a route."""
    strings = 1 + below(rng, STRINGS)
    shape = Shape(1 + below(rng, LONGEST), whole)
    near = network.nearest_out[seed] if uniform(rng) < 0.5 else network.nearest_in[seed]
    change = 0.0
    rank = 0
    stop = unsigned(seed)
    while True:
        if linked.route[stop] != AWAY:
            change += _remove_string(linked, network, pieces, stop, shape, rng)
            strings -= 1
        if strings == 0 or rank == len(near):
            return change
        stop = unsigned(near[rank])
        rank += 1


@inlined
def transplant(
    linked: LinkedRoutes, network: Network, pieces: Pieces, string: Array, rng: Array
) -> float:
    """Take out the customers of a string of another plan, and join them as that plan does."""
    change = 0.0
    load = 0.0
    step = 0
    while step < len(string) and string[step]:
        change += cut(linked, network, string[step], string[step])
        if step:
            change += join(linked, network.costs, string[step - 1], string[step])
        load += network.cargo.demands[string[step]]
        step += 1
    add(pieces, string[0], string[step - 1], load, rng)
    return change


@inlined
def _added_overload(linked: LinkedRoutes, network: Network, route: Index, load: float) -> float:
    """Return the overload that `load` would add to a route."""
    return min(max(float(linked.loads[route]) + load - network.cargo.capacity, 0.0), load)


@inlined
def _added_overtime(linked: LinkedRoutes, network: Network, route: Index, time: float) -> float:
    """Return the overtime, in shifts, that this much more `time` would add to a route."""
    over = float(linked.times[route]) - network.shift
    return (max(over + time, 0.0) - max(over, 0.0)) / network.shift


@inlined
def _cheapest_place(
    linked: LinkedRoutes, network: Network, pieces: Pieces, piece: Index, penalty: float, rng: Array
) -> tuple[np.uint64, float]:
    """Find the stop to put a piece behind, near it or at a route's end, and the price."""
    first = pieces.firsts[piece]
    last = pieces.lasts[piece]
    load = float(pieces.loads[piece])
    costs = network.costs
    nodes = unsigned(len(network.costs))
    per_load = penalty / network.cargo.capacity
    time = time_of(linked, network, first, last) if network.shift else 0.0
    least = np.inf
    best = nodes
    for rank in range(min(NEAR, network.nearest_out.shape[1])):
        source = unsigned(network.nearest_in[first, rank])
        target = unsigned(network.nearest_out[last, rank])
        for near, behind in ((source, source), (target, unsigned(linked.before[target]))):
            if linked.route[near] != AWAY:
                cost = arc(costs, behind, first) + arc(costs, last, linked.after[behind])
                cost -= linked.out[behind]
                if cost < least:
                    if network.shift:
                        cost += penalty * _added_overtime(
                            linked, network, linked.route[near], time + cost
                        )
                    cost += per_load * _added_overload(linked, network, linked.route[near], load)
                    if cost < least:
                        least, best = cost, behind
    routes = min(linked.used[0] + ONE, unsigned(network.vehicles))  # the last may be a new one
    tried = min(routes, unsigned(ENDS))
    start = unsigned(uniform(rng) * (routes - tried + ONE)) if tried < routes else ZERO
    for turn in range(tried):
        route = start + turn if turn + ONE < tried else routes - ONE
        extra = per_load * _added_overload(linked, network, route, load)
        if extra < least or least < 0.0:
            for behind in (nodes + route, unsigned(linked.before[nodes + route])):
                cost = arc(costs, behind, first) + arc(costs, last, linked.after[behind])
                cost -= linked.out[behind]
                if network.shift:
                    cost += penalty * _added_overtime(linked, network, route, time + cost)
                if cost + extra < least:
                    least = cost + extra
                    best = behind
    return best, least


@inlined
def recreate(
    linked: LinkedRoutes, network: Network, pieces: Pieces, penalty: float, room: float, rng: Array
) -> float:
    """Put each piece where it costs least, at `penalty` for each unit of excess.

    Once their prices are well above `room`, it gives up and returns infinity. Under traffic a later
    piece may still be a short cut, which is worth waiting for only where trials are plentiful.
    """
    later_saving = 1200 / len(network.costs)
    change = 0.0
    number = pieces.number[0]
    pieces.number[0] = 0
    for piece in range(number):
        behind, price = _cheapest_place(linked, network, pieces, piece, penalty, rng)
        room -= price
        if room < -later_saving * (number - 1 - piece):
            for left in range(piece, number):
                note_string(linked, pieces.firsts[left], pieces.lasts[left])
            return np.inf
        change += paste(linked, network, pieces.firsts[piece], pieces.lasts[piece], behind)
    return change
