"""A plan in a form that is cheap to change: each route is a doubly linked cycle of *stops*.

A customer's stop has its own number. Each route has a depot of its own, which for route r is the
stop `nodes + r`. So `stop < nodes` asks whether a stop is a customer. A *string* is a run of
customers in a route, from a `first` to a `last`. Each change returns the change in cost.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, inlined, kernel
from dvrp._base.numeric import ONE, ZERO, unsigned
from dvrp.problem.plan_arrays import Cargo, Plans

AWAY = 2**16 - 1  # the route of a customer that is in none
JOURNAL = 1024  # changed stops that can be listed; a power of two
STOPS, ROUTES = 0, 1  # the rows of the journal
_PADDING = 32  # spare stops, since a copy may run one past the last route


class Network(NamedTuple):
    """The problem as a search sees it."""

    costs: Array
    nearest_out: Array  # for each node, the customers that are cheapest to drive to
    nearest_in: Array  # and to come from
    cargo: Cargo
    vehicles: int  # the most routes; this and the rest are limits that only the planner sets
    shift: float  # the longest a route may take, in the units of `costs`; 0 for no limit
    service: Array  # the time spent at each node


class LinkedRoutes(NamedTuple):
    """One plan under search."""

    after: Array  # by stop, as are the next three
    before: Array
    route: Array
    out: Array  # the cost of the arc that leaves it
    loads: Array  # by route
    times: Array  # each route's duration, if that is limited
    used: Array  # one number: the routes from this one on are empty
    # The journal, with which the planner keeps or undoes a trial without copying the whole plan.
    changed: Array  # a row of the STOPS that were changed, and one of the ROUTES
    changes: Array  # how many of each
    listed: Array  # whether each route is among those

    @classmethod
    def new(cls, nodes: int) -> Self:
        stops = 2 * nodes + _PADDING
        after, before, route = np.zeros((3, stops), np.uint16)
        return cls(
            after,
            before,
            route,
            out=np.zeros(stops),
            loads=np.zeros(nodes),
            times=np.zeros(nodes),
            used=np.zeros(1, np.uint64),
            changed=np.zeros((2, max(JOURNAL, nodes)), np.uint16),
            changes=np.zeros(2, np.uint64),
            listed=np.zeros(nodes, np.bool_),
        )


@inlined
def _note_stop(linked: LinkedRoutes, stop: Index) -> None:
    """Enter a stop in the journal. If that overflows, the count still shows it."""
    linked.changed[STOPS, linked.changes[STOPS] & unsigned(JOURNAL - 1)] = stop
    linked.changes[STOPS] += ONE


@inlined
def note_route(linked: LinkedRoutes, route: Index) -> None:
    """Enter a route in the journal, unless it is there already."""
    linked.changed[ROUTES, linked.changes[ROUTES]] = route
    linked.changes[ROUTES] += unsigned(not linked.listed[route])
    linked.listed[route] = True


@inlined
def arc(costs: Array, here: Index, there: Index) -> float:
    """Return the cost from one stop to another, of which either may be a depot."""
    nodes = unsigned(len(costs))
    return float(costs[here if here < nodes else ZERO, there if there < nodes else ZERO])


@inlined
def join(linked: LinkedRoutes, costs: Array, here: Index, there: Index) -> float:
    """Let the stop `there` follow the stop `here`."""
    old = linked.out[here]
    new = arc(costs, here, there)
    linked.after[here], linked.before[there], linked.out[here] = there, here, new
    _note_stop(linked, here)
    return float(new - old)


@inlined
def _relabel(
    linked: LinkedRoutes, network: Network, first: Index, last: Index, route: Index
) -> float:
    """Give the customers from `first` to `last` to a route, and return their demand."""
    stop = unsigned(first)
    load = 0.0
    while True:
        linked.route[stop] = route
        load += network.cargo.demands[stop]
        if stop == last:
            return load
        stop = unsigned(linked.after[stop])


@inlined
def time_of(linked: LinkedRoutes, network: Network, first: Index, last: Index) -> float:
    """Sum the time from reaching `first` to leaving `last`."""
    stop = unsigned(first)
    time = float(network.service[last])
    while stop != last:
        time += network.service[stop] + linked.out[stop]
        stop = unsigned(linked.after[stop])
    return time


@inlined
def cut(linked: LinkedRoutes, network: Network, first: Index, last: Index) -> float:
    """Take a string out of its route, and close the gap. The string keeps its inner arcs."""
    route, gap = linked.route[first], linked.out[last]
    linked.loads[route] -= _relabel(linked, network, first, last, AWAY)
    linked.out[last] = 0.0
    change = join(linked, network.costs, linked.before[first], linked.after[last]) - float(gap)
    if network.shift:
        linked.times[route] += change - time_of(linked, network, first, last)
    note_route(linked, route)
    return change


@inlined
def paste(
    linked: LinkedRoutes, network: Network, first: Index, last: Index, behind: Index
) -> float:
    """Put a string that was cut out into a route, just after the stop `behind`."""
    costs, route, following = network.costs, linked.route[behind], linked.after[behind]
    linked.loads[route] += _relabel(linked, network, first, last, route)
    if first != last:
        note_string(linked, first, last)
    if route == linked.used[0]:
        linked.used[0] += ONE
    change = join(linked, costs, behind, first) + join(linked, costs, last, following)
    if network.shift:
        linked.times[route] += change + time_of(linked, network, first, last)
    note_route(linked, route)
    return change


@inlined
def note_string(linked: LinkedRoutes, first: Index, last: Index) -> None:
    """Enter each customer of a string in the journal."""
    stop = unsigned(first)
    _note_stop(linked, last)
    while stop != last:
        _note_stop(linked, stop)
        stop = unsigned(linked.after[stop])


@kernel
def exchange_tails(linked: LinkedRoutes, network: Network, here: Index, other: Index) -> float:
    """Let two routes exchange what follows `here` and `other`. The latter must not be last."""
    nodes = unsigned(len(network.costs))
    change = 0.0
    mine = linked.after[here]
    my_end = linked.before[nodes + linked.route[here]]
    theirs = linked.after[other]
    their_end = linked.before[nodes + linked.route[other]]
    if mine < nodes:
        change += cut(linked, network, mine, my_end)
    change += cut(linked, network, theirs, their_end)
    change += paste(linked, network, theirs, their_end, here)
    if mine < nodes:
        change += paste(linked, network, mine, my_end, other)
    return change


@inlined
def reverse(linked: LinkedRoutes, costs: Array, first: Index, last: Index) -> float:
    """Drive a string in the other direction."""
    ahead, behind = unsigned(linked.before[first]), unsigned(linked.after[last])
    stop = unsigned(first)
    change = 0.0
    while True:
        following = unsigned(linked.after[stop])
        change += join(linked, costs, stop, behind)
        if stop == last:
            return change + join(linked, costs, ahead, stop)
        behind, stop = stop, following


@inlined
def _clear(linked: LinkedRoutes, route: Index) -> None:
    """Make a route empty, so that its depot follows itself."""
    depot = unsigned(len(linked.loads)) + route
    linked.after[depot] = linked.before[depot] = depot
    linked.route[depot] = route
    linked.out[depot] = 0.0
    linked.loads[route] = linked.times[route] = 0.0


@inlined
def clear_journal(linked: LinkedRoutes) -> None:
    """Forget which stops and routes were changed."""
    for entry in range(linked.changes[ROUTES]):
        linked.listed[linked.changed[ROUTES, entry]] = False
    linked.changes[STOPS] = linked.changes[ROUTES] = 0


@kernel
def read(linked: LinkedRoutes, network: Network, plans: Plans, slot: int) -> float:
    """Link up the plan in this slot of `plans`, and return its cost.

    Any customer that it lacks is AWAY.
    """
    nodes = unsigned(len(network.costs))
    for node in range(nodes):
        linked.route[node] = AWAY
        linked.out[node] = 0.0
        _clear(linked, node)
    total = 0.0
    behind = nodes
    linked.used[0] = 0
    for step in range(1, plans.arcs[slot]):
        stop = unsigned(plans.paths[slot, step])
        if stop:
            paste(linked, network, stop, stop, behind)
        behind = stop if stop else nodes + linked.used[0]
    for tail in range(ONE, nodes + linked.used[0]):
        total += linked.out[tail]
    clear_journal(linked)
    return total


@kernel
def write(linked: LinkedRoutes, network: Network, plans: Plans, slot: int) -> bool:
    """Write the plan as a path into this slot of `plans`, and tell whether it is feasible.

    Its cost and its loads are summed afresh, without the rounding errors of many changes.
    """
    costs, cargo = network.costs, network.cargo
    nodes = len(costs)
    path = plans.paths[slot]
    arcs = 0
    total = 0.0
    fits = True
    for route in range(np.int64(linked.used[0])):
        stop = linked.after[nodes + route]
        load = 0.0
        time = float(linked.out[nodes + route])
        total += time
        while stop < nodes:
            load += cargo.demands[stop]
            time += network.service[stop] + linked.out[stop]
            total += linked.out[stop]
            arcs += 1
            path[arcs] = stop
            stop = linked.after[stop]
        if path[arcs]:
            arcs += 1
            path[arcs] = 0
        fits &= load <= cargo.capacity and (time <= network.shift or not network.shift)
    plans.arcs[slot], plans.costs[slot] = arcs, total
    return fits
