"""The planner's search and memory, in slices, so that a caller can look at the best plan."""

from collections.abc import Iterator
from functools import cache
from time import perf_counter

import numpy as np

from dvrp._base.checks import Floats, floats
from dvrp._base.streams import Purpose, kernel_state
from dvrp.planner.annealing import BEST, CURRENT, FIRST_PENALTY, PERIOD, Search, anneal
from dvrp.planner.limits import Limits
from dvrp.planner.memory import Memory, with_a_free_slot
from dvrp.planner.network import empty_network, with_costs
from dvrp.planner.repair import repair
from dvrp.planner.savings import savings_plan
from dvrp.planner.schedule import PER_SECOND, Round, rounds
from dvrp.problem.instance import Instance
from dvrp.problem.plan_arrays import Plans

_PEERS = 8  # the latest rounds' plans, which are donors of immigrants too
_NO_PLANS = Plans.empty(0, 2)


def _copy(source: Plans, slot: int, target: Plans, into: int) -> None:
    for old, new in zip(source, target, strict=True):
        new[into] = old[slot]


class Solver:
    """Call `begin`, go through one of the searches, and then `remember`. It checks no input."""

    def __init__(self, limits: Limits, seed: int, memory_size: int, immigrants: bool) -> None:
        self._limits = limits
        self._nodes = limits.instance.nodes
        self._immigrants = immigrants
        self._search = Search.new(self._nodes, kernel_state(seed, Purpose.PLANNER))
        self._network = empty_network(limits)
        self.memory = Memory(limits.instance, memory_size)
        self.plans = self._search.plans  # BEST is the result, and costs infinity if infeasible

    def begin(self, costs: Floats, demands: Floats | None = None) -> None:
        """Start from the best remembered plan, unless a new one by savings is better."""
        if demands is not None:
            self._network.fleet.demands[:] = demands
        self._network = with_costs(self._network, costs, self._limits)
        plans = self.plans
        savings_plan(self._network, self._search.trial, plans, CURRENT)
        fits = self._repair(plans, CURRENT)
        _copy(plans, CURRENT, plans, BEST)
        if not fits:
            plans.costs[BEST] = np.inf
        self.memory.fit(self._repair)
        remembered = self.memory.fitted
        if remembered.costs.min(initial=np.inf) < plans.costs[BEST]:
            _copy(remembered, int(remembered.costs.argmin()), plans, BEST)
        self._search.penalty[0] = FIRST_PENALTY
        self._search.periods[0] = 0

    def search_for(self, iterations: int) -> Iterator[int]:
        """Make so many trials, and yield the number in each slice."""
        done = 0
        for round_ in self._rounds(iterations):
            first = done
            done = round(round_.end * iterations)
            step = PERIOD * min(max(1, (done - first) // (15 * PERIOD)), 10)
            for at in range(first, done, step):
                yield self._anneal(min(step, done - at), round_, (at - first) / (done - first))

    def search_until(self, deadline: float, seconds: float) -> Iterator[int]:
        """Make trials until the `perf_counter` deadline, and yield the number in each slice."""
        start = now = perf_counter()
        step = PERIOD * min(max(1, int(50 * seconds * min(1, 200 / self._nodes))), 5)
        for round_ in self._rounds(seconds * PER_SECOND):
            first = now
            end = start + round_.end * (deadline - start)
            while now < end:
                yield self._anneal(step, round_, (now - first) / (end - first))
                now = perf_counter()
            if now >= deadline:
                return

    def remember(self) -> None:
        self.memory.offer(self.plans, BEST)

    def _repair(self, plans: Plans, slot: int) -> bool:
        search = self._search
        return repair(search.trial, self._network, search.pieces, plans, slot, search.rng)

    def _anneal(self, iterations: int, round_: Round, progress: float) -> int:
        anneal(self._search, self._network, self._donors, iterations, round_, progress)
        return iterations

    def _rounds(self, iterations: float) -> Iterator[Round]:
        plans = self.plans
        remembered = len(self.memory.fitted.costs)
        self._donors = self.memory.fitted if self._immigrants else _NO_PLANS
        for number, round_ in enumerate(rounds(iterations, self._nodes - 1)):
            if plans.costs[BEST] < np.inf:  # or else go on with the plan that breaks a limit
                _copy(plans, BEST, plans, CURRENT)
            yield round_
            if self._immigrants:
                if number < _PEERS:
                    self._donors = with_a_free_slot(self._donors, self._nodes)
                _copy(plans, CURRENT, self._donors, remembered + number % _PEERS)


@cache
def load_kernels() -> None:
    """Solve a tiny instance, so that no budget goes on compiling or loading code."""
    tiny = Instance([[0, 1, 9], [9, 0, 1], [1, 9, 0]], [0, 1, 1], 2)
    solver = Solver(Limits.of(tiny, None, None, None), 0, memory_size=1, immigrants=True)
    for costs in tiny.distances, floats("costs", tiny.distances.T):
        solver.begin(costs)
        sum(solver.search_for(1))
        solver.remember()
