"""What a real fleet adds to the paper's model: so many vehicles, and so long a shift."""

import math
from typing import Any, NamedTuple, Self

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.units import KILOMETRES, SECONDS, parse_time, with_unit
from dvrp.files.text import error_prefix
from dvrp.planner.shortest import shortest_times
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan

_SLACK = 1 + 1e-9  # for sums in another order or unit


def _time(name: str, given: Any) -> tuple[Any, str]:
    """Split a typed time into its amount and unit. Anything else has no unit."""
    if not isinstance(given, str):
        return given, ""
    with error_prefix(name):
        amount, unit = parse_time(given)
    return amount, unit if amount else ""


def _service(given: Any, nodes: int) -> Floats:
    if np.ndim(given) == 0:
        given = [checks.number("service", given, 0, checks.MAX_COST)] * nodes
    times = checks.floats("service", given).copy()
    if times.shape != (nodes,):
        raise ValueError(f"service must be one number, or one for each of the {nodes} nodes")
    checks.cost_values("service", times)[0] = 0.0
    return times


def no_time_error(what: str, unit: str) -> ValueError:
    """Say how to get costs that are times."""
    if unit:
        way = f"are in {unit}: give --speed in km/h (speed= in Python), or costs that are times"
    else:
        way = "name no unit: give it as in --unit min (unit= in Python), or --speed for km"
    return ValueError(f"{what} needs times, but the costs {way}")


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
    duration_unit: str = ""  # none for a bare number, which is in the unit of the costs
    service_unit: str = ""
    is_typed: bool = False  # whether the user, not only a file, named one of these units

    @classmethod
    def of(cls, instance: Instance, vehicles: Any, max_duration: Any, service: Any) -> Self:
        """Check the limits. Missing times are the file's; its vehicles are never a limit."""
        origin = instance.origin
        if vehicles is not None:
            vehicles = checks.whole("vehicles", vehicles, 1)
        max_duration, duration_unit = _time("max_duration", max_duration)
        service, service_unit = _time("service", service)
        is_typed = bool(duration_unit or service_unit)
        if max_duration is None:
            max_duration, duration_unit = origin.max_duration, origin.duration_unit
        else:
            max_duration = checks.number(
                "max_duration", max_duration, 0, checks.MAX_COST, above=True
            )
        if service is None:
            if max_duration and (fault := origin.service_fault):
                raise ValueError(
                    f"a limit on duration needs {instance.name}'s service times: {fault}"
                )
            service, service_unit = origin.service or 0, origin.service_unit
        times = _service(service, instance.nodes)
        return cls(instance, vehicles, max_duration, times, duration_unit, service_unit, is_typed)

    def for_costs(self, unit: str) -> tuple["Limits", str]:
        """Return the limits in the unit of some costs, and a note if that took a guess."""
        if self.duration_unit in KILOMETRES:
            if unit not in ("", self.duration_unit):
                raise ValueError(f"the limit is in {self.duration_unit}, but the costs in {unit}")
            return self._replace(duration_unit="").for_costs(unit)
        named = {self.duration_unit, self.service_unit} - {""}
        bare = self._replace(duration_unit=unit, service_unit=unit)
        if not named or unit in SECONDS:
            shift, service = (
                SECONDS[own] / SECONDS[unit] if own else 1.0
                for own in (self.duration_unit, self.service_unit)
            )
            limit = self.max_duration * shift if self.max_duration else None
            return bare._replace(max_duration=limit, service=self.service * service), ""
        if not unit and not self.is_typed and len(named) == 1:
            return bare, (
                f"the costs name no unit, so they count as {named.pop()}, like the times of "
                f"{self.instance.name}; --unit (unit= in Python) says otherwise"
            )
        if self.max_duration or self.is_typed:
            raise no_time_error("a route's duration", unit)
        note = f"left out the service times: {no_time_error('adding them', unit)}"
        return bare._replace(service=np.zeros_like(self.service)), note

    def _spelt(self, time: float, digits: int = 10) -> str:
        return with_unit(time, self.duration_unit, digits)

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
                    f"route {number} takes {self._spelt(took)}, above the limit of "
                    f"{self._spelt(self.max_duration)}"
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
                    f"takes {self._spelt(least.max(), 6)} with service, above the limit of "
                    f"{self._spelt(self.max_duration)}{others}"
                )
        if self.vehicles:
            entering = np.where(np.eye(len(costs), dtype=bool), np.inf, costs).min(axis=0)
            if (work := (self.service + entering).sum()) > self.vehicles * limit:
                raise ValueError(
                    f"the work cannot fit into {self.vehicles} route(s) of "
                    f"{self._spelt(self.max_duration)}: service and driving take at least "
                    f"{self._spelt(work, 6)}"
                )

    def no_plan_error(self) -> ValueError:
        within = []
        if self.vehicles:
            within.append(f"{self.vehicles} vehicle(s)")
        if self.max_duration:
            within.append(f"a duration of {self._spelt(self.max_duration)}")
        return ValueError(
            f"no plan was found within {' and '.join(within)}, though none is ruled out: "
            "more time may help"
        )
