"""What a `Traffic` is made of: its states, their order, and the noise on what is seen of them."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.hashes import digest
from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.traffic.states import DrawnStates, GivenStates

Order = Callable[[int, int], Iterator[int]]  # the number of states and a seed give the schedule


def ring(states: int, seed: int) -> Iterator[int]:
    return itertools.cycle(range(states))


def shuffled(states: int, seed: int) -> Iterator[int]:
    source = stream(seed, Purpose.ORDER)
    state = 0
    while True:
        yield state
        state = (state + 1 + int(uniforms(source, 1)[0] * (states - 1))) % states


def endless(states: int, seed: int) -> Iterator[int]:
    return itertools.count()


ORDERS: dict[str, Order] = {"ring": ring, "shuffled": shuffled, "never": endless}


@dataclass(frozen=True)
class TrafficModel:
    states: GivenStates | DrawnStates
    order: Order = ring
    seed: int = 0
    noise: float = 0.0
    varying: bool = False  # whether f is only the most that a period lasts

    def changes(self, frequency: int, iterations: int) -> list[int]:
        """List the iterations at which a new period begins."""
        if not self.varying:
            return list(range(frequency, iterations, frequency))
        draws = uniforms(stream(self.seed, Purpose.PERIODS), iterations)
        ends = np.cumsum(1 + np.floor(draws * frequency))
        return [int(end) for end in ends[ends < iterations]]

    def schedule(self) -> Iterator[int]:
        """Yield the state of each period, without end."""
        return self.order(self.states.count, self.seed)

    def observe(self, costs: Floats, source: np.random.PCG64) -> Floats:
        return costs * (1 + self.noise * (2 * uniforms(source, *costs.shape) - 1))

    @property
    def fingerprint(self) -> str:
        return digest(
            self.states.fingerprint, self.order.__name__, self.seed, self.noise, self.varying
        )
