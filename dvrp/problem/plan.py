"""A solution: the routes of all vehicles, and the three constraints of Section II."""

import math
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from dvrp._base.checks import Floats


class _Attributes:
    """Holds a plan's attributes as they are stored, with or without its routes."""

    _packed = None  # the path, until the routes are read


_stored, _store = vars(_Attributes)["__dict__"].__get__, vars(_Attributes)["__dict__"].__set__


@dataclass(frozen=True)
class Plan(_Attributes):
    """Routes and what they cost.

    Attributes
    ----------
    routes
        One list of customers per vehicle, without the depot.
    cost
        The sum over all arcs, those from and to the depot too.
    """

    routes: list[list[int]]
    cost: float

    @property
    def arcs(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The tails and the heads of the arcs, so that `matrix[plan.arcs]` picks their entries."""
        path = to_path(self.routes) if (packed := packed_path(self)) is None else packed
        path = path.astype(np.intp, copy=False)
        return path[:-1], path[1:]

    if not TYPE_CHECKING:  # or any misspelt attribute would pass for one

        def __getattr__(self, name):
            if name != "routes" or name not in vars(self):
                raise AttributeError(f"'Plan' object has no attribute {name!r}")
            return self.routes

        @property
        def __dict__(self):
            """Unpack first, so that `vars`, `dir`, copies and pickles see a plain plan."""
            if (path := packed_path(self)) is not None:  # lists can be edited, so it must go
                _store(self, {"routes": to_routes(path), "cost": self.cost})
            return _stored(self)

        def __getstate__(self):
            return vars(self)


def packed_plan(path: bytes, cost: float) -> Plan:
    """Wrap a kernel's path. Its routes become lists when first read, and most never are."""
    plan = object.__new__(Plan)
    state = _stored(plan)
    state["_packed"], state["cost"] = path, cost
    return plan


def packed_bytes(plan: object) -> bytes | None:
    """Return the path of a plan whose routes were never read."""
    return plan._packed if type(plan) is Plan else None  # noqa: SLF001 (hidden from users)


def packed_path(plan: Plan) -> NDArray[np.uint16] | None:
    packed = packed_bytes(plan)
    return None if packed is None else np.frombuffer(packed, np.uint16)


def costed(routes: list[list[int]], costs: Floats) -> Plan:
    path = to_path(routes)
    # cumsum adds in driving order, as the kernels do; sum would add pairwise.
    return Plan(routes, float(np.cumsum(costs[path[:-1], path[1:]])[-1]))


def load_limit(capacity: float) -> float:
    return capacity * (1 + 1e-12)  # so that 0.1 + 0.2 fits into 0.3


def to_path(routes: Iterable[Iterable[int]]) -> NDArray[np.intp]:
    """Join routes into the kernels' form of a plan: one walk, such as 0 3 1 0 2 0."""
    return np.array([0, *(node for route in routes for node in (*route, 0))], dtype=np.intp)


def plain_path(routes: object) -> NDArray[np.uint16] | None:
    """Quickly join lists of ints that could be customers. Anything else gives None."""
    if type(routes) is not list or not all(type(route) is list for route in routes):
        return None
    nodes = [0]
    depots = 1
    for route in filter(None, routes):
        nodes += [*route, 0]
        depots += 1
    if set(map(type, nodes)) != {int} or nodes.count(0) != depots:
        return None
    try:
        return np.frombuffer(array("H", nodes), np.uint16)
    except OverflowError:
        return None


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
