"""What a real fleet adds to the paper's model: so many vehicles, and so long a shift."""

import math
from typing import Any, NamedTuple, Self

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp.planner.shortest import shortest_times
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan

_SLACK = 1 + 1e-9  # for sums in another order or unit


def _service(given: Any, nodes: int) -> Floats:
    if np.ndim(given) == 0:
        given = [checks.number("service", given, 0, checks.MAX_COST)] * nodes
    times = checks.floats("service", given).copy()
    if times.shape != (nodes,):
        raise ValueError(f"service must be one number, or one for each of the {nodes} nodes")
    checks.cost_values("service", times)[0] = 0.0
    return times


def fewest_vehicles(demands: Floats, capacity: float) -> int:
    """Return a lower bound. Only k loads of over 1 / (k + 1) vehicle fit into one."""
    shares = demands / (capacity * _SLACK)
    by_count = (math.ceil((shares > 1 / (k + 1)).sum() / k) for k in range(1, 11))
    return max(math.ceil(shares.sum()), *by_count)


class Limits(NamedTuple):
    instance: Instance
    vehicles: int | None
    max_duration: float | None
    service: Floats  # at each node

    @classmethod
    def of(cls, instance: Instance, vehicles: Any, max_duration: Any, service: Any) -> Self:
        """Check the limits. Missing times are the file's; its vehicles are never a limit."""
        if vehicles is not None:
            vehicles = checks.whole("vehicles", vehicles, 1)
        if max_duration is None:
            max_duration = instance.origin.max_duration
        else:
            max_duration = checks.number(
                "max_duration", max_duration, 0, checks.MAX_COST, above=True
            )
        if service is None and max_duration and (fault := instance.origin.service_fault):
            raise ValueError(f"a limit on duration needs {instance.name}'s service times: {fault}")
        service = (instance.origin.service or 0) if service is None else service
        return cls(instance, vehicles, max_duration, _service(service, instance.nodes))

    def label(self, node: int) -> str:
        return repr(self.instance.names[node]) if self.instance.names else f"customer {node}"

    def arrivals(self, route: list[int], costs: Floats) -> list[float]:
        """Sum the time from leaving the depot to reaching each stop, and last the depot again."""
        tails = [0, *route]
        return np.cumsum(self.service[tails] + costs[tails, [*route, 0]]).tolist()

    def check(self, plan: Plan, costs: Floats) -> None:
        if self.vehicles and len(plan.routes) > self.vehicles:
            raise ValueError(
                f"{len(plan.routes)} routes are more than the {self.vehicles} vehicles"
            )
        for number, route in enumerate(plan.routes, 1):
            took = self.arrivals(route, costs)[-1]
            if self.max_duration and took > self.max_duration * _SLACK:
                raise ValueError(
                    f"route {number} takes {took:.10g}, above the limit of {self.max_duration:.10g}"
                )

    def refuse_too_few(self) -> None:
        demands, capacity = self.instance.demands, self.instance.capacity
        if self.vehicles and (needed := fewest_vehicles(demands, capacity)) > self.vehicles:
            raise ValueError(
                f"the demand of {demands.sum():.10g} cannot fit into {self.vehicles} vehicle(s) of "
                f"capacity {capacity:.10g}: it needs at least {needed}"
            )

    def refuse_too_short(self, costs: Floats) -> None:
        """Raise if no search could meet the limit on duration."""
        if not self.max_duration:
            return
        limit = self.max_duration * _SLACK
        if (costs[0] + self.service + costs[:, 0])[1:].max() > limit:
            there = shortest_times(costs, self.service)
            back = shortest_times(costs.T, self.service)
            least = (there + self.service + back)[1:]
            if unreachable := (least > limit).sum():
                others = f"; nor {unreachable - 1} more" if unreachable > 1 else ""
                raise ValueError(
                    f"no route can serve {self.label(1 + int(least.argmax()))}: there and back "
                    f"takes {least.max():.6g} with service, above the limit of "
                    f"{self.max_duration:.10g}{others}"
                )
        if self.vehicles:
            entering = np.where(np.eye(len(costs), dtype=bool), np.inf, costs).min(axis=0)
            if (work := (self.service + entering).sum()) > self.vehicles * limit:
                raise ValueError(
                    f"the work cannot fit into {self.vehicles} route(s) of "
                    f"{self.max_duration:.10g}: service and driving take at least {work:.6g}"
                )

    def no_plan_error(self) -> ValueError:
        within = []
        if self.vehicles:
            within.append(f"{self.vehicles} vehicle(s)")
        if self.max_duration:
            within.append(f"a duration of {self.max_duration:.10g}")
        return ValueError(
            f"no plan was found within {' and '.join(within)}, though none is ruled out: "
            "more time may help"
        )
