"""A researcher's own algorithm, on the same traffic and the same budget as the paper's."""

from collections.abc import Iterable
from copy import deepcopy
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._checks import Floats
from .algorithms import CHECKS, AntColony
from .colony import fleet_of, plan_in
from .instance import Instance
from .kernels.pheromone import weigh
from .kernels.plans import Plans, diversity
from .kernels.roads import Roads
from .kernels.rows import table
from .kernels.swarm import Swarm, walk_all
from .plan import Plan, to_path
from .streams import Purpose, kernel_state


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

    budget = 50
    _roads: Roads

    def __init__(self, instance: Instance, seed: int) -> None:
        self.instance = instance
        self.iteration = 0
        self.rng = np.random.default_rng(seed)
        self._fleet, self._swarm = fleet_of(instance), Swarm.new(Environment.budget, instance.nodes)
        self._weights = table(instance.nodes, instance.nodes)
        self._walk_rng = kernel_state(seed, Purpose.COLONY)
        self._plans = Plans.empty(Environment.budget, instance.nodes)
        self._used = 0

    @property
    def costs(self) -> Floats:
        """The current cost matrix, read-only."""
        return self._roads.costs

    def construct(
        self, pheromone: ArrayLike, ants: int = 50, *, alpha: float = 1.0, beta: float = 5.0
    ) -> list[Plan]:
        """Let ants build plans by Eq. (1), on a (nodes, nodes) matrix of pheromone."""
        alpha, beta, ants = CHECKS["alpha"](alpha), CHECKS["beta"](beta), CHECKS["ants"](ants)
        tau = _checks.floats("pheromone", pheromone)
        if tau.shape != self.costs.shape:
            raise ValueError(f"pheromone must have shape {self.costs.shape}, not {tau.shape}")
        if not (tau.min() >= 0 and tau.max() < np.inf):
            raise ValueError("pheromone must be finite and not negative")
        if beta != self._roads.beta:
            self._roads = Roads.of(self.costs, beta)
        plans = self._spend(ants)
        weigh(self._weights, tau, alpha, self._roads)
        walk_all(plans, self._fleet, self.costs, self._weights, self._swarm, self._walk_rng)
        return [plan_in(plans, slot) for slot in range(ants)]

    def evaluate(self, routes: Plan | Iterable[Iterable[int]]) -> Plan:
        """Check routes, and cost them under the current traffic."""
        feasible = self.instance.evaluate(routes.routes if isinstance(routes, Plan) else routes)
        plan, path = Plan._costed(feasible.routes, self.costs), to_path(feasible.routes)
        slot = self._spend(1)
        slot.paths[0, : len(path)], slot.arcs[0], slot.costs[0] = path, len(path) - 1, plan.cost
        return plan

    def _spend(self, count: int) -> Plans:
        first, last, budget = self._used, self._used + count, len(self._plans.costs)
        if last > budget:
            raise ValueError(f"{last} evaluations are over the budget of {budget} an iteration")
        self._used = last
        return Plans(*(array[first:last] for array in self._plans))


@runtime_checkable
class Algorithm(Protocol):
    """Any object with these two methods is an algorithm. Each run works on a deep copy of it.

    Its label is its `name` attribute if it has one, or else the name of its class.
    """

    def start(self, environment: Environment) -> None:
        """Prepare for a run. Evaluations made here count towards the first iteration."""

    def step(self, environment: Environment) -> None:
        """Do one iteration, with at least one evaluation."""


def check_algorithm(algorithm: object) -> None:
    if isinstance(algorithm, type):
        raise ValueError(f"algorithm must be an object, not a class: write {algorithm.__name__}()")
    if not isinstance(algorithm, AntColony | Algorithm):
        raise ValueError(
            f"algorithm must be like dvrp.MIACO(), or have start and step methods: {algorithm!r}"
        )


def name_of(algorithm: object) -> str:
    return str(getattr(algorithm, "name", type(algorithm).__name__))


class CustomRun:
    """Steps and scores a user's algorithm, as `Colony` does a built-in one."""

    def __init__(
        self, algorithm: Algorithm, instance: Instance, seed: int,
        best_costs: Floats, diversities: Floats,
    ) -> None:  # fmt: skip
        self._algorithm = deepcopy(algorithm)
        self._environment = Environment(instance, seed)
        self._best_costs, self._diversities = best_costs, diversities
        self._best = Plan([], np.inf)
        self._links = np.zeros((Environment.budget, 2, instance.nodes), np.uint16)

    def advance(self, roads: Roads, true_costs: Floats, noisy: bool, start: int, stop: int) -> None:
        self._environment._roads = roads
        for t in range(start, stop):
            plans = self._step(t)
            for slot in range(len(plans.costs)) if noisy else [int(plans.costs.argmin())]:
                plan = Plan._costed(plan_in(plans, slot).routes, true_costs)
                if plan.cost < self._best.cost:
                    self._best = plan
            self._best_costs[t] = self._best.cost
            if len(self._diversities):
                self._diversities[t] = diversity(plans, self._links)

    def _step(self, t: int) -> Plans:
        environment = self._environment
        environment.iteration, environment._used = t, 0
        try:
            if t == 0:
                self._algorithm.start(environment)
            self._algorithm.step(environment)
            if environment._used == 0:
                raise ValueError("no plan was constructed or evaluated")
        except ValueError as error:
            raise ValueError(f"{name_of(self._algorithm)}, iteration {t}: {error}") from error
        return Plans(*(array[: environment._used] for array in environment._plans))

    def end_period(self) -> Plan:
        plan, self._best = self._best, Plan([], np.inf)
        return plan
