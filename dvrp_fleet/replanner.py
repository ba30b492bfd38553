"""Our planner on the protocol, so that it can be a row in a comparison."""

from collections.abc import Iterator
from dataclasses import dataclass
from time import perf_counter

import numpy as np

from dvrp._base.settings import Settings, whole_setting
from dvrp.simulation.protocol.environment import Environment, ledger_of
from dvrp_fleet.search.annealing import BEST, PERIOD
from dvrp_fleet.search.memory import MAX_PLANS
from dvrp_fleet.search.solver import Solver, load_kernels

_FIRST_STEPS = 10  # how long it expects the first period to be


@dataclass(kw_only=True)
class Replanner(Settings):
    """The search of `Planner`, begun anew whenever the costs or the demands change.

    Each step evaluates its best plan so far. Its trial moves are not counted, so compare it with
    others under `seconds`. There it fits its cooling to the time left. Otherwise it expects a
    period to be as long as the last, and searches as long again whenever that was too short.

    Args:
        trials: The mean number of trial moves in a step, unless the run has `seconds`.
        memory_size, immigrants: As in `Planner`.
    """

    trials: int = whole_setting(200, low=PERIOD, high=10**9)
    memory_size: int = whole_setting(8, low=0, high=MAX_PLANS)
    immigrants: bool = True

    def start(self, environment: Environment) -> None:
        """Load the search's code, and make an empty memory."""
        load_kernels()
        ledger = ledger_of(environment)
        ledger.has_local_search = True
        self._solver = Solver(
            environment.instance, None, ledger.seed, self.memory_size, self.immigrants
        )
        self._costs = self._demands = np.empty(0)
        self._search: Iterator[int] | None = None
        self._allowed = 0  # trials since the change
        self._made = 0

    def step(self, environment: Environment) -> None:
        """Search on for one slice of time, or for `trials`, and evaluate the best plan."""
        changed = self._sees_change(environment)
        if environment.seconds_left is not None:
            if changed or not self._go_on():
                self._begin(environment, 0)
        else:
            if changed:
                self._begin(environment, self._allowed or _FIRST_STEPS * self.trials)
                self._allowed = self._made = 0
            self._allowed += self.trials
            while self._made < self._allowed:
                if not self._go_on():
                    self._begin(environment, self._made)
        environment.evaluate(self._solver.plans.plan(BEST), repair=True)

    def _sees_change(self, environment: Environment) -> bool:
        """Tell whether the costs or the demands differ from those of the last step."""
        costs, demands = environment.costs, environment.demands
        same_costs = costs is self._costs or np.array_equal(costs, self._costs)
        same_demands = demands.tobytes() == self._demands.tobytes()
        self._costs, self._demands = costs, demands
        return not (same_costs and same_demands)

    def _begin(self, environment: Environment, trials: int) -> None:
        """Remember the last plan, and start a new search: of `trials`, or for the time left."""
        if self._search is not None:
            self._solver.remember()
        search = self._solver.search
        search.network.cargo.demands[:] = self._demands
        self._solver.begin(self._costs)
        seconds = environment.seconds_left
        if seconds is None:
            self._search = search.search_for(trials)
        else:
            self._search = search.search_until(perf_counter() + seconds, max(seconds, 1e-6))

    def _go_on(self) -> bool:
        """Make the search's next slice of trials, and tell whether there was one."""
        made = next(self._search or iter(()), 0)
        self._made += made
        return made > 0
