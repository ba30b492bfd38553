"""What is measured of a run: Eq. (8), and the field's other measures. All follow from P*."""

import math
import pickle
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.numeric import mean
from dvrp.problem.plan import Plan
from dvrp.problem.traffic.traffic import Traffic

RECOVERED = 1.01  # times the period's best cost
MEASURES = ["offline_performance", "best_before_change"]
EXTRA_MEASURES = ["robustness", "time_to_recover", "offline_error"]


class Effort(NamedTuple):
    """What a run took."""

    steps: int = 0
    evaluations: int = 0
    budget: int = 0  # the most evaluations in one step
    local_search: bool = False  # whether it did work that evaluations do not count
    processor_seconds: float = math.nan
    late_periods: float = math.nan  # the share that took over 1.1 times their time


@dataclass(frozen=True, eq=False)
class Result:
    """What one run achieved.

    Attributes:
        best_costs: P* of Eq. (8), the least cost of a scored plan since the last change.
        plans: The best plan of each period.
        states: The state of the traffic in each period.
        frequency: f, the iterations in a period.
        diversity: If asked for, the mean of Eq. (7) over all pairs of ants, by iteration.
        changes: The iterations at which a new period began.
        optimum: The optimal cost of every state, where that is known.
        logs: The series that the algorithm gave to `Environment.log`, by name.
        effort: Its `steps`, `evaluations` and `processor_seconds`, as in `report.effort`.
        algorithm: The run's own copy of the algorithm, as the run left it. If that cannot be
            pickled, a pickled result has None instead.
        traffic: The `Traffic` that it met.
    """

    best_costs: Floats = field(repr=False)
    plans: list[Plan] = field(repr=False)
    states: list[int] = field(repr=False)
    frequency: int
    diversity: Floats | None = field(default=None, repr=False)
    _: KW_ONLY
    changes: Sequence[int] = field(repr=False)
    optimum: float | None = field(default=None, repr=False)
    logs: dict[str, Floats] = field(default_factory=dict, repr=False)
    effort: Effort = field(default_factory=Effort, repr=False)
    algorithm: Any = field(default=None, repr=False)
    traffic: Traffic | None = field(default=None, repr=False)
    _other_costs: Floats | None = field(default=None, repr=False)  # P* by the other scoring

    @property
    def offline_performance(self) -> float:
        """The mean of `best_costs` over the run, which is Eq. (8). Lower is better."""
        return mean(self.best_costs)

    @property
    def best_before_change(self) -> float:
        """The mean cost of the periods' best plans."""
        return mean(self._final_costs())

    @property
    def robustness(self) -> float:
        """The best cost before a change divided by that after it, capped at 1 and averaged.

        Higher is better. It is NaN for a run without a change.
        """
        if not self.changes:
            return math.nan
        before = self._final_costs()[:-1]
        after = self.best_costs[self.changes]
        return mean(np.divide(before, after, out=np.ones(len(after)), where=after > before))

    @property
    def time_to_recover(self) -> float:
        """The mean iterations from a change until the best cost is within 1% of its period's.

        Read it beside the cost: what never improves recovers at once. It is NaN without a change.
        """
        if not self.changes:
            return math.nan
        lengths = np.diff([*self.changes, len(self.best_costs)])
        targets = np.repeat(self._final_costs()[1:], lengths) * RECOVERED
        not_recovered = self.best_costs[self.changes[0] :] > targets
        return int(not_recovered.sum()) / len(self.changes)

    @property
    def offline_error(self) -> float:
        """Offline performance in percent above the optimum. It is NaN where that is unknown."""
        return 100 * (self.offline_performance / self.optimum - 1) if self.optimum else math.nan

    def __getstate__(self) -> dict[str, Any]:
        """Keep a user's object from stopping the result on its way to a file or another process."""
        try:
            pickle.dumps(self.algorithm)
        except Exception:
            return vars(self) | {"algorithm": None}
        return vars(self)

    def _final_costs(self) -> Floats:
        """Return the best cost at the end of each period."""
        return self.best_costs[np.array([*self.changes, len(self.best_costs)]) - 1]


def best_by_state(result: Result) -> dict[int, Plan]:
    """Find the cheapest plan for each state that the run met, in the order of the states."""
    best: dict[int, Plan] = {}
    for state, plan in zip(result.states, result.plans, strict=True):
        if state not in best or plan.cost < best[state].cost:
            best[state] = plan
    return dict(sorted(best.items()))
