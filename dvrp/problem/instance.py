"""The capacitated vehicle routing problem of Section II."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.hashes import digest
from dvrp.problem.distances import euclidean
from dvrp.problem.plan import Plan, check_routes, costed


class LabelColumn(NamedTuple):
    """A column of an instance's file that another file may refer to."""

    heading: str
    labels: tuple[str, ...]  # in the file's order
    identifies: bool  # whether it is known to hold names or ids


class Times(NamedTuple):
    """Service times by node, or the one limit on a route's duration."""

    amounts: tuple[float, ...] = ()
    unit: str = ""
    heading: str = ""  # in the instance's file; those that a user typed have none
    fault: str = ""  # why they could not be read


class Origin(NamedTuple):
    """How an instance's file was laid out, for matching other files to it, and its limits."""

    depot_row: int = 0
    keys: tuple[LabelColumn, ...] = ()
    on_globe: bool = False  # whether the coordinates are longitude and latitude
    placeless: bool = False  # a table without coordinates: its distances come from elsewhere
    max_duration: Times = Times()  # this and the service times are for the planner
    service: Times = Times()
    unit: str = ""  # of the distances, if it is known
    columns: tuple[LabelColumn, ...] = ()  # all of a table's, as text for the drivers

    def nodes_by_row(self, nodes: int) -> list[int]:
        """Number the file's rows: the depot becomes node 0, and the customers keep their order."""
        customers = range(1, nodes)
        return [*customers[: self.depot_row], 0, *customers[self.depot_row :]]

    def rows_by_node(self, nodes: int) -> list[int]:
        """Find each node's row in the file."""
        return sorted(range(nodes), key=self.nodes_by_row(nodes).__getitem__)


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Instance:
    """A depot (node 0), customers with demands, and any number of vehicles of one capacity.

    Args:
        distances: d_ij, a (nodes, nodes) matrix, which may be asymmetric. The default is the
            unrounded straight lines between the `coordinates`.
        demands: q_i, one per node, and 0 for the depot.
        capacity: Q, what one vehicle carries.
        coordinates: (x, y) of each node. Only maps need them.
        name, names: The instance's label in tables and figures, and a distinct one for each node.
        vehicles: The fleet size that a file names. It is no constraint.
        optimum: The optimal cost, if it is known. Only the offline error uses it.
        origin: Private. `load` notes the file's layout here.

    Example:
        >>> places = [(0, 0), (3, 0), (3, 4)]
        >>> dvrp.Instance(None, [0, 1, 1], capacity=2, coordinates=places).evaluate([[1, 2]]).cost
        12.0
    """

    distances: Floats
    demands: Floats
    capacity: float
    coordinates: Floats | None
    name: str
    names: tuple[str, ...] | None
    vehicles: int | None
    optimum: float | None
    origin: Origin

    def __init__(
        self,
        distances: ArrayLike | None = None,
        demands: ArrayLike = (),
        capacity: float | None = None,
        *,
        coordinates: ArrayLike | None = None,
        name: str = "instance",
        names: Sequence[str] | None = None,
        vehicles: int | None = None,
        optimum: float | None = None,
        origin: Origin | None = None,
    ) -> None:
        loads = checks.floats("demands", demands)
        if loads.ndim != 1 or loads.size == 0:
            raise ValueError(f"demands must be one number per node, not of shape {loads.shape}")
        nodes = checks.node_count(len(loads))
        limit = checks.number("capacity", capacity, 0, checks.MAX_COST, above=True)
        labels = None if names is None else _checked_names(names, nodes)
        for node, demand in enumerate(loads):
            if fault := demand_fault(demand, limit, depot=node == 0):
                raise ValueError(f"{repr(labels[node]) if labels else f'node {node}'}: {fault}")
        points = None if coordinates is None else _checked_points(coordinates, nodes)
        if distances is None:
            if points is None:
                raise ValueError("an instance needs distances or coordinates")
            distances = euclidean(points)
        if optimum is not None:
            optimum = checks.number("optimum", optimum, 0, checks.MAX_COST, above=True)
        vars(self).update(
            distances=checks.cost_matrix("distances", distances, nodes),
            demands=loads,
            capacity=limit,
            coordinates=points,
            name=str(name),
            names=labels,
            vehicles=None if vehicles is None else checks.whole("vehicles", vehicles, 1),
            optimum=optimum,
            origin=origin or Origin(),
        )

    @property
    def nodes(self) -> int:
        """The number of customers, plus one for the depot."""
        return len(self.demands)

    def evaluate(self, routes: Iterable[Iterable[int]], costs: ArrayLike | None = None) -> Plan:
        """Evaluate `routes`, a list of customers per vehicle, on `costs` or else the distances.

        Each customer must be visited exactly once, and no vehicle may be overloaded.
        """
        checked = check_routes(routes, self.demands, self.capacity, self.names)
        if costs is None:
            return costed(checked, self.distances)
        return costed(checked, checks.cost_matrix("costs", costs, self.nodes, closed_roads=True))

    @cached_property
    def fingerprint(self) -> str:
        return digest(self.distances, self.demands, self.capacity)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(checks.refrozen(state))
        vars(self).pop("fingerprint", None)

    def __repr__(self) -> str:
        return f"<Instance {self.name}: {self.nodes - 1} customers, capacity {self.capacity:g}>"


def check_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise ValueError(f"instance must be an Instance (see dvrp.load), not {instance!r}")


def _checked_names(names: Sequence[str], nodes: int) -> tuple[str, ...]:
    labels = tuple(map(str, names))
    if len(labels) != nodes:
        raise ValueError(f"names must be one per node: {len(labels)} for {nodes} nodes")
    label, count = Counter(labels).most_common(1)[0]
    if count > 1:
        raise ValueError(f"names must be distinct, but {count} stops are called {label!r}")
    return labels


def _checked_points(coordinates: ArrayLike, nodes: int) -> Floats:
    points = checks.floats("coordinates", coordinates)
    if points.shape != (nodes, 2):
        raise ValueError(f"coordinates must have shape ({nodes}, 2), not {points.shape}")
    if not (finite := np.isfinite(points).all(1)).all():
        raise ValueError(f"the coordinates of node {finite.argmin()} are not finite")
    return points


def demand_fault(demand: float, capacity: float, *, depot: bool) -> str | None:
    """Say what is wrong with one node's demand, if anything."""
    if depot and demand != 0:
        return f"the depot's demand must be 0, not {demand:g}"
    if not demand >= 0:
        return f"demand {demand:g} is negative or NaN"
    if demand > capacity:
        return f"demand {demand:.12g} is above the capacity {capacity:.12g}"
    return None
