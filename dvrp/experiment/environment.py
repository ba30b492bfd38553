"""What an algorithm on the protocol sees of a run, and what it may ask for."""

from collections.abc import Iterable
from functools import lru_cache
from numbers import Real
from time import perf_counter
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
from dvrp.experiment.environment_kernels import kernels, network_of
from dvrp.experiment.ledger import Ledger
from dvrp.experiment.local_search import Descent
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan, check_routes, costed, packed_path, plain_path
from dvrp.problem.plan_arrays import Plans

ANY_LOAD = 1e300
_NEIGHBOURS_ONLY = HeuristicSettings(beta=0.0)

Routes = Plan | Iterable[Iterable[int]]


class Environment:
    """What an algorithm sees. It is not told when the traffic changes.

    Every plan from `construct` or `evaluate` uses one evaluation, and counts towards P*.

    Parameters
    ----------
    instance
        The problem, which is an attribute too. A run makes its own environment.
    seed
        Of `rng` and of the ants.

    Attributes
    ----------
    iteration
        t, the number of this step, from 0.
    rng
        A numpy generator seeded for this run.
    budget
        The evaluations allowed in each iteration: the paper's 50.
    """

    budget = BUDGET

    def __init__(self, instance: Instance, seed: int) -> None:
        self.instance = instance
        self.iteration = 0
        self.rng = np.random.default_rng(seed)
        self._ledger = Ledger(instance.nodes, Environment.budget, seed)
        self._swarm = Swarm.new(Environment.budget, instance.nodes)
        self._weights = aligned_table(instance.nodes, instance.nodes)
        self._walk_rng = kernel_state(seed, Purpose.COLONY)
        self._seen = np.zeros(instance.nodes, np.int8)
        self._descent = Descent.new(instance.nodes)
        self._improved = Plans.empty(1, instance.nodes)
        self._kernels = kernels()

    @property
    def costs(self) -> Floats:
        """The current cost matrix, read-only."""
        return self._ledger.stretch.world.costs

    @property
    def demands(self) -> Floats:
        """The current demands, read-only. They are the instance's unless the traffic moves them."""
        return checks.frozen(self._ledger.stretch.world.fleet.demands.copy())

    @property
    def seconds_left(self) -> float | None:
        """The time until the period ends in a run with `seconds`, and otherwise None."""
        deadline = self._ledger.deadline
        return None if deadline is None else max(0.0, deadline - perf_counter())

    def construct(
        self,
        pheromone: ArrayLike,
        ants: int = 50,
        *,
        alpha: float = 1.0,
        beta: float = 5.0,
        keep: int | None = None,
    ) -> list[Plan]:
        """Let ants build plans by Eq. (1).

        Parameters
        ----------
        pheromone
            A (nodes, nodes) matrix, finite and not negative.
        ants
            How many. Each uses one evaluation.
        alpha, beta
            The weights of pheromone and of eta = 1 / cost.
        keep
            If given, only so many of the cheapest are returned, cheapest first. That is faster.

        Returns
        -------
        list of Plan
            With their costs under the current traffic.

        Raises
        ------
        ValueError
            If an argument is out of its range, or the budget is spent.
        """
        try:
            ants, alpha, heuristic, keep = _construction_settings(ants, alpha, beta, keep)
        except TypeError:  # what cannot be hashed is no number
            ants, alpha, heuristic, keep = _construction_settings.__wrapped__(
                ants, alpha, beta, keep
            )
        ledger = self._ledger
        if ants > len(self._swarm.ants):
            raise ValueError(f"{ants} ants are over the budget of {len(self._swarm.ants)} a call")
        world = ledger.world(heuristic)
        fill_weights(self._weights, pheromone, alpha, world)
        plans = ledger.reserve(ledger.scored, ants)
        self._kernels.walk_all(plans, world, self._weights, self._swarm, self._walk_rng)
        ledger.scored.used += ants
        if keep is None:
            return plans.all_packed()
        if keep == 1:
            return [plans.packed(int(plans.costs.argmin()))]
        return [plans.packed(slot) for slot in plans.costs.argsort(kind="stable")[:keep]]

    def evaluate(self, routes: Routes, *, repair: bool = False, score: bool = True) -> Plan:
        """Check routes against the current demands, and cost them under the current traffic.

        Parameters
        ----------
        routes
            A plan, or lists of customers.
        repair
            Whether an overloaded vehicle returns to the depot wherever its next customer does not
            fit. A plan that is kept across changes needs that if demands can change.
        score
            Whether the plan counts towards P* under ``scoring="paper"``, where remembered plans
            should not. Otherwise every plan counts.

        Returns
        -------
        Plan
            The routes with their cost. It uses one evaluation.

        Raises
        ------
        ValueError
            If the routes are infeasible, or the budget is spent.
        """
        ledger = self._ledger
        slots = ledger.scored if score else ledger.unscored
        slot = ledger.reserve(slots, 1)
        self._admit(slot, routes, bool(repair))
        slots.used += 1
        return slot.packed(0)

    def improve(self, routes: Routes, *, score: bool = True) -> Plan:
        """Improve a plan by local search under the current traffic, until no move saves.

        It moves up to three customers, swaps two, exchanges two routes' tails, and reverses a
        stretch. None of that uses an evaluation, so compare such algorithms with `seconds`.

        Parameters
        ----------
        routes
            A plan, or lists of customers. An overloaded route is first cut, as by `evaluate`.
        score
            Whether the result counts towards P*, as for `evaluate`.

        Returns
        -------
        Plan
            A feasible plan that costs no more.

        Raises
        ------
        ValueError
            If the routes do not visit each customer once.
        """
        self._admit(self._improved, routes, repair=True)
        network = network_of(self._ledger.world(_NEIGHBOURS_ONLY))
        self._kernels.descend(self._descent, network, self._improved)
        self._ledger.count_search(self._improved, bool(score))
        return self._improved.packed(0)

    def log(self, /, **values: float) -> None:
        """Record numbers for this iteration, as in ``environment.log(rate=0.3)``.

        They are in `Result.logs` and `Comparison.logs`, with NaN where nothing was logged.
        `report.dynamics` plots them.

        Parameters
        ----------
        **values
            A number for each name.

        Raises
        ------
        ValueError
            If a value is no number, or a run logs over 100 names.
        """
        for name, value in values.items():
            if not isinstance(value, Real | np.bool_):
                raise ValueError(f"log takes numbers, but {name} is {value!r}")
            self._ledger.log(name, float(value))

    def _admit(self, slot: Plans, routes: Routes, repair: bool) -> None:
        admit = self._kernels.admit
        world = self._ledger.stretch.world
        path = packed_path(routes) if isinstance(routes, Plan) else None
        if path is not None and admit(slot, path, world, repair, self._seen):
            return
        given = routes.routes if isinstance(routes, Plan) else routes
        path = plain_path(given)
        if path is not None and admit(slot, path, world, repair, self._seen):
            return
        # The slow way takes any iterables, and says what is wrong with them.
        capacity = ANY_LOAD if repair else self.instance.capacity
        listed = check_routes(given, self.demands, capacity, self.instance.names)
        if not admit(slot, plain_path(listed), world, repair, self._seen):  # overloaded by rounding
            slot.put(0, costed(listed, self.costs))


