"""A plan for one state of the traffic, with what the commands print about it."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

from dvrp.cli.notes import note
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan

Facts = dict[str, Any]  # as printed in JSON


@dataclass(frozen=True)
class StatePlan:
    """The best plan that was found for one state. The planner's subclass adds times."""

    state: int
    traffic: str  # the state's name
    instance: Instance  # with that state's customers
    plan: Plan
    unit: str = ""  # of the cost

    unlimited: ClassVar[str] = "the fleet is unlimited here"

    @property
    def names(self) -> list[str]:
        """The name of each node, or else its number."""
        return list(self.instance.names or map(str, range(self.instance.nodes)))

    def load(self, route: int) -> float:
        """Add up the demands on the route with this index."""
        return math.fsum(self.instance.demands[self.plan.routes[route]])

    def facts(self) -> Facts:
        """Describe the plan for JSON."""
        names, routes = self.names, self.plan.routes
        return {
            "cost": self.plan.cost,
            "routes": routes,
            "stops": [[names[node] for node in route] for route in routes],
            "loads": [self.load(route) for route in range(len(routes))],
        }

    def remarks(self, route: int) -> str:
        """Say in a few words what the route with this index takes."""
        return f"load {self.load(route):g}"

    def note_extra_vehicles(self) -> None:
        """Tell the user if it has more routes than the instance's file names vehicles."""
        instance, used = self.instance, len(self.plan.routes)
        if instance.vehicles and used > instance.vehicles:
            note(
                f"the plan of cost {self.plan.cost:.10g} uses {used} vehicles, where "
                f"{instance.name} names {instance.vehicles}; {self.unlimited}"
            )
