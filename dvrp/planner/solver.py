"""The planner's search and memory, in slices, so that a caller can look at the best plan."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from dvrp._base.checks import Floats, floats, frozen
from dvrp._base.streams import Purpose, kernel_state
from dvrp.planner.annealing import BEST
from dvrp.planner.level import Level
from dvrp.planner.limits import Limits
from dvrp.planner.memory import Memory
from dvrp.planner.survey import CROWD
from dvrp.problem.instance import Instance
from dvrp.problem.plan_arrays import Fleet


class Solver:
    """Call `begin`, go through one of the searches, and then `remember`. It checks no input."""

    def __init__(self, limits: Limits, seed: int, memory_size: int, immigrants: bool) -> None:
        self._limits = limits
        rng = kernel_state(seed, Purpose.PLANNER)
        self._level = Level(Fleet.of(limits.instance), limits.vehicles, rng, immigrants)
        self.memory = Memory(limits.instance, memory_size)
        self.plans = self._level.plans  # BEST is the result, and costs infinity if infeasible

    def begin(
        self, costs: Floats, demands: Floats | None = None, limits: Limits | None = None
    ) -> None:
        """Start from the best remembered plan, unless a new one by savings is better."""
        level = self._level
        if demands is not None:
            level.network.fleet.demands[:] = demands
        limits = limits or self._limits
        level.begin(costs, limits.max_duration, limits.service)
        self.memory.fit(level.repair)
        level.recall(self.memory.fitted)

    def search_for(self, iterations: int) -> Iterator[int]:
        return self._level.search_for(iterations)

    def search_until(self, deadline: float, seconds: float) -> Iterator[int]:
        return self._level.search_until(deadline, seconds)

    def remember(self) -> None:
        self.memory.offer(self.plans, BEST)


@cache
def load_kernels() -> None:
    """Solve a tiny instance that needs every kernel, so that no budget goes on loading one."""
    places = [(0, 0), *[(1, 0)] * (CROWD + 1), (0, 9)]
    tiny = Instance(None, [0] + [1] * (CROWD + 2), 2, coordinates=places)
    solver = Solver(Limits.none(tiny), 0, memory_size=1, immigrants=True)
    closed = np.where(tiny.distances > 9, np.inf, tiny.distances)
    for costs in tiny.distances, floats("costs", closed.T), frozen(closed):
        solver.begin(costs)
        sum(solver.search_for(1))
        solver.remember()
