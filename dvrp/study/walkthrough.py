"""A look inside a running MIACO, for the first notebook."""

from dataclasses import dataclass

import numpy as np

from .._checks import Floats
from ..algorithms import MIACO
from ..colony import Colony, plan_in
from ..instance import Instance
from ..kernels.roads import Roads
from ..plan import Plan


@dataclass(frozen=True)
class Snapshot:
    best_ant: Plan
    trails: Floats  # from 0 for tau_0 to 1 for tau_max
    parent: Plan  # the best plan in the long-term memory
    immigrants: list[Plan]


def snapshot(instance: Instance, costs: Floats, iterations: int, seed: int) -> Snapshot:
    """MIACO after so many iterations on one cost matrix."""
    algorithm, roads = MIACO(), Roads.of(costs, MIACO.beta)
    colony = Colony(algorithm, instance, roads, seed, np.empty(iterations), np.empty(0))
    colony.advance(roads, roads.costs, False, 0, iterations)
    state = colony.state
    bred = range(len(state.immigrants.costs) if iterations > 1 else 0)
    return Snapshot(
        best_ant=plan_in(state.elite, 0),
        trails=(state.trails.tau - 1) / (colony.rules.amount * algorithm.short_memory_size),
        parent=plan_in(state.memory, int(state.memory.costs.argmin())),
        immigrants=[instance.evaluate(plan_in(state.immigrants, k).routes, costs) for k in bred],
    )
