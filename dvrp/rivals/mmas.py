"""MAX-MIN Ant System (Stützle and Hoos, Future Generation Computer Systems, 2000)."""

from dataclasses import dataclass

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.jit import Array, entry
from dvrp._base.settings import number_setting, whole_setting
from dvrp.problem.plan import Plan
from dvrp.rivals.protocol_colony import ProtocolColony
from dvrp.simulation.protocol.environment import Environment

UNBOUNDED = 1e300  # the first update cuts the trails down to their upper limit
TINY = 1e-290  # stands in for the cost of a free plan


@dataclass(kw_only=True)
class MMAS(ProtocolColony):
    """MAX-MIN ant system: all pheromone evaporates, one plan deposits, and limits bound it.

    It does not react to a change. Its best plan so far is re-evaluated in each iteration, which
    takes one of the 50 evaluations.

    Args:
        ants: The plans that are built in each iteration; at most 49.
        alpha, beta, deposit: As in `ACS`.
        evaporation: rho, the share of each trail that an iteration takes away.
        best_every: The interval at which the best plan so far deposits, not the iteration's best.
        score_all: Whether that plan counts towards the score even under ``scoring="paper"``.
    """

    ants: int = whole_setting(49, low=1, high=Environment.budget - 1)
    evaporation: float = number_setting(0.8, "rho", low=1e-6, high=1)
    best_every: int = whole_setting(25, low=1)
    score_all: bool = False

    def start(self, environment: Environment) -> None:
        """Start with all trails at their upper limit."""
        self.pheromone = np.full(environment.costs.shape, UNBOUNDED)
        self.best = Plan([], np.inf)
        _update(np.ones((1, 1)), *self.best.arcs, 1.0, 1.0, 1.0)  # so that no step loads code

    def step(self, environment: Environment) -> None:
        """Build plans, re-evaluate the best so far, and update the trails."""
        winner = self.best_ant(environment, self.pheromone, self.ants)
        self.challenge(environment, winner)
        self.update(self.pheromone, self.depositor(environment, winner), self.evaporation)

    def challenge(self, environment: Environment, winner: Plan) -> bool:
        """Let this iteration's `winner` replace the best so far, and tell if it did."""
        if environment.iteration:
            self.best = environment.evaluate(self.best, repair=True, score=self.score_all)
        improved = winner.cost < self.best.cost
        if improved:
            self.best = winner
        return improved

    def depositor(self, environment: Environment, winner: Plan) -> Plan:
        """Choose who deposits: the `winner`, or every `best_every` iterations the best so far."""
        is_due = (environment.iteration + 1) % self.best_every == 0
        return self.best if is_due else winner

    def update(self, pheromone: Floats, plan: Plan, evaporation: float) -> None:
        """Update `pheromone` in place, with a `plan` of cost C and this `evaporation` as rho.

        tau = (1 - rho) tau + 1 / C, kept from tau_max / 2n to tau_max = 1 / (rho C_best).
        """
        highest = 1 / (self.evaporation * max(self.best.cost, TINY))
        amount = 1 / max(plan.cost, TINY)
        _update(pheromone, *self.marked_arcs(plan), evaporation, amount, highest)


@entry
def _update(tau: Array, tails: Array, heads: Array, rho: float, amount: float, top: float) -> None:
    """Evaporate all trails, add `amount` on the given arcs, and keep each from top / 2n to `top`.

    It is compiled, since on small instances numpy would take a quarter of the ants' time.
    """
    trails = tau.reshape(-1)
    bottom = top / (2 * len(tau))
    for arc in range(len(trails)):
        trails[arc] *= 1 - rho
    for step in range(len(tails)):
        tau[tails[step], heads[step]] += amount
    for arc in range(len(trails)):
        trails[arc] = min(max(trails[arc], bottom), top)
