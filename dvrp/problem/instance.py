"""The capacitated vehicle routing problem of Section II, without its traffic.

An `Instance` checks its data once and is then read-only, so all other code can trust it.
"""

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
    """A column of an instance's file, by whose labels another file may refer to the nodes."""

    heading: str
    labels: tuple[str, ...]  # in the file's order
    identifies: bool  # whether it is known to hold names or ids


class SourceInfo(NamedTuple):
    """What an instance's file said beside the problem itself. No algorithm reads it.

    We number the depot 0, wherever it stood in the file. Maps need to know about the globe, and
    the rest serves to match a file of costs to the instance.
    """

    depot_row: int = 0
    keys: tuple[LabelColumn, ...] = ()
    on_globe: bool = False  # whether the coordinates are longitude and latitude
    unit: str = ""  # of the distances, if it is known

    def nodes_by_row(self, nodes: int) -> list[int]:
        """List the node of each row of the file. The customers keep their order."""
        customers = range(1, nodes)
        return [*customers[: self.depot_row], 0, *customers[self.depot_row :]]

    def rows_by_node(self, nodes: int) -> list[int]:
        """List the row in the file of each node."""
        return np.argsort(self.nodes_by_row(nodes)).tolist()


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Instance:
    """A depot (node 0), customers with demands, and any number of vehicles of one capacity.

    Args:
        distances: d_ij, a (nodes, nodes) matrix, which may be asymmetric. The default is the
            unrounded straight lines between the `coordinates`.
        demands: q_i, one per node, and 0 for the depot.
        capacity: Q, what one vehicle carries.
        coordinates: (x, y) of each node. Only maps need them.
        name: The instance's label in tables and figures.
        names: A distinct label for each node.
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
    origin: SourceInfo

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
        origin: SourceInfo | None = None,
    ) -> None:
        loads = checks.floats("demands", demands)
        if loads.ndim != 1 or loads.size == 0:
            raise ValueError(f"demands must be one number per node, not of shape {loads.shape}")
        nodes = checks.node_count(len(loads))
        limit = checks.positive("capacity", capacity)
        labels = None if names is None else _checked_names(names, nodes)
        for node, demand in enumerate(loads):
            if fault := demand_fault(demand, limit, depot=node == 0):
                who = repr(labels[node]) if labels else f"node {node}"
                raise ValueError(f"{who}: {fault}")
        points = None if coordinates is None else _checked_points(coordinates, nodes)
        if distances is None:
            if points is None:
                raise ValueError("an instance needs distances or coordinates")
            distances = euclidean(points)
        if optimum is not None:
            optimum = checks.positive("optimum", optimum)
        vars(self).update(  # the class is frozen, so assigning would be refused
            distances=checks.cost_matrix("distances", distances, nodes),
            demands=loads,
            capacity=limit,
            coordinates=points,
            name=str(name),
            names=labels,
            vehicles=None if vehicles is None else checks.whole("vehicles", vehicles, 1),
            optimum=optimum,
            origin=origin or SourceInfo(),
        )

    @property
    def nodes(self) -> int:
        """The number of customers, plus one for the depot."""
        return len(self.demands)

    def _refuse_limits(self) -> None:
        """Raise if it has a limit that the paper's model lacks. The planner's instances may."""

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
        """A hash of all that decides a run, which is part of each stored run's key."""
        return digest(self.distances, self.demands, self.capacity)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Make a copy read-only too. It may be edited on purpose, so it gets a new hash."""
        vars(self).update(checks.refrozen(state))
        vars(self).pop("fingerprint", None)

    def __repr__(self) -> str:
        return f"<Instance {self.name}: {self.nodes - 1} customers, capacity {self.capacity:g}>"


def check_instance(instance: object) -> None:
    """Raise unless a user's argument is an `Instance`."""
    if not isinstance(instance, Instance):
        raise ValueError(f"instance must be an Instance (see dvrp.load), not {instance!r}")


def _checked_names(names: Sequence[str], nodes: int) -> tuple[str, ...]:
    """Return the names as texts, if each node has a distinct one."""
    labels = tuple(map(str, names))
    if len(labels) != nodes:
        raise ValueError(f"names must be one per node: {len(labels)} for {nodes} nodes")
    label, count = Counter(labels).most_common(1)[0]
    if count > 1:
        raise ValueError(f"names must be distinct, but {count} stops are called {label!r}")
    return labels


def _checked_points(coordinates: ArrayLike, nodes: int) -> Floats:
    """Return a read-only copy of the coordinates, if each node has a finite pair."""
    points = checks.floats("coordinates", coordinates)
    if points.shape != (nodes, 2):
        raise ValueError(f"coordinates must have shape ({nodes}, 2), not {points.shape}")
    is_finite = np.isfinite(points).all(axis=1)
    if not is_finite.all():
        raise ValueError(f"the coordinates of node {is_finite.argmin()} are not finite")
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
