"""Descent to a local optimum, on directed costs. Start at `descend`.

Each move lets one stop follow another: by moving up to three customers, by swapping two, by
exchanging two routes' tails, or by reversing a string. The first move that saves is made. Each
`_try` function tells whether it made its move.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, entry, inlined, kernel
from dvrp._base.numeric import ONE, unsigned
from dvrp.local_search.linked_routes import (
    LinkedRoutes,
    Network,
    clear_journal,
    cut,
    exchange_tails,
    paste,
    read,
    reverse,
    write,
)
from dvrp.local_search.screening import LONGEST, SURROUNDINGS, leg, may_save, note_surroundings
from dvrp.problem.plan_arrays import FIRST, Plans, copy, cost_of

Stop = Index  # unsigned, which indexes faster
_KEPT = 1 - 1e-10  # a move must cost less than this share of what it removes, so the search ends
_SHORT_ROUTE = 4  # customers


class Descent(NamedTuple):
    """A plan under search, with sums along each route that make a move quick to price."""

    linked: LinkedRoutes
    places: Array  # each stop's position in its route
    loads: Array  # what was delivered up to it
    forward: Array  # the cost of the arcs between customers
    backward: Array  # and of driving them the other way
    changed: Array  # for each route, the number of the last move that changed it
    tested: Array  # for each customer, the number of moves when its own were last tried
    around: Array  # each stop's SURROUNDINGS
    found: Plans  # room for the result

    @classmethod
    def new(cls, nodes: int) -> Self:
        places, changed, tested = np.zeros((3, 2 * nodes), np.int64)
        loads, forward, backward = np.zeros((3, 2 * nodes))
        found = Plans.empty(1, nodes)
        around = np.zeros(2 * nodes, SURROUNDINGS)
        sums = places, loads, forward, backward
        return cls(LinkedRoutes.new(nodes), *sums, changed, tested, around, found)


@inlined
def _after(descent: Descent, stop: Index) -> Stop:
    return unsigned(descent.linked.after[stop])


@inlined
def _before(descent: Descent, stop: Index) -> Stop:
    return unsigned(descent.linked.before[stop])


@inlined
def _room(descent: Descent, network: Network, stop: Index) -> float:
    """Return what still fits into the vehicle of a stop."""
    return network.cargo.capacity - float(descent.linked.loads[descent.linked.route[stop]])


@kernel
def _sum_route(descent: Descent, network: Network, route: Index) -> None:
    """Bring the sums and the surroundings of a route's stops up to date, after it has changed."""
    nodes = unsigned(len(network.costs))
    previous = nodes + route
    stop = _after(descent, previous)
    note_surroundings(descent.around, descent.linked, network.costs, previous)
    while stop < nodes:
        note_surroundings(descent.around, descent.linked, network.costs, stop)
        descent.places[stop] = descent.places[previous] + 1
        descent.loads[stop] = descent.loads[previous] + network.cargo.demands[stop]
        descent.forward[stop] = descent.backward[stop] = 0.0
        if previous < nodes:
            descent.forward[stop] = descent.forward[previous] + network.costs[previous, stop]
            descent.backward[stop] = descent.backward[previous] + network.costs[stop, previous]
        previous = stop
        stop = _after(descent, stop)
    descent.linked.loads[route] = descent.loads[previous]  # without the rounding of many moves


@kernel
def _move(descent: Descent, network: Network, first: Stop, last: Stop, behind: Stop) -> None:
    """Move the string from `first` to `last`, so that it follows the stop `behind`."""
    cut(descent.linked, network, first, last)
    paste(descent.linked, network, first, last, behind)


@inlined
def _try_string(descent: Descent, network: Network, first: Stop, last: Stop, behind: Stop) -> bool:
    """Move the customers from `first` to `last` behind another stop, if that saves."""
    costs = network.costs
    previous, following = _before(descent, first), _after(descent, last)
    ahead = _after(descent, behind)
    if descent.linked.route[first] != descent.linked.route[behind]:
        load = descent.loads[last] - descent.loads[previous]
        if load > _room(descent, network, behind):
            return False
    old = leg(costs, previous, first) + leg(costs, last, following) + leg(costs, behind, ahead)
    new = leg(costs, previous, following) + leg(costs, behind, first) + leg(costs, last, ahead)
    if new >= old * _KEPT:
        return False
    _move(descent, network, first, last, behind)
    return True


@inlined
def _try_swap(descent: Descent, network: Network, one: Stop, other: Stop) -> bool:
    """Let two customers who are not next to each other change places, if that saves."""
    costs = network.costs
    if descent.linked.route[one] != descent.linked.route[other]:
        more = network.cargo.demands[other] - network.cargo.demands[one]
        if more > _room(descent, network, one) or -more > _room(descent, network, other):
            return False
    # Now the routes have a, one, b and c, other, d.
    a, b = _before(descent, one), _after(descent, one)
    c, d = _before(descent, other), _after(descent, other)
    old = leg(costs, a, one) + leg(costs, one, b) + leg(costs, c, other) + leg(costs, other, d)
    new = leg(costs, a, other) + leg(costs, other, b) + leg(costs, c, one) + leg(costs, one, d)
    if new >= old * _KEPT:
        return False
    _move(descent, network, one, one, c)
    _move(descent, network, other, other, a)
    return True


