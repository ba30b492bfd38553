"""The accounts behind an `Environment`: the plans of this step, what counts, and what was spent."""

import numpy as np

from dvrp._base.checks import Floats
from dvrp.colony.world import HeuristicSettings, World
from dvrp.problem.plan_arrays import Plans
from dvrp.simulation.measures import Effort
from dvrp.simulation.protocol.kernels import kernels
from dvrp.simulation.score import Conditions, Score, diversity

MAX_LOGS = 100
_MAX_WORLDS = 4  # an algorithm may change beta in every step


class Slots:
    """Room for the plans of one step, of which the first `used` are filled."""

    def __init__(self, size: int, nodes: int) -> None:
        self.used = 0
        self._plans = Plans.empty(size, nodes)
        self._parts: dict[tuple[int, int], Plans] = {}

    def next(self, count: int) -> Plans:
        """Return the next so many free slots."""
        return self._part(self.used, self.used + count)

    def filled(self) -> Plans:
        """Return the slots that are in use."""
        return self._part(0, self.used)

    def _part(self, first: int, last: int) -> Plans:
        """Return a view of some slots. Making one is slow, and most steps ask for the same."""
        if (first, last) not in self._parts:
            self._parts[first, last] = self._plans.part(first, last)
        return self._parts[first, last]


class Ledger:
    """Counts an algorithm's evaluations against its budget, and passes its plans to the score.

    A step's plans are in `scored`, or in `unscored` if the paper's scoring would not count them.
    """

    score: Score
    conditions: Conditions

    def __init__(self, nodes: int, budget: int, seed: int) -> None:
        self.seed = seed
        self._nodes = nodes
        kernels()  # now, so that no step waits for them
        self._worlds: dict[HeuristicSettings, World] = {}
        self.t = 0
        self.deadline: float | None = None
        self.logs: dict[str, Floats] = {}
        self.set_budget(budget)

        self._free = 0  # this step's evaluations outside the budget
        self._searched = False  # in this step
        self._evaluations = 0  # in the whole run
        self._most = 0  # evaluations in any one step
        self.has_local_search = False

    def set_budget(self, budget: int) -> None:
        """Make room for so many evaluations a step. Only call this before the first."""
        self.budget = budget
        self.scored = Slots(budget, self._nodes)
        self.unscored = Slots(budget + 1, self._nodes)
        self._links = np.zeros((budget, 2, self._nodes), np.uint16)

    def enter(self, score: Score, conditions: Conditions) -> None:
        """Take on the conditions under which the next steps are made."""
        if conditions is not getattr(self, "conditions", None):
            self.score, self.conditions = score, conditions
            self._worlds = {conditions.world.heuristic: conditions.world}

    def leave(self) -> None:
        """Let go of the period's tables, or a large instance would hold two states' at once."""
        del self.conditions
        self._worlds.clear()

    def world(self, heuristic: HeuristicSettings) -> World:
        """Return the current traffic as ants with these settings see it."""
        if heuristic not in self._worlds:
            if len(self._worlds) >= _MAX_WORLDS:
                self._worlds.popitem()
            now = self.conditions.world
            self._worlds[heuristic] = World.of(now.costs, now.cargo, heuristic)
        return self._worlds[heuristic]

    def reserve(self, slots: Slots, count: int) -> Plans:
        """Return room for so many plans, or raise if they are over the budget.

        They are spent only when the caller raises `slots.used`, so a refused plan costs nothing.
        """
        total = self.scored.used + self.unscored.used - self._free + count
        if total > self.budget:
            raise ValueError(
                f"{total} evaluations are over the budget of {self.budget} an iteration"
            )
        return slots.next(count)

    def grant_one(self) -> None:
        """Allow Algorithm 2's evaluation at a change, which the paper's budget leaves out."""
        self._free = 1

    def count_search(self, found: Plans, score: bool) -> None:
        """Score the plan that a local search has found, and note that such work was done."""
        self._searched = self.has_local_search = True
        self._record(found, by_paper=score)

    def log(self, name: str, value: float) -> None:
        """Record a value of this series for the present step."""
        if name not in self.logs:
            if len(self.logs) == MAX_LOGS:
                raise ValueError(f"a run can log at most {MAX_LOGS} series")
            self.logs[name] = np.full(len(self.score.best_costs), np.nan)
        self.logs[name][self.t % len(self.score.best_costs)] = value

    def end_step(self) -> None:
        """Count the step's plans towards P*, and make room for the next step's."""
        spent = self.scored.used + self.unscored.used - self._free
        if not spent and not self._searched:
            raise ValueError("no plan was constructed or evaluated")
        if self.unscored.used:
            self._record(self.unscored.filled(), by_paper=False)
        plans = self.scored.filled()
        self._record(plans, by_paper=True)
        if self.score.best.costs[0] == np.inf:
            raise ValueError("no plan has counted since the change: all had score=False")
        if len(self.score.diversity):
            self.score.diversity[self.t] = diversity(plans, self._links)
        self._evaluations += spent
        self._most = max(self._most, spent)
        self.scored.used = self.unscored.used = self._free = 0
        self._searched = False

    def effort(self) -> Effort:
        """Sum up the run so far."""
        return Effort(self.t + 1, self._evaluations, self._most, self.has_local_search)

    def _record(self, plans: Plans, by_paper: bool) -> None:
        """Count plans towards this step's P*. `by_paper` is as in `record_best`."""
        kernels().record_best(
            self.score, self.t, plans, self.conditions, self.conditions.noisy, by_paper
        )
