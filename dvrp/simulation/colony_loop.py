"""The loop over t for the paper's colonies (Algorithm 1, line 6), many iterations to a call."""

from collections.abc import Callable
from functools import cache

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.jit import entry, inlined, unchecked
from dvrp.colony import acs, algorithm_1
from dvrp.colony.parameters import MIACO, AntColony
from dvrp.colony.pheromone import reweigh, withdraw
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.problem.plan_arrays import Fleet, repaired_cost
from dvrp.simulation.measures import Effort
from dvrp.simulation.score import Score, Stretch, diversity, record_best

_STEPS_PER_CALL = 2_000_000  # Python only notices Ctrl-C between calls
# Whether the paper counts a plan. Literals would make numba compile `record_best` again for each.
_COUNTED, _KEPT = np.array([True, False])


class ColonyStepper:
    """Steps one of the compiled colonies."""

    even_steps = True  # each takes about as long as the last

    def __init__(self, algorithm: AntColony, first: World, seed: int) -> None:
        self.colony = Colony.new(algorithm, first, seed)
        self.logs: dict[str, Floats] = {}
        self._steps = 0

    def start(self, score: Score, stretch: Stretch) -> None:
        compiled()

    def advance(self, score: Score, stretch: Stretch, steps: range, _: object = None) -> None:
        stride = max(1, _STEPS_PER_CALL // (len(stretch.true_costs) * len(self.colony.ants.costs)))
        for t in steps[::stride]:
            compiled()(self.colony, score, stretch, t, min(steps.stop, t + stride))
        self._steps = steps.stop

    def end_period(self) -> None:
        pass

    def effort(self) -> Effort:
        """Count as the paper does, without the best ant that is re-evaluated at a change."""
        rules = self.colony.rules
        bred = len(self.colony.immigrants.plans.costs) if rules.score_all else 0
        budget = len(self.colony.ants.costs) + rules.memory_size + bred
        return Effort(self._steps, self._steps * budget - bred, budget)


@cache
def compiled() -> Callable[[Colony, Score, Stretch, int, int], None]:
    """Compile or load the loop. All colonies have the same types, and so share it."""
    world = World.of(np.ones((2, 2)), Fleet(np.zeros(2), 1.0), HeuristicSettings(1.0))
    colony = Colony.new(MIACO(), world, 0)
    stretch = Stretch.of(world, 0, 1)
    return unchecked(_advance, colony, Score.new(1, 2), stretch, 0, 1)


@inlined
def _record_kept_plans(colony: Colony, score: Score, stretch: Stretch) -> None:
    """Count the plans that this iteration will re-evaluate. In a stretch none gets better."""
    world, memory, t = stretch.world, colony.memory.plans, stretch.start
    record_best(score, t, memory, stretch, t > 0, _KEPT)
    costs_elite = colony.rules.keeps_best
    for slot in range(len(memory.costs)):  # Algorithm 2 does so if it detects a change
        costs_elite |= repaired_cost(memory, slot, world.costs, world.fleet) != memory.costs[slot]
    if costs_elite:
        record_best(score, t, colony.elite, stretch, t > 0, _KEPT)


@entry
def _advance(colony: Colony, score: Score, stretch: Stretch, start: int, stop: int) -> None:
    world, noisy, rules = stretch.world, stretch.noisy, colony.rules
    if start == stretch.start:  # a new period, or under noise any iteration
        if rules.restarts:
            withdraw(colony.trails, world)
        reweigh(colony.trails, world)
        if start > 0:
            _record_kept_plans(colony, score, stretch)
    for t in range(start, stop):
        if rules.is_acs:
            acs.iterate(colony, world, t == stretch.start)
        else:
            algorithm_1.iterate(colony, world, t)
        if t == 0:
            record_best(score, t, colony.memory.plans, stretch, noisy, _KEPT)
        record_best(score, t, colony.ants, stretch, noisy, _COUNTED)
        if rules.score_all:
            record_best(score, t, colony.memory.plans, stretch, noisy, _COUNTED)
            if t > 0:  # immigrants exist from then on, and nothing else needs their cost
                record_best(score, t, colony.immigrants.plans, stretch, t > 0, _COUNTED)
        if len(score.diversity):
            score.diversity[t] = diversity(colony.ants, score.links)