@inlined
def _try_tails(descent: Descent, network: Network, here: Stop, other: Stop) -> bool:
    """Let two routes exchange what follows `here` and `other`, if that saves."""
    costs, linked = network.costs, descent.linked
    mine, theirs = _after(descent, here), _after(descent, other)
    old = leg(costs, here, mine) + leg(costs, other, theirs)
    if leg(costs, here, theirs) + leg(costs, other, mine) >= old * _KEPT:
        return False
    my_tail = linked.loads[linked.route[here]] - descent.loads[here]
    their_tail = linked.loads[linked.route[other]] - descent.loads[other]
    heavier = max(descent.loads[here] + their_tail, descent.loads[other] + my_tail)
    if heavier > network.cargo.capacity:
        return False
    if theirs >= unsigned(len(costs)):  # the second tail must not be empty
        here, other = other, here
    exchange_tails(linked, network, here, other)
    return True


@inlined
def _try_reversal(descent: Descent, network: Network, first: Stop, last: Stop) -> bool:
    """Drive a stretch the other way, if that saves. Nothing is subtracted, so no digit is lost."""
    costs, forward, backward = network.costs, descent.forward, descent.backward
    previous, following = _before(descent, first), _after(descent, last)
    old = leg(costs, previous, first) + leg(costs, last, following)
    new = leg(costs, previous, last) + leg(costs, first, following)
    if new + backward[last] + forward[first] >= (old + forward[last] + backward[first]) * _KEPT:
        return False
    reverse(descent.linked, costs, first, last)
    return True


@inlined
def _try_arc(descent: Descent, network: Network, here: Stop, there: Stop) -> bool:
    """Make the first move that lets `there` follow `here` and saves. One may be a route's depot."""
    nodes = unsigned(len(network.costs))
    following, previous = _after(descent, here), _before(descent, there)
    if following == there:
        return False
    # Among very short routes the loads rule moves out sooner than `may_save` would.
    are_short = _SHORT_ROUTE * np.int64(descent.linked.used[0]) > len(network.costs)
    if are_short or may_save(descent.around, network.costs, here, there):
        first, last = here, there
        for _ in range(LONGEST):  # ever longer strings: one starts at `there`, one ends at `here`
            if last < nodes and last != here:
                if _try_string(descent, network, there, last, here):
                    return True
                last = _after(descent, last)
            if first < nodes and first != there:
                if _try_string(descent, network, first, here, previous):
                    return True
                first = _before(descent, first)
        apart = following < nodes and there < nodes and following != previous
        if apart and _try_swap(descent, network, following, there):
            return True
    if descent.linked.route[here] != descent.linked.route[there]:
        return _try_tails(descent, network, here, previous)
    if there < nodes and descent.places[there] < descent.places[here]:
        return False
    if there < nodes and _try_reversal(descent, network, following, there):
        return True
    return here < nodes and _try_reversal(descent, network, here, previous)


@inlined
def _attempt(
    descent: Descent, network: Network, here: Stop, there: Stop, since: Index, moves: int
) -> int:
    """Try an arc, unless both its routes are as they were after move number `since`.

    `moves` counts the moves made so far. It is returned, and is one higher if this made another.
    """
    one, other = descent.linked.route[here], descent.linked.route[there]
    if max(descent.changed[one], descent.changed[other]) <= since:
        return moves
    if not _try_arc(descent, network, here, there):
        return moves
    clear_journal(descent.linked)
    for route in (one, other):
        _sum_route(descent, network, route)
        descent.changed[route] = moves + 1
    return moves + 1


@inlined
def _try_customer(descent: Descent, network: Network, customer: Stop, moves: int) -> int:
    """Try a customer's arcs to its neighbours, and to and from the ends of each route.

    One empty route is tried too. It returns the count of `moves`, as `_attempt` does.
    """
    nodes = unsigned(len(network.costs))
    since = np.int64(descent.tested[customer])
    descent.tested[customer] = moves
    for neighbour in network.nearest_out[customer]:
        if neighbour:
            moves = _attempt(descent, network, customer, unsigned(neighbour), since, moves)
    tried_empty = False
    routes = min(descent.linked.used[0] + ONE, nodes)
    for depot in range(nodes, nodes + routes):
        if _after(descent, depot) == depot:
            if tried_empty:
                continue
            tried_empty = True
        moves = _attempt(descent, network, depot, customer, since, moves)
        moves = _attempt(descent, network, customer, depot, since, moves)
        if _after(descent, depot) != customer:
            moves = _attempt(descent, network, customer, _after(descent, depot), since, moves)
    return moves


@entry
def descend(descent: Descent, network: Network, plans: Plans) -> None:
    """Improve the feasible, costed plan in the first slot until no move saves."""
    nodes, found = unsigned(len(network.costs)), descent.found
    read(descent.linked, network, plans, FIRST)
    for node in range(nodes):
        _sum_route(descent, network, node)
        descent.changed[node] = 0
        descent.tested[node] = -1
    moves = 0
    before = -1
    while moves > before:
        before = moves
        for customer in range(ONE, nodes):
            moves = _try_customer(descent, network, customer, moves)
    if write(descent.linked, network, found, FIRST):  # or else rounding has overloaded a route
        found.costs[0] = cost_of(found, FIRST, network.costs)
        if found.costs[0] < plans.costs[0]:
            copy(found, FIRST, plans, FIRST)
