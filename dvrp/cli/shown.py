"""A plan with all that is shown of it."""

from dataclasses import replace
from typing import NamedTuple

from dvrp._base.units import SECONDS, clock
from dvrp.files.units import Costs
from dvrp.planner.limits import Limits
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan


class StatePlan(NamedTuple):
    """The plan for one state of the traffic."""

    state: int
    traffic: str
    instance: Instance  # with that state's customers
    plan: Plan
    arrivals: list[list[float]] | None = None  # by route; the last is back at the depot
    unit: str = ""  # of the cost and the arrivals
    start: float | None = None  # in seconds since midnight

    @property
    def names(self) -> list[str]:
        return list(self.instance.names or map(str, range(self.instance.nodes)))

    @property
    def clocks(self) -> list[list[str]] | None:
        if (start := self.start) is None or self.arrivals is None:
            return None
        return [
            [clock(start + time * SECONDS[self.unit]) for time in times] for times in self.arrivals
        ]


def with_arrivals(state: int, traffic: str, plan: Plan, limits: Limits, costs: Costs) -> StatePlan:
    """Add arrival times. Under the user's own limit on vehicles, the file's number is dropped."""
    instance = replace(limits.instance, vehicles=None) if limits.vehicles else limits.instance
    arrivals = [limits.arrivals(route, costs.matrix) for route in plan.routes]
    return StatePlan(state, traffic, instance, plan, arrivals, costs.unit)
