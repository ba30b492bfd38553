"""The planner's interface: the paper's memory in front of a strong search."""

import math
import threading
from copy import deepcopy
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix
from dvrp.problem.instance import Instance, check_instance
from dvrp.problem.plan import Plan, costed
from dvrp_fleet.limits import Limits, StatedLimits
from dvrp_fleet.memory_file import read_memory, write_memory
from dvrp_fleet.roster import for_today, stops_of
from dvrp_fleet.search.annealing import BEST
from dvrp_fleet.search.memory import MAX_PLANS
from dvrp_fleet.search.solver import Solver, finish, load_kernels
from dvrp_fleet.units import SECONDS, checked_unit


def _in_seconds(costs: Floats, limits: Limits, unit: str) -> tuple[Floats, Limits]:
    """Give times the same bits whatever their unit, and so the search the same course."""
    if unit not in SECONDS:
        return costs, limits

    def seconds(times: Any) -> Any:
        return np.round(times * SECONDS[unit], 9)

    shift = max(float(seconds(limits.max_duration)), 1e-9) if limits.max_duration else None
    return seconds(costs), limits._replace(max_duration=shift, service=seconds(limits.service))


class Planner:
    """Plans for one set of stops, again and again, as the costs change.

    It remembers distinct good plans and starts from the one that is best under the new costs, so
    it needs no label of the traffic. Making a planner compiles or loads its code. Calls from
    several threads take turns.

    Args:
        instance: The stops, their demands and the capacity.
        seed: Seed of the search's random numbers.
        memory_size: How many plans it remembers. With 0 every call starts from scratch.
        immigrants: Whether the search also tries strings of customers from the remembered plans,
            and from its own earlier rounds.
        vehicles: The most routes that a plan may have. By default there is no limit.
        max_duration: The longest that a route may take, with service: a time such as "8h", "15min"
            or "1:10", or a number in the unit of the costs.
        service: The time spent at each customer: one such time, or a number per node. It is no part
            of the cost. This and `max_duration` default to those that `load(limits=True)` read.

    Example:
        >>> places = [(0, 0), (3, 0), (3, 4), (0, 4)]
        >>> stops = dvrp.Instance(None, [0, 1, 1, 1], capacity=3, coordinates=places)
        >>> dvrp.Planner(stops).replan(stops.distances, iterations=1000).cost
        14.0
    """

    def __init__(
        self,
        instance: Instance,
        seed: int = 0,
        *,
        memory_size: int = 8,
        immigrants: bool = True,
        vehicles: int | None = None,
        max_duration: float | str | None = None,
        service: ArrayLike | None = None,
    ) -> None:
        check_instance(instance)
        self._instance = instance
        self._limits = StatedLimits.of(instance, vehicles, max_duration, service)
        self._limits.refuse_too_few()
        memory_size = checks.whole("memory_size", memory_size, 0, MAX_PLANS)
        immigrants = checks.flag("immigrants", immigrants)
        self._stops = stops_of(instance)
        self._solver = Solver(
            instance, self._limits.vehicles, checks.whole("seed", seed, 0), memory_size, immigrants
        )
        self._turn = threading.Lock()  # the kernels release the GIL, and share their arrays
        load_kernels()

    def __getstate__(self) -> dict[str, Any]:
        with self._turn:
            return deepcopy({name: part for name, part in vars(self).items() if name != "_turn"})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _turn=threading.Lock())

    def replan(
        self,
        costs: ArrayLike,
        seconds: float | None = None,
        *,
        iterations: int | None = None,
        unit: str | None = None,
    ) -> Plan:
        """Find a good plan within the limits for the costs that hold now, or raise a ValueError.

        Args:
            costs: A (nodes, nodes) matrix. An infinite cost closes that road in that direction.
            seconds: The wall time that the call may take, once it is its turn. The default is 1.
            iterations: A budget in place of `seconds`, with which the result repeats exactly.
            unit: The unit of the costs, such as "s" or "min", to which the limits are converted.
                The default is the instance's, if the costs are its distances.
        """
        if iterations is None:
            given = 1.0 if seconds is None else seconds
            seconds = checks.number("seconds", given, 0, 1e6, above=True)
        elif seconds is None:
            iterations = checks.whole("iterations", iterations, 1, 10**12)
        else:
            raise ValueError("give seconds or iterations, not both")
        with self._turn:
            return self._search(costs, checked_unit(unit), seconds, iterations)

    def _search(
        self, costs: ArrayLike, unit: str, seconds: float | None, iterations: int | None
    ) -> Plan:
        """Do the work of `replan`, for `seconds` or else for `iterations`."""
        start = perf_counter()
        matrix = checks.cost_matrix("costs", costs, self._instance.nodes, closed_roads=True)
        own = self._instance.origin.unit
        if own and not unit and np.array_equal(matrix, self._instance.distances):
            unit = own
        limits = self._limits.for_costs(unit)
        limits.refuse_too_short(matrix)
        solver = self._solver
        searched, within = _in_seconds(matrix, limits, unit)
        solver.begin(searched, within.max_duration, within.service)
        if seconds:
            finish(solver.search.search_until(start + 0.99 * seconds, seconds))
        elif iterations:
            finish(solver.search.search_for(iterations))
        if solver.plans.costs[BEST] == math.inf:
            raise limits.no_plan_error()
        plan = costed(solver.plans.plan(BEST).routes, matrix)
        if plan.cost == math.inf:
            names = self._instance.names or range(self._instance.nodes)
            tail, head = np.array(plan.arcs)[:, matrix[plan.arcs].argmax()]
            raise ValueError(
                "no plan was found that avoids the closed roads: "
                f"the best still drives from {names[tail]!r} to {names[head]!r}; "
                "more time may help"
            )
        solver.remember()
        return plan

    def save(self, path: PathLike) -> None:
        """Write the memory to the .npz file at `path`, whole or not at all."""
        with self._turn:
            kept = self._solver.memory.contents()
            plans = [absent.restored(routes) if absent else routes for routes, absent in kept]
            write_memory(path, self._stops, plans)

    def load(self, path: PathLike) -> None:
        """Take over the memory saved at `path`, all of it even if it exceeds `memory_size`.

        It may be of other orders: stops are matched by name, or else by place.
        """
        with self._turn, error_prefix(path):
            self._stops, plans = for_today(*read_memory(path, self._instance), self._instance)
            self._solver.memory.replace_all(plans)
