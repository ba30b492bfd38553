"""What an algorithm on the protocol sees of a run, and what it may ask for."""

from functools import lru_cache
from numbers import Real
from time import perf_counter

import numpy as np
from numpy.typing import ArrayLike

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix
from dvrp._base.numeric import aligned_table
from dvrp._base.settings import checked
from dvrp._base.streams import Purpose, kernel_state
from dvrp.colony.fast.swarm import Swarm
from dvrp.colony.parameters import BUDGET, AntColony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.local_search.descent import Descent
from dvrp.problem.instance import Instance
from dvrp.problem.plan import ANY_LOAD, Plan, PlanLike, check_routes, costed, path_bytes, to_routes
from dvrp.problem.plan_arrays import Plans
from dvrp.simulation.protocol.kernels import kernels, network_of
from dvrp.simulation.protocol.ledger import Ledger
from dvrp.simulation.protocol.tours import Splitter

_NEIGHBOURS_ONLY = HeuristicSettings(beta=0.0)  # the local search needs no eta


class Environment:
    """What an algorithm sees of a run. It is not told when the traffic changes.

    Every plan from `construct`, `evaluate` or `evaluate_tours` uses one evaluation, and counts
    towards the score.

    Attributes:
        instance: The problem.
        iteration: t, the number of this step, from 0.
        rng: A numpy generator from the run's `seed`.
        budget: The evaluations allowed in each iteration: the paper's 50.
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
        self._splitter = Splitter.new(instance.nodes)

    @property
    def costs(self) -> Floats:
        """The current cost matrix, read-only."""
        return self._ledger.conditions.world.costs

    @property
    def demands(self) -> Floats:
        """The current demands, read-only. They are the instance's unless the traffic moves them."""
        return checks.frozen(self._ledger.conditions.world.cargo.demands.copy())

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
        """Let ants build plans by Eq. (1), and evaluate them under the current traffic.

        Args:
            pheromone: A (nodes, nodes) matrix, finite and not negative.
            ants: The number of ants. Each uses one evaluation.
            alpha: The exponent of the pheromone.
            beta: The exponent of eta = 1 / cost.
            keep: If given, only this number of the best plans are returned, which is faster.
        """
        try:
            ants, alpha, heuristic, keep = _construction_settings(ants, alpha, beta, keep)
        except TypeError:  # it cannot be hashed
            raise ValueError("ants, alpha, beta and keep must be numbers") from None
        ledger = self._ledger
        if ants > len(self._swarm.ants):
            raise ValueError(f"{ants} ants are over the budget of {len(self._swarm.ants)} a call")
        world = ledger.world(heuristic)
        fill_weights(self._weights, pheromone, alpha, world)
        plans = ledger.reserve(ledger.scored, ants)
        kernels().walk_all(plans, world, self._weights, self._swarm, self._walk_rng)
        ledger.scored.used += ants
        if keep == 1:  # the usual case, which needs no sorting
            return [plans.plan(int(plans.costs.argmin()))]
        return plans.plans(None if keep is None else plans.costs.argsort(kind="stable")[:keep])

    def evaluate(self, routes: PlanLike, *, repair: bool = False, score: bool = True) -> Plan:
        """Check routes against the current demands, and compute their cost in one evaluation.

        Args:
            routes: A plan, or lists of customers.
            repair: Whether an overloaded vehicle returns to the depot wherever its next customer
                does not fit. A plan that is kept across changes needs that if demands can change.
            score: Whether the plan counts towards the score under ``scoring="paper"``, where
                stored plans should not. Otherwise every plan counts.
        """
        ledger = self._ledger
        slots = ledger.scored if score else ledger.unscored
        slot = ledger.reserve(slots, 1)
        self._admit(slot, routes, bool(repair))
        slots.used += 1
        return slot.plan(0)

    def evaluate_tours(
        self, tours: ArrayLike, split: str = "optimal", *, score: bool = True
    ) -> Floats:
        """Cut each of many orders of the customers into routes, and return an array of their costs.

        Args:
            tours: Whole numbers, with a row for each order. A row has each customer once, and no
                depot. It uses one evaluation.
            split: "optimal" cuts at the least cost (Prins, 2004). "greedy" starts a new route
                only when the next customer does not fit.
            score: As in `evaluate`.
        """
        is_optimal = checks.one_of("split", split, ("optimal", "greedy")) == "optimal"
        customers = self.instance.nodes - 1
        with error_prefix(f"each tour must have all {customers} customers"):
            rows = np.asarray(tours)
        if rows.shape[1:] != (customers,) or rows.dtype.kind not in "iu":
            raise ValueError(
                f"tours must be whole numbers of shape (any, {customers}), "
                f"not {rows.dtype} of shape {rows.shape}"
            )
        ledger = self._ledger
        slots = ledger.scored if score else ledger.unscored
        plans = ledger.reserve(slots, len(rows))
        world = ledger.conditions.world
        numbers = np.ascontiguousarray(rows, np.int64)
        faulty = kernels().split_tours(numbers, is_optimal, world, plans, self._splitter)
        if faulty >= 0:
            raise ValueError(f"row {faulty} of tours must have each of 1 to {customers} just once")
        slots.used += len(rows)
        return plans.costs.copy()

    def improve(self, routes: PlanLike, *, score: bool = True) -> Plan:
        """Repair `routes` and improve them by local search. `score` is as in `evaluate`.

        It moves up to three customers, swaps two, exchanges two routes' tails, and reverses a
        segment. None of that uses an evaluation, so compare such algorithms with `seconds`.
        """
        self._admit(self._improved, routes, repair=True)
        network = network_of(self._ledger.world(_NEIGHBOURS_ONLY))
        kernels().descend(self._descent, network, self._improved)
        self._ledger.count_search(self._improved, bool(score))
        return self._improved.plan(0)

    def log(self, /, **values: float) -> None:
        """Record `values` for this iteration, as in ``environment.log(rate=0.3)``.

        They are in `Result.logs` and `Comparison.logs`, and `report.dynamics` plots them.
        """
        for name, value in values.items():
            if not isinstance(value, Real | np.bool_):
                raise ValueError(f"log takes numbers, but {name} is {value!r}")
            self._ledger.log(name, float(value))

    def _admit(self, slot: Plans, routes: PlanLike, repair: bool) -> None:
        """Check a user's routes, and put them into a single slot with their cost.

        The kernel is quick, but only says yes or no. After a no, Python finds out why and raises.
        """
        instance, world = self.instance, self._ledger.conditions.world
        path = np.frombuffer(path_bytes(routes, instance.demands, instance.names), np.uint16)
        if not kernels().admit(slot, path, world, repair, self._seen):
            capacity = ANY_LOAD if repair else instance.capacity
            listed = check_routes(to_routes(path), self.demands, capacity, instance.names)
            slot.put(0, costed(listed, self.costs))  # it was only overloaded by rounding


