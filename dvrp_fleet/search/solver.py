"""The planner's search and memory, in slices, so that a caller can look at the best plan."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from dvrp._base.checks import Floats, floats, frozen
from dvrp._base.jit import refuse_patched_kernels
from dvrp._base.streams import Purpose, kernel_state
from dvrp.problem.instance import Instance
from dvrp.problem.plan_arrays import Cargo
from dvrp_fleet.search.annealing import BEST
from dvrp_fleet.search.memory import Memory
from dvrp_fleet.search.multilevel import MultilevelSearch
from dvrp_fleet.search.survey import CROWD


class Solver:
    """Call `begin`, go through a search of `search`, and then `remember`. It checks no input."""

    def __init__(
        self,
        instance: Instance,
        vehicles: int | None,
        seed: int,
        memory_size: int,
        immigrants: bool,
    ) -> None:
        rng = kernel_state(seed, Purpose.PLANNER)
        self.search = MultilevelSearch(Cargo.of(instance), vehicles, rng, immigrants)
        self.memory = Memory(instance.nodes, memory_size)
        self.plans = self.search.plans  # BEST is the result, and costs infinity if infeasible

    def begin(
        self, costs: Floats, max_duration: float | None = None, service: Floats | None = None
    ) -> None:
        """Start from the best remembered plan, unless a new one by savings is better."""
        refuse_patched_kernels()
        self.search.begin(costs, max_duration, np.zeros(len(costs)) if service is None else service)
        self.memory.fit(self.search.repair)
        self.search.recall(self.memory.fitted)

    def remember(self) -> None:
        self.memory.offer(self.plans, BEST)


def finish(search: Iterator[int]) -> None:
    for _ in search:
        pass


@cache
def load_kernels() -> None:
    """Solve a tiny instance that needs every kernel, so that no budget goes on loading one."""
    places = [(0, 0), *[(1, 0)] * (CROWD + 1), (0, 9)]
    tiny = Instance(None, [0] + [1] * (CROWD + 2), 2, coordinates=places)
    solver = Solver(tiny, None, 0, memory_size=1, immigrants=True)
    closed = np.where(tiny.distances > 9, np.inf, tiny.distances)
    for costs in tiny.distances, floats("costs", closed.T), frozen(closed):
        solver.begin(costs)
        finish(solver.search.search_for(1))
        solver.remember()
