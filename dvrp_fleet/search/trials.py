"""A trial on a copy of the plan: how far it breaks the limits, and keeping or undoing it."""

from dvrp._base.jit import Index, inlined, kernel
from dvrp._base.numeric import ONE, unsigned
from dvrp.local_search.linked_routes import (
    JOURNAL,
    ROUTES,
    STOPS,
    LinkedRoutes,
    Network,
    clear_journal,
)


@inlined
def excess(linked: LinkedRoutes, network: Network, route: Index) -> float:
    """Return how far a route is over its limits, in vehicle loads and shifts."""
    over = max(float(linked.loads[route]) - network.cargo.capacity, 0.0) / network.cargo.capacity
    if network.shift:
        over += max(float(linked.times[route]) - network.shift, 0.0) / network.shift
    return over


@kernel
def _assign(target: LinkedRoutes, source: LinkedRoutes) -> None:
    """Copy all stops."""
    stops = unsigned(len(source.loads)) + max(source.used[0], target.used[0]) + ONE
    for stop in range(stops):
        target.after[stop] = source.after[stop]
    for stop in range(stops):
        target.before[stop] = source.before[stop]
    for stop in range(stops):
        target.route[stop] = source.route[stop]
    for stop in range(stops):
        target.out[stop] = source.out[stop]


@inlined
def sync(target: LinkedRoutes, source: LinkedRoutes, trial: LinkedRoutes) -> None:
    """Make two plans the same again, by copying what was changed in the one that is the `trial`.

    The source must have every customer. Then `before` follows from `after`, and needs no entry.
    """
    if trial.changes[STOPS] > unsigned(JOURNAL):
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
