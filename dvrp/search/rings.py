"""A plan that is cheap to change: each route is a doubly linked ring through its own depot.

The planner and `Environment.improve` share it. Customers keep their numbers.
Route r's depot is the *stop* `nodes + r`.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, inlined, kernel
from dvrp._base.numeric import ONE, ZERO
from dvrp.problem.plan_arrays import Fleet, Plans

AWAY = 2**16 - 1  # the route of a customer that is in none
JOURNAL = 1024  # changed stops that can be listed; a power of two
STOPS, ROUTES = 0, 1


class Network(NamedTuple):
    """The problem as a search sees it."""

    costs: Array
    nearest_out: Array  # for each node, the customers that are cheapest to drive to
    nearest_in: Array  # and to come from
    fleet: Fleet
    vehicles: int
    shift: float  # the longest a route may take, in the units of `costs`; 0 for no limit
    service: Array


class Rings(NamedTuple):
    after: Array
    before: Array
    route: Array
    out: Array  # the cost of the arc that leaves each stop
    loads: Array
    times: Array  # each route's duration, if that is limited
    used: Array  # the routes from this one on are empty
    changed: Array  # the STOPS and the ROUTES that were changed since the last `sync`
    changes: Array  # and their numbers
    listed: Array  # whether each route is among those

    @classmethod
    def new(cls, nodes: int) -> Self:
        after, before, route = np.zeros((3, 2 * nodes + 32), np.uint16)
        out, used = np.zeros(2 * nodes + 32), np.zeros(1, np.uint64)
        changed = np.zeros((2, max(JOURNAL, nodes)), np.uint16)
        journal = changed, np.zeros(2, np.uint64), np.zeros(nodes, np.bool_)
        return cls(after, before, route, out, np.zeros(nodes), np.zeros(nodes), used, *journal)


@inlined
def _note_stop(rings: Rings, stop: Index) -> None:
    rings.changed[STOPS, rings.changes[STOPS] & np.uint64(JOURNAL - 1)] = stop
    rings.changes[STOPS] += ONE


@inlined
def note_route(rings: Rings, route: Index) -> None:
    rings.changed[ROUTES, rings.changes[ROUTES]] = route
    rings.changes[ROUTES] += np.uint64(not rings.listed[route])
    rings.listed[route] = True


@inlined
def arc(costs: Array, here: Index, there: Index) -> float:
    nodes = np.uint64(len(costs))
    return float(costs[here if here < nodes else ZERO, there if there < nodes else ZERO])


@inlined
def join(rings: Rings, costs: Array, here: Index, there: Index) -> float:
    """Let `there` follow `here`. Like every change, it returns the change in cost."""
    old = rings.out[here]
    new = arc(costs, here, there)
    rings.after[here], rings.before[there], rings.out[here] = there, here, new
    _note_stop(rings, here)
    return float(new - old)


@inlined
def _relabel(rings: Rings, network: Network, first: Index, last: Index, route: Index) -> float:
    """Give the customers from `first` to `last` to a route, and return their demand."""
    stop = np.uint64(first)
    load = 0.0
    while True:
        rings.route[stop] = route
        load += network.fleet.demands[stop]
        if stop == last:
            return load
        stop = np.uint64(rings.after[stop])


@inlined
def time_of(rings: Rings, network: Network, first: Index, last: Index) -> float:
    """Sum the time from reaching `first` to leaving `last`."""
    stop = np.uint64(first)
    time = float(network.service[last])
    while stop != last:
        time += network.service[stop] + rings.out[stop]
        stop = np.uint64(rings.after[stop])
    return time


@inlined
def cut(rings: Rings, network: Network, first: Index, last: Index) -> float:
    """Take out a string, which keeps its inner arcs."""
    route, gap = rings.route[first], rings.out[last]
    rings.loads[route] -= _relabel(rings, network, first, last, AWAY)
    rings.out[last] = 0.0
    change = join(rings, network.costs, rings.before[first], rings.after[last]) - float(gap)
    if network.shift:
        rings.times[route] += change - time_of(rings, network, first, last)
    note_route(rings, route)
    return change


@inlined
def paste(rings: Rings, network: Network, first: Index, last: Index, behind: Index) -> float:
    costs, route, following = network.costs, rings.route[behind], rings.after[behind]
    rings.loads[route] += _relabel(rings, network, first, last, route)
    if first != last:
        note_string(rings, first, last)
    if route == rings.used[0]:
        rings.used[0] += ONE
    change = join(rings, costs, behind, first) + join(rings, costs, last, following)
    if network.shift:
        rings.times[route] += change + time_of(rings, network, first, last)
    note_route(rings, route)
    return change


@inlined
def note_string(rings: Rings, first: Index, last: Index) -> None:
    stop = np.uint64(first)
    _note_stop(rings, last)
    while stop != last:
        _note_stop(rings, stop)
        stop = np.uint64(rings.after[stop])


@kernel
def exchange_tails(rings: Rings, network: Network, here: Index, other: Index) -> float:
    """Let two routes exchange what follows `here` and `other`."""
    nodes = np.uint64(len(network.costs))
    change = 0.0
    mine = rings.after[here]
    my_end = rings.before[nodes + rings.route[here]]
    theirs = rings.after[other]
    their_end = rings.before[nodes + rings.route[other]]
    if mine < nodes:
        change += cut(rings, network, mine, my_end)
    change += cut(rings, network, theirs, their_end)
    change += paste(rings, network, theirs, their_end, here)
    if mine < nodes:
        change += paste(rings, network, mine, my_end, other)
    return change


@inlined
def reverse(rings: Rings, costs: Array, first: Index, last: Index) -> float:
    ahead, behind = np.uint64(rings.before[first]), np.uint64(rings.after[last])
    stop = np.uint64(first)
    change = 0.0
    while True:
        following = np.uint64(rings.after[stop])
        change += join(rings, costs, stop, behind)
        if stop == last:
            return change + join(rings, costs, ahead, stop)
        behind, stop = stop, following


@inlined
def _clear(rings: Rings, route: Index) -> None:
    depot = np.uint64(len(rings.loads)) + route
    rings.after[depot] = rings.before[depot] = depot
    rings.route[depot] = route
    rings.out[depot] = 0.0
    rings.loads[route] = rings.times[route] = 0.0


@inlined
def excess(rings: Rings, network: Network, route: Index) -> float:
    """Return how far a route is over its limits, in vehicle loads and shifts."""
    over = max(float(rings.loads[route]) - network.fleet.capacity, 0.0) / network.fleet.capacity
    if network.shift:
        over += max(float(rings.times[route]) - network.shift, 0.0) / network.shift
    return over


@kernel
def _assign(target: Rings, source: Rings) -> None:
    """Copy all stops."""
    stops = np.uint64(len(source.loads)) + max(source.used[0], target.used[0]) + ONE
    for stop in range(stops):
        target.after[stop] = source.after[stop]
    for stop in range(stops):
        target.before[stop] = source.before[stop]
    for stop in range(stops):
        target.route[stop] = source.route[stop]
    for stop in range(stops):
        target.out[stop] = source.out[stop]


@inlined
def clear_journal(rings: Rings) -> None:
    for entry in range(rings.changes[ROUTES]):
        rings.listed[rings.changed[ROUTES, entry]] = False
    rings.changes[STOPS] = rings.changes[ROUTES] = 0


@inlined
def sync(target: Rings, source: Rings, trial: Rings) -> None:
    """Make two plans the same again, by copying what was changed in the one that is the `trial`.

    The source must have every customer. Then `before` follows from `after`, and needs no entry.
    """
    if trial.changes[STOPS] > np.uint64(JOURNAL):
        _assign(target, source)
    else:
        for entry in range(trial.changes[STOPS]):
            stop = trial.changed[STOPS, entry]
            after = target.after[stop] = source.after[stop]
            target.before[after] = stop
            target.route[stop], target.out[stop] = source.route[stop], source.out[stop]
    for entry in range(trial.changes[ROUTES]):
        route = trial.changed[ROUTES, entry]
        target.loads[route], target.times[route] = source.loads[route], source.times[route]
    target.used[0] = source.used[0]
    clear_journal(trial)


@kernel
def read(rings: Rings, network: Network, plans: Plans, slot: int) -> float:
    """Take over a plan, and return its cost. Customers that it lacks are AWAY."""
    nodes = np.uint64(len(network.costs))
    for node in range(nodes):
        rings.route[node] = AWAY
        rings.out[node] = 0.0
        _clear(rings, node)
    total = 0.0
    behind = nodes
    rings.used[0] = 0
    for step in range(1, plans.arcs[slot]):
        stop = np.uint64(plans.paths[slot, step])
        if stop:
            paste(rings, network, stop, stop, behind)
        behind = stop if stop else nodes + rings.used[0]
    for tail in range(ONE, nodes + rings.used[0]):
        total += rings.out[tail]
    clear_journal(rings)
    return total


@kernel
def write(rings: Rings, network: Network, plans: Plans, slot: int) -> bool:
    """Store the plan with its cost, and tell whether it is feasible. Both are summed afresh."""
    costs, fleet = network.costs, network.fleet
    nodes = len(costs)
    path = plans.paths[slot]
    arcs = 0
    total = 0.0
    fits = True
    for route in range(np.int64(rings.used[0])):
        stop = rings.after[nodes + route]
        load = 0.0
        time = float(rings.out[nodes + route])
        total += time
        while stop < nodes:
            load += fleet.demands[stop]
            time += network.service[stop] + rings.out[stop]
            total += rings.out[stop]
            arcs += 1
            path[arcs] = stop
            stop = rings.after[stop]
        if path[arcs]:
            arcs += 1
            path[arcs] = 0
        fits &= load <= fleet.capacity and (time <= network.shift or not network.shift)
    plans.arcs[slot], plans.costs[slot] = arcs, total
    return fits
