"""One run as a unit of work."""

from dataclasses import dataclass, field, fields
from functools import cached_property

import numba
import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.hashes import digest, source_hash
from dvrp.colony.parameters import MEACO, MIACO, RIACO, AntColony, ShortMemoryColony
from dvrp.experiment.protocol import Algorithm
from dvrp.experiment.simulation import run
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic


def _shared_form(algorithm: object) -> object:
    """Turn MEACO or MIACO with no memory into RIACO with no immigrants, whose runs they share."""
    if isinstance(algorithm, MEACO | MIACO) and algorithm.memory_size == 0:
        shared = {f.name: getattr(algorithm, f.name) for f in fields(ShortMemoryColony)}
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
    code: str = field(init=False)  # the hash of the source that the caller imported

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", source_hash(*self.modules))

    @property
    def modules(self) -> tuple[str, str]:
        return __name__, type(self.algorithm).__module__

    @cached_property
    def key(self) -> str | None:
        """All that the outcome depends on. Users' code may depend on anything, so it has no key."""
        if not all(type(x).__module__.startswith("dvrp.") for x in (self.algorithm, self.traffic)):
            return None
        case = self.instance.fingerprint, self.traffic.model.fingerprint, self.frequency
        options = _shared_form(self.algorithm), self.iterations, self.seed, self.diversity
        return digest(self.code, np.__version__, numba.__version__, case, options)

    @property
    def work(self) -> int:
        """Roughly in proportion to the time it takes."""
        steps = self.instance.nodes * self.iterations
        if self.traffic.model.noise:
            return 5 * steps
        return steps if isinstance(self.algorithm, AntColony) else 2 * steps

    def execute(self) -> Floats:
        """Run, and return a row of P*, and a row of diversity if that is asked for."""
        case = self.instance, self.traffic, self.algorithm, self.frequency
        result = run(*case, self.iterations, self.seed, diversity=self.diversity)
        return np.array([row for row in (result.best_costs, result.diversity) if row is not None])
