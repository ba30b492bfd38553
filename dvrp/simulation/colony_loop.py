"""The loop over t for the paper's colonies (Algorithm 1, line 6), many iterations to a call."""

from collections.abc import Callable
from functools import cache

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.jit import entry, inlined, unchecked
from dvrp.colony import acs, algorithm_1
from dvrp.colony.parameters import AntColony
from dvrp.colony.pheromone import reweigh, withdraw
from dvrp.colony.state import Colony
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import repaired_cost
from dvrp.simulation.examples import examples
from dvrp.simulation.measures import Effort
from dvrp.simulation.score import Conditions, Score, diversity, record_best

_MOVES_PER_CALL = 2_000_000  # of ants, since Python only notices Ctrl-C between calls
# Values for `record_best`'s `by_paper`. Literals would make numba compile it again for each.
_BY_PAPER, _NOT_BY_PAPER = np.array([True, False])


class ColonyStepper:
    """Makes the iterations of a compiled colony. `ProtocolStepper` has the same methods."""

    even_steps = True  # each takes about as long as the last

    def __init__(self, algorithm: AntColony, first: World, seed: int) -> None:
        self.algorithm = algorithm
        self.colony = Colony.new(algorithm, first, seed)
        self.logs: dict[str, Floats] = {}
        self._steps = 0

    def start(self, score: Score, conditions: Conditions) -> None:
        """Load the compiled code now, so that no clock counts that time."""
        compiled()

    def advance(
        self, score: Score, conditions: Conditions, steps: range, deadline: float | None
    ) -> None:
        """Make the iterations in `steps`, and score them. A colony has no use for the deadline."""
        moves = len(conditions.true_costs) * len(self.colony.ants.costs)  # in one iteration
        stride = max(1, _MOVES_PER_CALL // moves)
        for t in steps[::stride]:
            compiled()(self.colony, score, conditions, t, min(steps.stop, t + stride))
        self._steps = steps.stop

    def end_period(self) -> None:
        """Do nothing: it keeps no tables of the period."""

    def effort(self) -> Effort:
        """Count as the paper does, without the best ant that is re-evaluated at a change."""
        rules = self.colony.rules
        bred = len(self.colony.immigrants.plans.costs) if rules.score_all else 0
        budget = len(self.colony.ants.costs) + rules.memory_size + bred
        evaluations = self._steps * budget - bred  # the first iteration has no immigrants
        return Effort(self._steps, evaluations, budget)


@cache
def compiled() -> Callable[[Colony, Score, Conditions, int, int], None]:
    """Compile or load `_advance`, which all colonies share."""
    _, colony, score, conditions = examples()
    return unchecked(_advance, colony, score, conditions, 0, 1)


@inlined
def _record_kept_plans(colony: Colony, score: Score, conditions: Conditions) -> None:
    """Score the stored plans that the first iteration under new conditions will re-evaluate.

    They count only with `scoring="evaluated"`. Once is enough: until the next change their costs
    stay the same, and a plan that joins them was already scored as an ant.
    """
    world, memory, t = conditions.world, colony.memory.plans, conditions.start
    recost = t > 0  # always so here, but a literal True would need a compilation of its own
    record_best(score, t, memory, conditions, recost, _NOT_BY_PAPER)
    reevaluates_elite = colony.rules.keeps_best
    for slot in range(len(memory.costs)):  # Algorithm 2 does so if it detects a change
        reevaluates_elite |= (
            repaired_cost(memory, slot, world.costs, world.cargo) != memory.costs[slot]
        )
    if reevaluates_elite:
        record_best(score, t, colony.elite, conditions, recost, _NOT_BY_PAPER)


@entry
def _advance(colony: Colony, score: Score, conditions: Conditions, start: int, stop: int) -> None:
    """Make the iterations from `start` up to `stop`, and count each one's plans towards P*."""
    world, noisy, rules = conditions.world, conditions.noisy, colony.rules
    if start == conditions.start:  # a new period, or under noise any iteration
        if rules.restarts:
            withdraw(colony.trails, world)
        reweigh(colony.trails, world)
        if start > 0:
            _record_kept_plans(colony, score, conditions)
    for t in range(start, stop):
        if rules.is_acs:
            acs.iterate(colony, world, t == conditions.start)
        else:
            algorithm_1.iterate(colony, world, t)
        if t == 0:
            record_best(score, t, colony.memory.plans, conditions, noisy, _NOT_BY_PAPER)
        record_best(score, t, colony.ants, conditions, noisy, _BY_PAPER)
        if rules.score_all:
            record_best(score, t, colony.memory.plans, conditions, noisy, _BY_PAPER)
            if t > 0:  # there are immigrants now; `t > 0` also asks for them to be costed
                record_best(score, t, colony.immigrants.plans, conditions, t > 0, _BY_PAPER)
        if len(score.diversity):
            score.diversity[t] = diversity(colony.ants, score.links)
