"""A solution, which the code calls a *plan*, and the three constraints of Section II.

A plan has two forms. Users see *routes*, such as [[3, 1], [2]]. Kernels see one *path* through all
of them, with the depot as 0: 0 3 1 0 2 0.
"""

import math
from array import array
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from dvrp._base.checks import Floats

Routes = list[list[int]]

ANY_LOAD = 1e300  # the capacity with which to check whom routes visit, but not what they carry
_LOAD_SLACK = 1e-12  # so that 0.1 + 0.2 fits into 0.3


@dataclass(frozen=True, init=False)
class Plan:
    """A solution: `routes`, one list of customers per vehicle, and the `cost` of all its arcs."""

    routes: Routes
    cost: float

    def __init__(self, routes: Routes, cost: float) -> None:
        vars(self).update(routes=routes, cost=cost)

    @cached_property  # type: ignore[no-redef]
    def routes(self) -> Routes:
        """One list of customers per vehicle."""
        # Only a `packed_plan` gets here. Lists can be edited, so the path must not outlive them.
        return to_routes(np.frombuffer(vars(self).pop("_path"), np.uint16))

    @property
    def arcs(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The tails and the heads of the arcs, so that `matrix[plan.arcs]` picks their entries."""
        packed = vars(self).get("_path")
        path = np.frombuffer(packed, np.uint16).astype(np.intp) if packed else to_path(self.routes)
        return path[:-1], path[1:]


PlanLike = Plan | Iterable[Iterable[int]]


def packed_plan(path: bytes, cost: float) -> Plan:
    """Make a `Plan` from a kernel's path, as the bytes of 16-bit numbers.

    Its routes become lists only when they are first read. Most ants' never are, and making them
    would take longer than building the plans did.
    """
    plan = object.__new__(Plan)
    state = plan.__dict__
    state["_path"], state["cost"] = path, cost
    return plan


def costed(routes: Routes, costs: Floats) -> Plan:
    """Make a `Plan` of routes, by adding up the `costs` of their arcs."""
    path = to_path(routes)
    # cumsum adds in driving order, as the kernels do; sum would add pairwise.
    return Plan(routes, float(np.cumsum(costs[path[:-1], path[1:]])[-1]))


def load_limit(capacity: float) -> float:
    """Return the most that a vehicle may carry, with a little slack for rounding."""
    return capacity * (1 + _LOAD_SLACK)


def to_path(routes: Iterable[Iterable[int]]) -> NDArray[np.intp]:
    """Join routes into one path: [[3, 1], [2]] becomes 0 3 1 0 2 0."""
    return np.array([0, *(node for route in routes for node in (*route, 0))], dtype=np.intp)


def path_bytes(given: PlanLike, demands: Floats, names: Sequence[str] | None) -> bytes:
    """Turn a plan or routes from a user's algorithm into a path for the kernels, as bytes.

    It makes sure of the form alone. The kernel must still check that each customer is visited once,
    which it does faster than Python. `demands` and `names` serve the error messages.
    """
    if type(given) is Plan and (packed := given.__dict__.get("_path")):
        return packed
    routes = given.routes if isinstance(given, Plan) else given
    # The quick way is for lists of plain ints. Anything else gets the full check.
    if type(routes) is list and all(type(route) is list for route in routes):
        driven = list(filter(None, routes))
        nodes = [0]
        for route in driven:
            nodes += [*route, 0]
        if driven and set(map(type, nodes)) == {int} and nodes.count(0) == 1 + len(driven):
            with suppress(OverflowError):
                return array("H", nodes).tobytes()
    return to_path(check_routes(routes, demands, ANY_LOAD, names)).astype(np.uint16).tobytes()


def to_routes(path: NDArray[np.integer]) -> Routes:
    """Cut a path into routes: 0 3 1 0 2 0 becomes [[3, 1], [2]]."""
    nodes = path.tolist()
    routes = []
    start = 1
    while start < len(nodes):
        end = nodes.index(0, start)
        routes.append(nodes[start:end])
        start = end + 1
    return routes


def check_routes(
    routes: Iterable[Iterable[int]], demands: Floats, capacity: float, names: Sequence[str] | None
) -> Routes:
    """Return the non-empty routes as lists, or raise a ValueError that says why they are no plan.

    Each customer must be visited exactly once, and no route may carry more than the capacity.
    `names` are the nodes' names for the message, if they have any.
    """

    def label(node: int) -> str:
        return f"customer {node}" + (f" ({names[node]!r})" if names else "")

    try:
        given = [list(route) for route in routes]
    except TypeError:
        raise ValueError("routes must be lists of customer numbers") from None
    # Twice the kernels' slack, since they may have added the demands in another order.
    limit = 2 * load_limit(capacity) - capacity
    route_of: dict[int, int] = {}
    for number, route in enumerate(given, 1):
        for node in route:
            integral = type(node) is int or (isinstance(node, Integral) and node is not True)
            if not integral or not 0 < node < len(demands):
                raise ValueError(
                    f"route {number} visits {node!r}, but the customers are 1 to {len(demands) - 1}"
                )
            if node in route_of:
                raise ValueError(
                    f"{label(node)} is visited twice: in route {route_of[node]} and route {number}"
                )
            route_of[node] = number
        load = math.fsum(demands[route])
        if load > limit:
            raise ValueError(f"route {number} carries {load:.10g}, above the capacity {limit:.10g}")
    missing = [node for node in range(1, len(demands)) if node not in route_of]
    if missing:
        others = f", nor are {len(missing) - 1} more" if len(missing) > 1 else ""
        raise ValueError(f"{label(missing[0])} is not visited{others}")
    return [list(map(int, route)) for route in given if route]
