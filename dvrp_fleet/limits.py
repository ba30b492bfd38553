"""What a real fleet adds to the paper's model: so many vehicles, and so long a shift."""

import math
from typing import Any, NamedTuple, Self

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan
from dvrp_fleet.instance import NO_TIMES, FleetInstance, Times
from dvrp_fleet.search.survey import shortest_times
from dvrp_fleet.units import KILOMETRES, SECONDS, parse_time, with_unit

_SLACK = 1 + 1e-9  # for sums in another order or unit


def _typed(name: str, given: Any) -> tuple[Any, str]:
    """Split a typed time into its amount and unit. Anything else has no unit."""
    if not isinstance(given, str):
        return given, ""
    with error_prefix(name):
        return parse_time(given)


def _typed_duration(given: Any) -> Times:
    amount, unit = _typed("max_duration", given)
    return Times((checks.positive("max_duration", amount),), unit)


def _typed_service(given: Any, nodes: int) -> Times:
    """Check the argument `service`: one time for all customers, or one for each node."""
    given, unit = _typed("service", given)
    if np.ndim(given) == 0:
        given = [checks.number("service", given, 0, checks.MAX_COST)] * nodes
    times = checks.floats("service", given)
    if times.shape != (nodes,):
        raise ValueError(f"service must be one number, or one for each of the {nodes} nodes")
    return Times(tuple(checks.cost_values("service", times).tolist()), unit)


def _converted(times: Times, unit: str, what: str) -> Floats:
    """Give times in the unit of the costs. A typed number is in that unit; a file's may not be."""
    amounts = np.array(times.amounts)
    if times.fault:
        raise ValueError(times.fault)
    if not amounts.any() or times.unit == unit or not (times.unit or times.heading):
        return amounts
    if times.unit in KILOMETRES:
        if unit not in KILOMETRES:
            costs = f"are in {unit}" if unit else "name no unit: give --unit (unit= in Python)"
            raise ValueError(f"the limit is in {times.unit}, but the costs {costs}")
        return amounts * (KILOMETRES[times.unit] / KILOMETRES[unit])
    if unit not in SECONDS:
        raise no_time_error(times.heading or what, unit)
    if not times.unit:
        raise ValueError(
            f"{times.heading} names no unit, and the costs are in {unit}: give it as in "
            "--time-unit min (time_unit= in Python)"
        )
    return amounts * (SECONDS[times.unit] / SECONDS[unit])


def no_time_error(what: str, unit: str) -> ValueError:
    """Say how to get costs that are times."""
    if unit:
        way = f"are in {unit}: give --speed in km/h (speed= in Python), or costs that are times"
    else:
        way = "name no unit: give it as in --unit min or --unit km (unit= in Python)"
    return ValueError(f"{what} needs times, but the costs {way}")


def fewest_vehicles(demands: Floats, capacity: float) -> int:
    """Return a lower bound. Only k loads of over 1 / (k + 1) vehicle fit into one."""
    shares = demands / (capacity * _SLACK)
    by_count = (math.ceil((shares > 1 / (k + 1)).sum() / k) for k in range(1, 11))
    return max(math.ceil(shares.sum()), *by_count)


class StatedLimits(NamedTuple):
    """The limits in the units that the user or the file gave."""

    instance: Instance
    vehicles: int | None
    max_duration: Times
    service: Times

    @classmethod
    def of(cls, instance: Instance, vehicles: Any, max_duration: Any, service: Any) -> Self:
        """Check the limits. Missing times are the file's; its vehicles are never a limit."""
        own_limit = own_service = NO_TIMES
        if isinstance(instance, FleetInstance):
            own_limit, own_service = instance.max_duration, instance.service
        return cls(
            instance,
            None if vehicles is None else checks.whole("vehicles", vehicles, 1),
            own_limit if max_duration is None else _typed_duration(max_duration),
            own_service if service is None else _typed_service(service, instance.nodes),
        )

    def for_costs(self, unit: str) -> "Limits":
        """Convert them to the unit of some costs, or refuse if that would take a guess."""
        limit = _converted(self.max_duration, unit, "a route's duration")
        # A route's length has no service in it.
        limits_length = not len(limit) or self.max_duration.unit in KILOMETRES
        is_length = unit in KILOMETRES and limits_length and self.service.heading
        given = () if is_length else _converted(self.service, unit, "a service time")
        service = np.zeros(self.instance.nodes)
        service[1 : len(given)] = given[1:]
        max_duration = float(limit[0]) if len(limit) else None
        return Limits(self.instance, self.vehicles, max_duration, service, unit)

    def refuse_too_few(self) -> None:
        """Raise if the demand can be proved not to fit into the vehicles."""
        demands, capacity = self.instance.demands, self.instance.capacity
        if self.vehicles and (needed := fewest_vehicles(demands, capacity)) > self.vehicles:
            raise ValueError(
                f"the demand of {demands.sum():.10g} cannot fit into {self.vehicles} vehicle(s) of "
                f"capacity {capacity:.10g}: it needs at least {needed}"
            )


class Limits(NamedTuple):
    """The limits in the unit of some costs."""

    instance: Instance
    vehicles: int | None
    max_duration: float | None
    service: Floats  # at each node
    unit: str = ""

    def _spelt(self, time: float, digits: int = 10) -> str:
        return with_unit(time, self.unit, digits)

    def label(self, node: int) -> str:
        return repr(self.instance.names[node]) if self.instance.names else f"customer {node}"

    def arrivals(self, route: list[int], costs: Floats) -> list[float]:
        """Sum the time from leaving the depot to reaching each stop, and last the depot again."""
        tails = [0, *route]
        return np.cumsum(self.service[tails] + costs[tails, [*route, 0]]).tolist()

    def check(self, plan: Plan, costs: Floats) -> None:
        """Raise if a plan has too many routes, or one that takes too long."""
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
