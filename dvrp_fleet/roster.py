"""The stops that a memory knows, and which of them are among today's."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from dvrp._base import checks
from dvrp._base.hashes import digest
from dvrp.formats.assembly import number_repeats
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Routes

MIN_SHARED = 0.2  # of the smaller set of customers; with fewer, the memory is another fleet's
MAX_MISSED_LOADINGS = 100  # loadings in a row that a stop may miss


class Stop(NamedTuple):
    name: str  # or empty
    place: str  # likewise
    missed: int = 0


def stops_of(instance: Instance) -> list[Stop]:
    """List the stops by node. Without names or coordinates, a place is a row of this matrix."""
    names = instance.names or [""] * instance.nodes
    if instance.coordinates is not None:
        places = [f"{x + 0.0:.10g} {y + 0.0:.10g}" for x, y in instance.coordinates.tolist()]
    elif instance.names:
        places = [""] * instance.nodes
    else:
        matrix = digest(instance.distances.astype("<f8") + 0.0)[:16]
        places = [f"{matrix} {node}" for node in range(instance.nodes)]
    return list(map(Stop, names, places))


def match(known: list[Stop], today: list[Stop]) -> dict[int, int]:
    """Find the node of each known customer that is there today: by name, or else by place."""
    nodes: dict[int, int] = {}
    for field in ("name", "place"):
        free = defaultdict[str, list[int]](list)
        taken = set(nodes.values())
        for node in reversed(range(1, len(today))):
            if node not in taken and (key := getattr(today[node], field)):
                free[key].append(node)
        for number, stop in enumerate(known):
            if number and number not in nodes and (found := free.get(getattr(stop, field))):
                nodes[number] = found.pop()
    return nodes


def _as_known(today: list[Stop], known: list[Stop], instance: Instance) -> list[Stop]:
    """Name today's stops by the column of their table that the memory knows best."""
    names = {stop.name for stop in known[1:]}
    nodes = instance.origin.nodes_by_row(instance.nodes)
    namings = [today]
    for key in instance.origin.keys:
        if key.identifies and len(key.labels) == instance.nodes:
            by_node = dict(zip(nodes, number_repeats(list(key.labels)), strict=True))
            namings.append([stop._replace(name=by_node[k]) for k, stop in enumerate(today)])
    return max(namings, key=lambda stops: sum(stop.name in names for stop in stops[1:]))


class AbsentStops(NamedTuple):
    """Where a plan had the stops that are not there today. They count on from today's nodes."""

    behind: dict[int, list[int]]  # by the customer that they follow
    ahead: dict[int, list[int]]  # or that they precede, at the start of a route
    alone: Routes

    def restored(self, routes: Routes) -> Routes:
        """Put the absent stops back into today's routes, beside their old neighbours."""

        def around(node: int) -> list[int]:
            return [*self.ahead.get(node, ()), node, *self.behind.get(node, ())]

        return [[stop for node in route for stop in around(node)] for route in routes] + self.alone


def _split(routes: Iterator[list[int]], nodes: int) -> tuple[Routes, AbsentStops]:
    """Part a plan into the routes of today's customers, and the places of the others."""
    today, absent = [], AbsentStops({}, {}, [])
    for route in filter(None, routes):
        if not (present := [stop for stop in route if stop < nodes]):
            absent.alone.append(route)
            continue
        today.append(present)
        waiting = absent.ahead.setdefault(present[0], [])
        for stop in route:
            if stop < nodes:
                waiting = absent.behind.setdefault(stop, [])
            else:
                waiting.append(stop)
    return today, absent


def for_today(
    known: list[Stop], plans: list[Routes], instance: Instance
) -> tuple[list[Stop], list[tuple[Routes, AbsentStops]]]:
    """Return today's stops followed by the absent ones, and the plans in those numbers."""
    stops = stops_of(instance)
    numbers = match(known, _as_known(stops, known, instance) if instance.names else stops)
    recent = sum(not stop.missed for stop in known) - 1
    if not numbers or len(numbers) < MIN_SHARED * min(recent, instance.nodes - 1):
        raise ValueError(
            f"this memory belongs to other stops: it knows {len(numbers)} of the "
            f"{instance.nodes - 1} customers of {instance.name}; name a new file for these"
        )
    planned = {stop for plan in plans for route in plan for stop in route}
    absent = [k for k in sorted(planned - numbers.keys()) if known[k].missed < MAX_MISSED_LOADINGS]
    for number in sorted(absent, key=lambda k: known[k].missed)[: checks.MAX_NODES]:
        numbers[number] = len(stops)
        stops.append(known[number]._replace(missed=known[number].missed + 1))
    renumbered = (([numbers[k] for k in route if k in numbers] for route in plan) for plan in plans)
    return stops, [_split(plan, instance.nodes) for plan in renumbered]
