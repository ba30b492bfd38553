"""What ends a period: a count of steps, as in the paper, or the wall clock.

Both clocks have the same methods. They fill `best_costs`, which has P* for each iteration.
"""

import math
from collections.abc import Iterator
from itertools import chain
from time import perf_counter

import numpy as np

from dvrp._base.checks import MAX_WHOLE, Floats
from dvrp.colony.world import nearest_neighbour_cost
from dvrp.simulation.colony_loop import ColonyStepper
from dvrp.simulation.protocol.algorithm import ProtocolStepper
from dvrp.simulation.score import Conditions, Score

Stepper = ColonyStepper | ProtocolStepper
LATE = 1.1  # a period that takes so many times its time counts as late
_SHORTEST_CALL = 1e-6  # seconds; a coarse clock may show 0


class StepCounter:
    """The paper's clock: an iteration is one step of the algorithm, however long that takes."""

    def __init__(self, stepper: Stepper, score: Score) -> None:
        self._stepper = stepper
        self._score = score
        self.best_costs = score.best_costs
        self.logs = stepper.logs

    def steps(self, start: int, stop: int) -> tuple[int, int]:
        """Return the first step of the period with these iterations, and a bound on the last."""
        return start, stop

    def run_period(
        self, first: Conditions, later: Iterator[Conditions], start: int, stop: int
    ) -> None:
        """Make a step for each iteration from `start` up to `stop`.

        They are under the `first` conditions and then any `later` ones, which only noise brings.
        """
        for conditions in chain([first], later):
            self._stepper.advance(
                self._score, conditions, range(conditions.start, conditions.stop), None
            )

    def late_share(self) -> float:
        """Return NaN, since no period has a deadline."""
        return math.nan


class WallClock:
    """The clock of a run with `seconds`: an iteration is a moment at which P* is read.

    The moments are `tick` seconds apart. A step's plans count from when it ends. One that began in
    time is finished, and counts for the period's last moment. Until a period's first step ends, the
    nearest-neighbour plan stands in.
    """

    def __init__(self, stepper: Stepper, score: Score, iterations: int, tick: float) -> None:
        self._stepper = stepper
        self._score = score
        self._tick = tick
        self._t = 0  # the steps made so far
        self._late: list[bool] = []  # for each period, whether it took too long
        self.best_costs = np.empty(iterations)
        self.logs: dict[str, Floats] = {}

    def steps(self, start: int, stop: int) -> tuple[int, int]:
        """Return the number of the period's first step, and no limit for its last."""
        return self._t, MAX_WHOLE

    def run_period(
        self, first: Conditions, later: Iterator[Conditions], start: int, stop: int
    ) -> None:
        """Make steps until the moments `start` to `stop` have passed, and read P* at each."""
        conditions, best = first, self._score.best.costs
        true_world = first.world._replace(costs=first.true_costs)
        stand_in = nearest_neighbour_cost(true_world, np.zeros(len(first.true_costs), np.int8))
        allowed = (stop - start) * self._tick
        unread = start  # the next moment at which P* is due
        stride = 1  # steps in the next call
        began = now = perf_counter()
        while unread < stop:
            before, step_began = float(best[0]), now
            steps = range(self._t, self._t + stride)
            self._stepper.advance(self._score, conditions, steps, began + allowed)
            self._t = steps.stop
            now = perf_counter()
            passed = min(start + int((now - began) / self._tick), stop)
            if passed > unread:
                is_first = steps.start == first.start
                self._read(unread, passed, max(stand_in, best[0]) if is_first else before)
                unread = passed
            if conditions.noisy and unread < stop:  # drawing the noise is no algorithm's work
                conditions = next(later)
                pause = perf_counter() - now
                began += pause
                now += pause
            elif self._stepper.even_steps:  # go half of the way to the next moment in one call
                to_next = began + (unread + 1 - start) * self._tick - now
                took = max(now - step_began, _SHORTEST_CALL)
                stride = max(1, int(stride * to_next / 2 / took))
        self.best_costs[stop - 1] = best[0]
        self._late.append(now - began > LATE * allowed)

    def late_share(self) -> float:
        """Return the share of the periods that took too long."""
        return sum(self._late) / len(self._late)

    def _read(self, start: int, stop: int, cost: float) -> None:
        """Record this cost, and the latest logs, for the moments from `start` to `stop`."""
        self.best_costs[start:stop] = cost
        for name, latest in self._stepper.logs.items():
            if name not in self.logs:
                self.logs[name] = np.full(len(self.best_costs), np.nan)
            self.logs[name][start:stop] = latest[0]