def ledger_of(environment: Environment) -> Ledger:
    return environment._ledger  # noqa: SLF001 (hidden from users' algorithms, not from ours)


def fill_weights(weights: Floats, pheromone: Any, alpha: float, world: World) -> None:
    """Turn a user's pheromone into the weights of Eq. (1)."""
    weigh = kernels().weigh
    ready = type(pheromone) is np.ndarray and pheromone.dtype == float
    ready = ready and pheromone.shape == world.costs.shape and pheromone.flags.carray
    if ready and weigh(weights, pheromone, alpha, world):
        return
    tau = checks.floats("pheromone", pheromone)
    if tau.shape != world.costs.shape:
        raise ValueError(f"pheromone must have shape {world.costs.shape}, not {tau.shape}")
    if not weigh(weights, tau + 0.0, alpha, world):  # adding 0 turns -0 into 0
        raise ValueError("pheromone must be finite and not negative")


@lru_cache(typed=True)
def _construction_settings(
    ants: Any, alpha: Any, beta: Any, keep: Any
) -> tuple[int, float, HeuristicSettings, int | None]:
    ants = checked(AntColony, "ants", ants)
    alpha = checked(AntColony, "alpha", alpha)
    heuristic = HeuristicSettings(checked(AntColony, "beta", beta), nearest=0)
    return ants, alpha, heuristic, None if keep is None else checks.whole("keep", keep, 0, ants)
