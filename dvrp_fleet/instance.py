"""An instance with what a real fleet adds: service times, a shift, and its table's columns."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Self

from dvrp.problem.instance import Instance, LabelColumn


class Times(NamedTuple):
    """Service times by node, or the one limit on a route's duration, as they were stated."""

    amounts: tuple[float, ...] = ()
    unit: str = ""
    heading: str = ""  # in the instance's file; those that a user typed have none
    fault: str = ""  # why they could not be read; it is raised only if they are needed


NO_TIMES = Times()


@dataclass(frozen=True, eq=False, init=False, repr=False)
class FleetInstance(Instance):
    """What `dvrp.load` gives for a table of stops, or with `limits=True`.

    Attributes:
        max_duration: The longest that a route may take. Only the planner keeps such a limit.
        service: The time spent at each node.
        columns: All columns of its table as text, for the drivers' sheets.
    """

    max_duration: Times
    service: Times
    columns: tuple[LabelColumn, ...]

    def __init__(
        self,
        *,
        max_duration: Times = NO_TIMES,
        service: Times = NO_TIMES,
        columns: tuple[LabelColumn, ...] = (),
        **problem: Any,
    ) -> None:
        super().__init__(**problem)
        vars(self).update(max_duration=max_duration, service=service, columns=columns)

    @classmethod
    def of(
        cls,
        instance: Instance,
        max_duration: Times,
        service: Times,
        columns: tuple[LabelColumn, ...] = (),
    ) -> Self:
        """Add these to an instance. The `service` times come in the order of its file."""
        if service.amounts:
            rows = instance.origin.rows_by_node(instance.nodes)
            service = service._replace(amounts=tuple(service.amounts[row] for row in rows))
        problem = {field.name: getattr(instance, field.name) for field in fields(Instance)}
        return cls(max_duration=max_duration, service=service, columns=columns, **problem)

    def _refuse_limits(self) -> None:
        if self.max_duration.amounts:
            raise ValueError(f"{self.name} has a route length limit, which only the planner keeps")
