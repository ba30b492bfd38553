"""Keeping P* during a run, the same way for every algorithm."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, entry
from dvrp.colony.memory import distance, link
from dvrp.colony.world import World
from dvrp.problem.plan import Plan
from dvrp.problem.plan_arrays import FIRST, Plans, repaired_cost, split

SCORINGS = ("paper", "evaluated")


class Stretch(NamedTuple):
    """Iterations in which an algorithm sees one world, and is scored on its true costs."""

    world: World
    true_costs: Array
    noisy: bool
    start: int
    stop: int

    @classmethod
    def of(cls, world: World, start: int, stop: int) -> Self:
        return cls(world, world.costs, False, start, stop)


class Score(NamedTuple):
    best: Plans  # the ant behind P*, which no algorithm reads
    best_costs: Array  # by iteration; a timed run has room for only the latest
    other_costs: Array  # P* by the other way to score, which spares a store a second run
    other_best: Array
    diversity: Array
    links: Array
    every_plan: bool  # whether all that an algorithm costs counts, or only what the paper counts

    @classmethod
    def new(cls, iterations: int, nodes: int, ants: int = 0, every_plan: bool = False) -> Self:
        """Make an empty score. With a number of `ants`, it has room for their diversity too."""
        links = np.zeros((ants, 2, nodes), np.uint16)
        diversity = np.empty(iterations if ants else 0)
        other = np.empty(iterations), np.full(1, np.inf)
        best = Plans.empty(1, nodes)
        return cls(best, np.empty(iterations), *other, diversity, links, every_plan)

    def end_period(self) -> Plan:
        """Return the period's best plan. P* then starts afresh."""
        plan = self.best.plan(0)
        self.best.costs[0] = self.other_best[0] = np.inf
        return plan


@entry
def record_best(
    score: Score, t: int, plans: Plans, stretch: Stretch, recost: bool, by_paper: bool
) -> None:
    """Count the plans towards P* of iteration `t`. An overloaded one counts as repaired.

    Unless they count `by_paper`, they do so only where every plan does.
    """
    costs, fleet = stretch.true_costs, stretch.world.fleet
    for slot in range(len(plans.costs)):
        cost = repaired_cost(plans, slot, costs, fleet) if recost else plans.costs[slot]
        if (by_paper or score.every_plan) and cost < score.best.costs[0]:
            split(plans.paths[slot, 1 : plans.arcs[slot]], fleet, score.best, FIRST)
            score.best.costs[0] = cost
        if (by_paper or not score.every_plan) and cost < score.other_best[0]:
            score.other_best[0] = cost
    score.best_costs[t % len(score.best_costs)] = score.best.costs[0]
    score.other_costs[t % len(score.best_costs)] = score.other_best[0]


@entry
def diversity(plans: Plans, links: Array) -> float:
    """Average Eq. (7) over all pairs of plans."""
    size = len(plans.costs)
    total = 0.0
    for p in range(size):
        link(plans, p, links[p])
        for q in range(p):
            total += distance(links[p], links[q])
    return total / max(1, size * (size - 1) // 2)
