"""Keeping P* of Eq. (8), the best cost since the last change, in the same way for every algorithm.

There are two scorings. By the paper's, only the ants' plans count. By the other, "evaluated", every
plan does that the algorithm has costed. They do not affect the search, so one run keeps both, and a
cache then serves either.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, entry
from dvrp.colony.memory import distance, link
from dvrp.colony.world import World
from dvrp.problem.plan import Plan
from dvrp.problem.plan_arrays import FIRST, Plans, repaired_cost, split

SCORINGS = ("paper", "evaluated")


class Conditions(NamedTuple):
    """The traffic during some iterations: a whole period, or under noise a single iteration."""

    world: World  # what the algorithm sees
    true_costs: Array  # what it is scored on
    noisy: bool  # whether those differ
    start: int  # the first iteration
    stop: int  # and the one after the last

    @classmethod
    def of(cls, world: World, start: int, stop: int) -> Self:
        """Make the conditions of a period without noise."""
        return cls(world, world.costs, False, start, stop)


class Score(NamedTuple):
    """A run's scores so far."""

    best: Plans  # the plan behind P*, which no algorithm reads
    best_costs: Array  # P* by iteration; a timed run has room for only the latest
    other_costs: Array  # P* by the other scoring
    other_best: Array  # and its present value
    diversity: Array  # by iteration, or empty if it is not measured
    links: Array  # scratch space for that
    every_plan: bool  # whether all that an algorithm costs counts, or only what the paper counts

    @classmethod
    def new(cls, iterations: int, nodes: int, ants: int = 0, every_plan: bool = False) -> Self:
        """Make an empty score. With a number of `ants`, it has room for their diversity too."""
        links = np.zeros((ants, 2, nodes), np.uint16)
        diversity = np.empty(iterations if ants else 0)
        best_costs, other_costs = np.empty((2, iterations))
        other_best = np.full(1, np.inf)
        best = Plans.empty(1, nodes)
        return cls(best, best_costs, other_costs, other_best, diversity, links, every_plan)

    def end_period(self) -> Plan:
        """Return the period's best plan. P* then starts afresh."""
        plan = self.best.plan(0)
        self.best.costs[0] = self.other_best[0] = np.inf
        return plan


@entry
def record_best(
    score: Score, t: int, plans: Plans, conditions: Conditions, recost: bool, by_paper: bool
) -> None:
    """Count some plans towards P* of iteration `t`, by both scorings.

    Args:
        score, t, plans, conditions: Where to count, when, what, and under which traffic.
        recost: Whether to cost them anew, since their own costs are noisy or out of date. An
            overloaded plan then counts as repaired.
        by_paper: Whether the paper's scoring counts them. The other one always does.
    """
    costs, cargo = conditions.true_costs, conditions.world.cargo
    for slot in range(len(plans.costs)):
        cost = repaired_cost(plans, slot, costs, cargo) if recost else plans.costs[slot]
        if (by_paper or score.every_plan) and cost < score.best.costs[0]:
            split(plans.paths[slot, 1 : plans.arcs[slot]], cargo, score.best, FIRST)
            score.best.costs[0] = cost
        if (by_paper or not score.every_plan) and cost < score.other_best[0]:
            score.other_best[0] = cost
    place = t % len(score.best_costs)  # always 0 in a timed run
    score.best_costs[place] = score.best.costs[0]
    score.other_costs[place] = score.other_best[0]


@entry
def diversity(plans: Plans, links: Array) -> float:
    """Average the distance of Eq. (7) over all pairs of plans. `links` is scratch space."""
    size = len(plans.costs)
    total = 0.0
    for p in range(size):
        link(plans, p, links[p])
        for q in range(p):
            total += distance(links[p], links[q])
    return total / max(1, size * (size - 1) // 2)
