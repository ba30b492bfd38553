"""A plan with the time of each arrival, as `dvrp plan` and `dvrp cost` show it."""

from dataclasses import dataclass, replace
from typing import Self

from dvrp.cli.state_plan import Facts, StatePlan
from dvrp.problem.plan import Plan
from dvrp_fleet.limits import Limits
from dvrp_fleet.units import KILOMETRES, SECONDS, Costs, clock, with_unit


@dataclass(frozen=True, kw_only=True)
class TimedPlan(StatePlan):
    """A state's plan, and when its vehicles arrive."""

    arrivals: list[list[float]]  # by route, in the unit of the cost; the last is back at the depot
    start: float | None  # when the vehicles leave, in seconds since midnight

    unlimited = "the fleet is unlimited here unless --vehicles is given"

    @classmethod
    def of(
        cls, plan: Plan, costs: Costs, limits: Limits, state: int = 0, start: float | None = None
    ) -> Self:
        """Time a plan. Under the user's own limit on vehicles, the file's number is dropped."""
        instance = replace(limits.instance, vehicles=None) if limits.vehicles else limits.instance
        arrivals = [limits.arrivals(route, costs.matrix) for route in plan.routes]
        name = costs.name or "no traffic"
        return cls(state, name, instance, plan, costs.unit, arrivals=arrivals, start=start)

    def clocks(self, route: int) -> list[str]:
        """List the time of day of each arrival on a route, or nothing if there is no `start`."""
        if self.start is None:
            return []
        return [clock(self.start + time * SECONDS[self.unit]) for time in self.arrivals[route]]

    def facts(self) -> Facts:
        facts = super().facts()
        facts["durations"] = [times[-1] for times in self.arrivals]
        facts["unit"] = self.unit or None
        if self.start is not None:
            facts["clocks"] = [self.clocks(route) for route in range(len(self.arrivals))]
        return facts

    def remarks(self, route: int) -> str:
        measure = "length" if self.unit in KILOMETRES else "duration"
        took = with_unit(self.arrivals[route][-1], self.unit)
        return f"{super().remarks(route)}, {measure} {took}{self.way_back(route)}"

    def way_back(self, route: int) -> str:
        """Say when a route ends, as in ", back at 11:40", if that is known."""
        clocks = self.clocks(route)
        return f", back at {clocks[-1]}" if clocks else ""
