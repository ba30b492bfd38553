"""A solution: the routes of all vehicles, and the three constraints of Section II."""

import math
from array import array
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from dvrp._base.checks import Floats

Routes = list[list[int]]

ANY_LOAD = 1e300  # a capacity


@dataclass(frozen=True)
class Plan:
    """A solution: `routes`, one list of customers per vehicle, and the `cost` of all its arcs."""

    routes: list[list[int]]
    cost: float

    @property
    def arcs(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The tails and the heads of the arcs, so that `matrix[plan.arcs]` picks their entries."""
        packed = vars(self).get("_path")
        path = np.frombuffer(packed, np.uint16).astype(np.intp) if packed else to_path(self.routes)
        return path[:-1], path[1:]

    if not TYPE_CHECKING:  # or any misspelt attribute would pass for one

        def __getattr__(self, name):
            """Unpack the routes. Lists can be edited, so the path is dropped."""
            if name != "routes" or "_path" not in vars(self):
                raise AttributeError(f"'Plan' object has no attribute {name!r}")
            vars(self)["routes"] = to_routes(np.frombuffer(vars(self).pop("_path"), np.uint16))
            return self.routes


PlanLike = Plan | Iterable[Iterable[int]]


def packed_plan(path: bytes, cost: float) -> Plan:
    """Wrap a kernel's path. Its routes become lists when first read, and most never are."""
    plan = object.__new__(Plan)
    state = plan.__dict__
    state["_path"], state["cost"] = path, cost
    return plan


def costed(routes: list[list[int]], costs: Floats) -> Plan:
    path = to_path(routes)
    # cumsum adds in driving order, as the kernels do; sum would add pairwise.
    return Plan(routes, float(np.cumsum(costs[path[:-1], path[1:]])[-1]))


def load_limit(capacity: float) -> float:
    return capacity * (1 + 1e-12)  # so that 0.1 + 0.2 fits into 0.3


def to_path(routes: Iterable[Iterable[int]]) -> NDArray[np.intp]:
    """Join routes into the kernels' form of a plan: one walk, such as 0 3 1 0 2 0."""
    return np.array([0, *(node for route in routes for node in (*route, 0))], dtype=np.intp)


def path_bytes(given: PlanLike, demands: Floats, names: Sequence[str] | None) -> bytes:
    """Pack a user's plan for the kernels, which check whom it visits faster than Python can."""
    if type(given) is Plan and (packed := given.__dict__.get("_path")):
        return packed
    routes = given.routes if isinstance(given, Plan) else given
    if type(routes) is list and all(type(route) is list for route in routes):
        driven = list(filter(None, routes))
        nodes = [0]
        for route in driven:
            nodes += [*route, 0]
        if driven and set(map(type, nodes)) == {int} and nodes.count(0) == 1 + len(driven):
            with suppress(OverflowError):
                return array("H", nodes).tobytes()
    return to_path(check_routes(routes, demands, ANY_LOAD, names)).astype(np.uint16).tobytes()


def to_routes(path: NDArray[Any]) -> list[list[int]]:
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
) -> list[list[int]]:
    """Return the non-empty routes as lists, or raise a ValueError that says why they fail."""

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
        if (load := math.fsum(demands[route])) > limit:
            raise ValueError(f"route {number} carries {load:.10g}, above the capacity {limit:.10g}")
    if missing := [node for node in range(1, len(demands)) if node not in route_of]:
        others = f", nor are {len(missing) - 1} more" if missing[1:] else ""
        raise ValueError(f"{label(missing[0])} is not visited{others}")
    return [list(map(int, route)) for route in given if route]
