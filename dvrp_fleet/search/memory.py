"""The paper's long-term memory, for orders and limits that change."""

from collections.abc import Callable
from typing import Any

import numpy as np

from dvrp.colony.memory import slot_for
from dvrp.problem.plan import Plan
from dvrp.problem.plan_arrays import Plans

MAX_PLANS = 256


def with_a_free_slot(plans: Plans, nodes: int) -> Plans:
    return Plans(*map(np.concatenate, zip(plans, Plans.empty(1, nodes), strict=True)))


class Memory:
    """Plans are kept as they were found, since what suited them may return. Copies are repaired."""

    def __init__(self, nodes: int, size: int) -> None:
        self._nodes = nodes
        self._size = size
        self.replace_all([])

    def replace_all(self, plans: list[tuple[list[list[int]], Any]]) -> None:
        """Take routes, each with a note on absent stops. A new plan inherits the best one's."""
        self._kept = self.fitted = Plans.empty(len(plans), self._nodes)
        self._absent = [absent for _, absent in plans]
        for slot, (routes, _) in enumerate(plans):
            self._kept.put(slot, Plan(routes, np.inf))

    def contents(self) -> list[tuple[list[list[int]], Any]]:
        return [(self._kept.plan(slot).routes, absent) for slot, absent in enumerate(self._absent)]

    def fit(self, repair: Callable[[Plans, int], bool]) -> None:
        """Bring `fitted` up to date. A plan that still breaks a limit costs infinity."""
        self.fitted = Plans(*map(np.copy, self._kept))
        for slot in range(len(self._absent)):
            if not repair(self.fitted, slot):
                self.fitted.costs[slot] = np.inf

    def offer(self, plans: Plans, best: int) -> None:
        """Offer a plan by Algorithm 2, against the fitted plans."""
        plan = plans.plan(best)
        filled = len(self._absent)
        nodes = self._nodes
        # Only a plan of the same cost can be the same plan.
        twins = np.flatnonzero(np.isclose(self.fitted.costs, plan.cost)).tolist()
        slots = [k for k in twins if self._is_kept_as(plan, k)]
        absent = self._absent[self.fitted.costs.argmin()] if filled else None
        if not slots and filled < self._size:
            self._kept = with_a_free_slot(self._kept, nodes)
            slots = [filled]
            self._absent.append(absent)
        elif not slots and filled:
            slot = slot_for(self.fitted, filled, plans, best, np.zeros((2, 2, nodes), np.uint16))
            slots = [slot] if slot >= 0 else []
        if slots:
            self._kept.put(slots[0], plan)
            self._absent[slots[0]] = absent

    def _is_kept_as(self, plan: Plan, slot: int) -> bool:
        """Tell the slot that has this plan, or had it but for today's new customers."""
        kept = self._kept.plan(slot).routes
        is_whole = sum(map(len, kept)) == self._nodes - 1
        return sorted(kept if is_whole else self.fitted.plan(slot).routes) == sorted(plan.routes)
