"""The loop over t for the paper's colonies (Algorithm 1, line 6), many iterations to a call."""

from collections.abc import Callable
from functools import cache

import numpy as np

from dvrp._base.jit import entry, unchecked
from dvrp.colony import acs, algorithm_1
from dvrp.colony.parameters import MIACO
from dvrp.colony.pheromone import reweigh, withdraw
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.experiment.score import Score, Stretch, diversity, record_best
from dvrp.problem.plan_arrays import Fleet

_STEPS_PER_CALL = 2_000_000  # Python only notices Ctrl-C between calls


def advance(colony: Colony, score: Score, stretch: Stretch) -> None:
    stride = max(1, _STEPS_PER_CALL // (len(stretch.true_costs) * len(colony.ants.costs)))
    for t in range(stretch.start, stretch.stop, stride):
        compiled()(colony, score, stretch, t, min(stretch.stop, t + stride))


@cache
def compiled() -> Callable[[Colony, Score, Stretch, int, int], None]:
    """Compile or load the loop. All colonies have the same types, and so share it."""
    world = World.of(np.ones((2, 2)), Fleet(np.zeros(2), 1.0), HeuristicSettings(1.0))
    colony = Colony.new(MIACO(), world, 0)
    stretch = Stretch.of(world, 0, 1)
    return unchecked(_advance, colony, Score.new(1, 2), stretch, 0, 1)


@entry
def _advance(colony: Colony, score: Score, stretch: Stretch, start: int, stop: int) -> None:
    world, true_costs, rules = stretch.world, stretch.true_costs, colony.rules
    if start == stretch.start:  # a new period, or under noise any iteration
        if rules.restarts:
            withdraw(colony.trails, world)
        reweigh(colony.trails, world)
    for t in range(start, stop):
        if rules.is_acs:
            acs.iterate(colony, world, t == stretch.start)
        else:
            algorithm_1.iterate(colony, world, t)
        record_best(score, t, colony.ants, true_costs, world.fleet, stretch.noisy)
        if rules.score_all:
            record_best(score, t, colony.memory.plans, true_costs, world.fleet, stretch.noisy)
            if t > 0:  # immigrants exist from then on, and nothing else needs their cost
                record_best(score, t, colony.immigrants.plans, true_costs, world.fleet, t > 0)
        if len(score.diversity):
            score.diversity[t] = diversity(colony.ants, score.links)