def ledger_of(environment: Environment) -> Ledger:
    """Return the accounts behind an environment, for our own algorithms and steppers."""
    return environment._ledger  # noqa: SLF001 (hidden from users' algorithms, not from ours)


def fill_weights(weights: Floats, pheromone: ArrayLike, alpha: float, world: World) -> None:
    """Check a user's pheromone, and fill `weights` with the numerators of Eq. (1) for it.

    An array that the kernel can read as it is goes straight in. Any other is converted first.
    """
    weigh = kernels().weigh
    suits_kernel = (
        type(pheromone) is np.ndarray
        and pheromone.dtype == float
        and pheromone.shape == world.costs.shape
        and pheromone.flags.carray
    )
    if suits_kernel and weigh(weights, pheromone, alpha, world):
        return
    tau = checks.floats("pheromone", pheromone)
    if tau.shape != world.costs.shape:
        raise ValueError(f"pheromone must have shape {world.costs.shape}, not {tau.shape}")
    if not weigh(weights, tau + 0.0, alpha, world):  # adding 0 turns -0 into 0
        raise ValueError("pheromone must be finite and not negative")


@lru_cache(typed=True)
def _construction_settings(
    ants: int, alpha: float, beta: float, keep: int | None
) -> tuple[int, float, HeuristicSettings, int | None]:
    """Check the arguments of `Environment.construct`. That is slow, so the outcome is cached."""
    ants = checked(AntColony, "ants", ants)
    alpha = checked(AntColony, "alpha", alpha)
    heuristic = HeuristicSettings(checked(AntColony, "beta", beta), nearest=0)
    return ants, alpha, heuristic, None if keep is None else checks.whole("keep", keep, 0, ants)
