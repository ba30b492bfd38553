"""The planner's interface: the paper's memory in front of a strong search."""

import math
from collections.abc import Iterator
from time import perf_counter

import numpy as np
from numpy.typing import ArrayLike

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, kernel_state
from dvrp.planner.annealing import BEST, CURRENT, FIRST_PENALTY, PERIOD, Search, anneal
from dvrp.planner.limits import Limits
from dvrp.planner.memory import Memory, with_a_free_slot
from dvrp.planner.memory_file import MAX_PLANS
from dvrp.planner.network import Network
from dvrp.planner.repair import repair
from dvrp.planner.savings import savings_plan
from dvrp.planner.schedule import PER_SECOND, Round, rounds
from dvrp.problem.instance import Instance, check_instance
from dvrp.problem.plan import Plan, costed
from dvrp.problem.plan_arrays import Plans

_PEERS = 8  # the latest rounds' plans, which are donors of immigrants too


def _copy(source: Plans, slot: int, target: Plans, into: int) -> None:
    for old, new in zip(source, target, strict=True):
        new[into] = old[slot]


class Planner:
    """Plans for one set of stops, again and again, as the costs change.

    It remembers distinct good plans and starts from the one that is best under the new costs, so
    it needs no label of the traffic. Making a planner compiles or loads its code.

    Parameters
    ----------
    memory_size
        How many plans it remembers. With 0 every call starts from scratch.
    immigrants
        Whether the search also tries strings of customers from the remembered plans, and from
        its own earlier rounds.
    vehicles
        The most routes that a plan may have. By default there is no limit.
    max_duration
        The longest that a route may take, in the units of the costs and with service.
    service
        The time spent at each customer: one number, or one per node. It is no part of the cost.
        This and `max_duration` default to the file's, if that was loaded with `limits=True`.
    """

    def __init__(
        self,
        instance: Instance,
        seed: int = 0,
        *,
        memory_size: int = 8,
        immigrants: bool = True,
        vehicles: int | None = None,
        max_duration: float | None = None,
        service: ArrayLike | None = None,
    ) -> None:
        check_instance(instance)
        self._instance = instance
        self._limits = Limits.of(instance, vehicles, max_duration, service)
        self._limits.refuse_too_few()
        self._memory = Memory(instance, checks.whole("memory_size", memory_size, 0, MAX_PLANS))
        self._immigrants = checks.flag("immigrants", immigrants)
        rng = kernel_state(checks.whole("seed", seed, 0), Purpose.PLANNER)
        self._search = Search.new(instance.nodes, rng)
        self._network = Network.new(self._limits)
        if instance is not _TINY:  # so that no call's budget goes on loading code
            planner = Planner(_TINY, memory_size=1)
            for costs in _TINY.distances, _TINY.distances.T:
                planner.replan(costs, iterations=1)

    def replan(
        self, costs: ArrayLike, seconds: float | None = None, *, iterations: int | None = None
    ) -> Plan:
        """Find a feasible plan for the costs that hold now.

        Parameters
        ----------
        costs
            A (nodes, nodes) matrix. An infinite cost closes that road in that direction; if no
            plan is found without one, or within the limits, a ValueError says so.
        seconds
            The wall time that the call may take. The default is 1.
        iterations
            A budget in place of `seconds`, with which the result repeats exactly.
        """
        start = perf_counter()
        if iterations is None:
            given = 1.0 if seconds is None else seconds
            seconds = checks.number("seconds", given, 0, 1e6, above=True)
        elif seconds is None:
            iterations = checks.whole("iterations", iterations, 1, 10**12)
        else:
            raise ValueError("give seconds or iterations, not both")
        matrix = checks.cost_matrix("costs", costs, self._instance.nodes, closed_roads=True)
        self._limits.refuse_too_short(matrix)
        self._begin(matrix)
        if seconds:
            self._search_until(start + 0.99 * seconds, seconds)
        elif iterations:
            self._search_for(iterations)
        if self._search.plans.costs[BEST] == math.inf:
            raise self._limits.no_plan_error()
        plan = costed(self._search.plans.plan(BEST).routes, matrix)
        if plan.cost == math.inf:
            names = self._instance.names or range(self._instance.nodes)
            tail, head = np.array(plan.arcs)[:, matrix[plan.arcs].argmax()]
            raise ValueError(
                "no plan was found that avoids the closed roads: "
                f"the best still drives from {names[tail]!r} to {names[head]!r}"
            )
        self._memory.offer(self._search.plans, BEST)
        return plan

    def save(self, path: PathLike) -> None:
        """Write the memory to an .npz file, whole or not at all."""
        self._memory.save(path)

    def load(self, path: PathLike) -> None:
        """Take over a saved memory, all of it even if it is larger than `memory_size`.

        It may be of other orders: stops are matched by name, or else by place.
        """
        self._memory.load(path)

    def _repair(self, plans: Plans, slot: int) -> bool:
        search = self._search
        return repair(search.trial, self._network, search.pieces, plans, slot, search.rng)

    def _begin(self, costs: Floats) -> None:
        """Start from the best remembered plan, unless a new one by savings is better."""
        self._network = self._network.with_costs(costs, self._limits)
        plans = self._search.plans
        savings_plan(self._network, self._search.trial, plans, CURRENT)
        fits = self._repair(plans, CURRENT)
        _copy(plans, CURRENT, plans, BEST)
        if not fits:
            plans.costs[BEST] = np.inf
        self._memory.fit(self._repair)
        if (remembered := self._memory.fitted).costs.min(initial=np.inf) < plans.costs[BEST]:
            _copy(remembered, int(remembered.costs.argmin()), plans, BEST)
        self._search.penalty[0] = FIRST_PENALTY
        self._search.periods[0] = 0

    def _anneal(self, iterations: int, round_: Round, progress: float) -> None:
        anneal(self._search, self._network, self._donors, iterations, round_, progress)

    def _rounds(self, iterations: float) -> Iterator[Round]:
        plans = self._search.plans
        remembered = len(self._memory.fitted.costs)
        self._donors = self._memory.fitted if self._immigrants else _NO_PLANS
        for number, round_ in enumerate(rounds(iterations, self._instance.nodes - 1)):
            if plans.costs[BEST] < np.inf:  # or else go on with the plan that breaks a limit
                _copy(plans, BEST, plans, CURRENT)
            yield round_
            if self._immigrants:
                if number < _PEERS:
                    self._donors = with_a_free_slot(self._donors, self._instance.nodes)
                _copy(plans, CURRENT, self._donors, remembered + number % _PEERS)

    def _search_for(self, iterations: int) -> None:
        done = 0
        for round_ in self._rounds(iterations):
            first = done
            done = round(round_.end * iterations)
            step = PERIOD * min(max(1, (done - first) // (15 * PERIOD)), 10)
            for at in range(first, done, step):
                self._anneal(min(step, done - at), round_, (at - first) / (done - first))

    def _search_until(self, deadline: float, seconds: float) -> None:
        start = now = perf_counter()
        step = PERIOD * min(max(1, int(50 * seconds * min(1, 200 / self._instance.nodes))), 5)
        for round_ in self._rounds(seconds * PER_SECOND):
            first = now
            end = start + round_.end * (deadline - start)
            while now < end:
                self._anneal(step, round_, (now - first) / (end - first))
                now = perf_counter()
            if now >= deadline:
                return


_TINY = Instance([[0, 1, 9], [9, 0, 1], [1, 9, 0]], [0, 1, 1], 2)
_NO_PLANS = Plans.empty(0, 2)
