"""The paper's long-term memory, for orders and limits that change."""

from collections.abc import Callable

import numpy as np

from dvrp._base.atomic import PathLike
from dvrp.colony.memory import slot_for
from dvrp.files.text import error_prefix
from dvrp.planner.memory_file import read_memory, write_memory
from dvrp.planner.roster import AbsentStops, for_today, stops_of
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan
from dvrp.problem.plan_arrays import Plans


def with_a_free_slot(plans: Plans, nodes: int) -> Plans:
    return Plans(*map(np.concatenate, zip(plans, Plans.empty(1, nodes), strict=True)))


class Memory:
    """Plans are kept as they were found, since what suited them may return. Copies are repaired."""

    def __init__(self, instance: Instance, size: int) -> None:
        self._instance = instance
        self._size = size
        self._stops = stops_of(instance)
        self._kept = self.fitted = Plans.empty(0, instance.nodes)
        self._absent: list[AbsentStops] = []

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
        nodes = self._instance.nodes
        # Only a plan of the same cost can be the same plan.
        twins = np.flatnonzero(np.isclose(self.fitted.costs, plan.cost)).tolist()
        slots = [k for k in twins if self._is_kept_as(plan, k)]
        absent = self._absent[self.fitted.costs.argmin()] if filled else AbsentStops.none()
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
        is_whole = sum(map(len, kept)) == self._instance.nodes - 1
        return sorted(kept if is_whole else self.fitted.plan(slot).routes) == sorted(plan.routes)

    def save(self, path: PathLike) -> None:
        plans = [
            absent.restored(self._kept.plan(k).routes) for k, absent in enumerate(self._absent)
        ]
        write_memory(path, self._stops, plans)

    def load(self, path: PathLike) -> None:
        known, stored = read_memory(path, self._instance)
        with error_prefix(path):
            self._stops, plans = for_today(known, stored, self._instance)
        self._kept = Plans.empty(len(plans), self._instance.nodes)
        self._absent = [plan.absent for plan in plans]
        for slot, plan in enumerate(plans):
            self._kept.put(slot, Plan(plan.routes, np.inf))
