"""What an algorithm on the protocol sees of a run, and what it may ask for."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dvrp._base import checks
from dvrp._base.aligned import aligned_table
from dvrp._base.checks import Floats
from dvrp._base.settings import checked
from dvrp._base.streams import Purpose, kernel_state
from dvrp.colony.fast.swarm import Swarm
from dvrp.colony.parameters import BUDGET, AntColony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.experiment.environment_kernels import kernels
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan, check_routes, costed, packed_path, plain_path
from dvrp.problem.plan_arrays import Plans

_ANY_LOAD = 1e300


class Environment:
    """What an algorithm sees. It is not told when the traffic changes.

    Every plan from `construct` or `evaluate` costs one evaluation and counts towards P*.

    Attributes
    ----------
    instance
        The problem.
    iteration
        t, from 0.
    rng
        A numpy generator seeded for this run.
    budget
        The evaluations allowed in each iteration: the paper's 50.
    """

    budget = BUDGET
    _world: World

    def __init__(self, instance: Instance, seed: int) -> None:
        self.instance = instance
        self.iteration = 0
        self.rng = np.random.default_rng(seed)
        self._swarm = Swarm.new(Environment.budget, instance.nodes)
        self._weights = aligned_table(instance.nodes, instance.nodes)
        self._walk_rng = kernel_state(seed, Purpose.COLONY)
        self._plans = Plans.empty(Environment.budget, instance.nodes)
        self._parts: dict[tuple[int, int], Plans] = {}
        self._seen = np.zeros(instance.nodes, np.int8)
        self._kernels = kernels()
        self._used = 0

    @property
    def costs(self) -> Floats:
        """The current cost matrix, read-only."""
        return self._world.costs

    @property
    def demands(self) -> Floats:
        """The current demands, read-only. They are the instance's unless the traffic moves them."""
        return checks.frozen(self._world.fleet.demands.view())

    def construct(
        self,
        pheromone: ArrayLike,
        ants: int = 50,
        *,
        alpha: float = 1.0,
        beta: float = 5.0,
        keep: int | None = None,
    ) -> list[Plan]:
        """Let ants build plans by Eq. (1), on a (nodes, nodes) matrix of pheromone.

        With `keep`, only so many of the cheapest are returned, cheapest first. That is faster.
        """
        try:
            ants, alpha, beta, keep = _construction_settings(ants, alpha, beta, keep)
        except TypeError:  # what cannot be hashed is no number
            ants, alpha, beta, keep = _construction_settings.__wrapped__(ants, alpha, beta, keep)
        if beta != self._world.heuristic.beta:
            self._world = World.of(self.costs, self._world.fleet, HeuristicSettings(beta))
        self._weigh(pheromone, alpha)
        plans = self._next_slots(ants)
        self._kernels.walk_all(plans, self._world, self._weights, self._swarm, self._walk_rng)
        self._used += ants
        if keep is None:
            return plans.all_packed()
        if keep == 1:
            return [plans.packed(int(plans.costs.argmin()))]
        return [plans.packed(slot) for slot in plans.costs.argsort(kind="stable")[:keep]]

    def evaluate(self, routes: Plan | Iterable[Iterable[int]], *, repair: bool = False) -> Plan:
        """Check routes against the current demands, and cost them under the current traffic.

        With `repair`, an overloaded vehicle returns to the depot wherever its next customer does
        not fit. A plan that is kept across changes needs that if demands can change.
        """
        slot = self._next_slots(1)
        path = packed_path(routes) if isinstance(routes, Plan) else None
        if not self._admit(slot, path, repair):
            given = routes.routes if isinstance(routes, Plan) else routes
            if not self._admit(slot, plain_path(given), repair):
                # The slow way takes any iterables, and says what is wrong with them.
                capacity = _ANY_LOAD if repair else self.instance.capacity
                listed = check_routes(given, self.demands, capacity, self.instance.names)
                if not self._admit(slot, plain_path(listed), repair):  # overloaded by rounding
                    slot.put(0, costed(listed, self.costs))
        self._used += 1
        return slot.packed(0)

    def _admit(self, slot: Plans, path: Any, repair: bool) -> bool:
        admit = self._kernels.admit
        return path is not None and admit(slot, path, self._world, bool(repair), self._seen)

    def _weigh(self, pheromone: Any, alpha: float) -> None:
        weigh, world = self._kernels.weigh, self._world
        ready = type(pheromone) is np.ndarray and pheromone.dtype == float
        ready = ready and pheromone.shape == world.costs.shape and pheromone.flags.carray
        if ready and weigh(self._weights, pheromone, alpha, world):
            return
        tau = checks.floats("pheromone", pheromone)
        if tau.shape != world.costs.shape:
            raise ValueError(f"pheromone must have shape {world.costs.shape}, not {tau.shape}")
        if not weigh(self._weights, tau + 0.0, alpha, world):  # adding 0 turns -0 into 0
            raise ValueError("pheromone must be finite and not negative")

    def _next_slots(self, evaluations: int) -> Plans:
        first = self._used
        last = self._used + evaluations
        budget = len(self._plans.costs)
        if last > budget:
            raise ValueError(f"{last} evaluations are over the budget of {budget} an iteration")
        return self._part(first, last)

    def _part(self, first: int, last: int) -> Plans:
        if (first, last) not in self._parts:
            self._parts[first, last] = self._plans.part(first, last)
        return self._parts[first, last]


@lru_cache(typed=True)
def _construction_settings(
    ants: Any, alpha: Any, beta: Any, keep: Any
) -> tuple[int, float, float, int | None]:
    ants = checked(AntColony, "ants", ants)
    alpha = checked(AntColony, "alpha", alpha)
    beta = checked(AntColony, "beta", beta)
    return ants, alpha, beta, None if keep is None else checks.whole("keep", keep, 0, ants)
