"""One run as a unit of work."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numba
import numpy as np

from .._checks import Floats
from .._fingerprint import ALGORITHMS, digest
from ..algorithms import BUILT_IN, MEACO, MIACO, RIACO, AntColony, ShortMemoryColony
from ..custom import Algorithm
from ..instance import Instance
from ..simulation import run
from ..traffic import Traffic


def _plainest(algorithm: object) -> object:
    """With no memory, MEACO and MIACO are RIACO with no immigrants, and share its runs."""
    if isinstance(algorithm, MEACO | MIACO) and algorithm.memory_size == 0:
        shared = {field.name: getattr(algorithm, field.name) for field in fields(ShortMemoryColony)}
        return RIACO(**shared, replacement_rate=0)
    return algorithm


@dataclass(frozen=True)
class Job:
    instance: Instance
    traffic: Traffic
    algorithm: AntColony | Algorithm
    frequency: int
    iterations: int
    seed: int
    diversity: bool

    @cached_property
    def key(self) -> str | None:
        """All that the outcome depends on. Users' code may depend on anything, so it has no key."""
        if type(self.algorithm) not in BUILT_IN.values() or type(self.traffic) is not Traffic:
            return None
        return digest(
            ALGORITHMS, np.__version__, numba.__version__, self.instance._digest,
            self.traffic._digest, _plainest(self.algorithm), self.frequency, self.iterations,
            self.seed, self.diversity,
        )  # fmt: skip

    @property
    def work(self) -> int:
        """Roughly in proportion to the time it takes."""
        slow = self.traffic._noise or not isinstance(self.algorithm, AntColony)
        return self.instance.nodes * self.iterations * (5 if slow else 1)

    def execute(self) -> Floats:
        """A row of P*, and a row of diversity if that is asked for."""
        result = run(
            self.instance, self.traffic, self.algorithm, self.frequency, self.iterations,
            self.seed, diversity=self.diversity,
        )  # fmt: skip
        return np.array([row for row in (result.best_costs, result.diversity) if row is not None])


def execute_batch(jobs: dict[int, Job], source: str) -> dict[int, Floats]:
    """What a worker does. `source` is the hash of the code that the caller imported."""
    if source != ALGORITHMS:
        raise RuntimeError(
            "a worker has other dvrp code than its caller: after editing dvrp, restart Python "
            "(or the notebook's kernel) and any cluster workers"
        )
    return {index: job.execute() for index, job in jobs.items()}


def batches(jobs: Sequence[Job], indices: Sequence[int]) -> list[dict[int, Job]]:
    """Neighbouring jobs, in batches of about half a second, which is all that a kill can lose."""
    groups: list[dict[int, Job]] = []
    room = 0
    for index in indices:
        if room <= 0:
            groups.append({})
            room = min(500_000, jobs[index].work * (1 + len(indices) // 16))
        groups[-1][index] = jobs[index]
        room -= jobs[index].work
    return groups
