"""What a `Traffic` is made of: its states, their order, and the noise on what is seen of them."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from dvrp._base import checks
from dvrp._base.hashes import digest
from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.traffic.states import DrawnStates, GivenStates

ITERATIONS = 1000  # the paper's G
VISITS = 2  # of each state in a run of the default length; a memory can only pay at the second

Order = Callable[[int, int], Iterator[int]]  # the number of states and a seed give the schedule


def ring(states: int, seed: int) -> Iterator[int]:
    """Yield the states in a cycle, as the paper does. Stored runs' keys hold these three names."""
    return itertools.cycle(range(states))


def shuffled(states: int, seed: int) -> Iterator[int]:
    """Yield state 0, and then each time a random one of the others."""
    source = stream(seed, Purpose.ORDER)
    state = 0
    while True:
        yield state
        ahead = 1 + int(uniforms(source, 1)[0] * (states - 1))
        state = (state + ahead) % states


def endless(states: int, seed: int) -> Iterator[int]:
    """Yield ever new states."""
    return itertools.count()


ORDERS: dict[str, Order] = {"ring": ring, "shuffled": shuffled, "never": endless}


class Timetable(NamedTuple):
    """The periods of one exported run."""

    frequency: int
    iterations: int
    starts: tuple[int, ...]  # each period's first iteration
    states: tuple[int, ...]  # and its state


@dataclass(frozen=True)
class TrafficModel:
    """All that a `Traffic` holds. It tells a run when the costs change, and to which state."""

    states: GivenStates | DrawnStates
    order: Order = ring
    seed: int = 0  # of the order, and of the periods' lengths
    noise: float = 0.0  # as in `Traffic.with_noise`
    varying: bool = False  # whether f is only the most that a period lasts
    timetable: Timetable | None = None  # in place of the order and of f

    def length(self, frequency: int, iterations: int | None) -> int:
        """Return the length of a run: the checked `iterations`, or the default if they are None."""
        frequency = checks.whole("frequency (f)", frequency, 1)
        if iterations is None:
            iterations = self._default_length(frequency)
        iterations = checks.whole("iterations", iterations, 1, checks.MAX_ITERATIONS)
        fixed = self.timetable
        if fixed and (frequency != fixed.frequency or iterations > fixed.iterations):
            raise ValueError(
                f"this traffic was exported for a frequency of {fixed.frequency} and up to "
                f"{fixed.iterations} iterations, not {frequency} and {iterations}"
            )
        return iterations

    def _default_length(self, frequency: int) -> int:
        """Take the paper's 1,000 iterations, or more if needed to meet each state twice."""
        if self.timetable:
            return self.timetable.iterations
        if self.order is endless or self.states.count == 1:
            return ITERATIONS
        visits = Counter[int]()
        waiting = set(range(self.states.count))
        schedule = self.schedule()
        while waiting:
            state = next(schedule)
            visits[state] += 1
            if visits[state] == VISITS:
                waiting.remove(state)
        needed = visits.total() * frequency
        if needed > checks.MAX_ITERATIONS:
            raise ValueError(
                f"at f = {frequency:,}, meeting each state twice takes more than the limit of "
                f"{checks.MAX_ITERATIONS:,} iterations: lower f, or give the iterations"
            )
        return max(ITERATIONS, needed)

    def changes(self, frequency: int, iterations: int) -> list[int]:
        """List the iterations at which a new period begins, apart from 0."""
        if self.timetable:
            return [start for start in self.timetable.starts[1:] if start < iterations]
        if not self.varying:
            return list(range(frequency, iterations, frequency))
        draws = uniforms(stream(self.seed, Purpose.PERIODS), iterations)
        ends = np.cumsum(1 + np.floor(draws * frequency))
        return [int(end) for end in ends[ends < iterations]]

    def schedule(self) -> Iterator[int]:
        """Yield the state of each period."""
        if self.timetable:
            return iter(self.timetable.states)
        return self.order(self.states.count, self.seed)

    @property
    def fingerprint(self) -> str:
        """A hash of all that decides a run, which is part of each stored run's key."""
        order = self.order.__name__, self.seed, self.varying, self.timetable
        return digest(self.states.fingerprint, order, self.noise)

    def describe(self) -> dict[str, Any]:
        """Describe the traffic as plain data, for the design of a saved comparison."""
        order = next(name for name, order in ORDERS.items() if order is self.order)
        found = self.states.describe() | {"states": self.states.count, "order": order}
        if self.timetable:
            found["order"] = f"exported, {digest(tuple(self.timetable))}"
        elif order == "shuffled":
            found["seed"] = self.seed
        return found | {"noise": self.noise}
