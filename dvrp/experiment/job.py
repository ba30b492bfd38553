"""One run as a unit of work."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, NamedTuple

import numba
import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.hashes import digest, is_edited, source_hash
from dvrp._base.settings import is_patched
from dvrp.colony.parameters import BUDGET, MEACO, MIACO, RIACO, AntColony, ShortMemoryColony
from dvrp.experiment.environment import Environment
from dvrp.experiment.measures import Effort
from dvrp.experiment.simulation import Run, simulate
from dvrp.problem.traffic.traffic import Traffic


class Outcome(NamedTuple):
    """What a comparison keeps of a `Result`."""

    best_costs: Floats
    diversity: Floats | None
    logs: dict[str, Floats]
    effort: Effort


def _shared_form(algorithm: Any) -> object:
    """Turn MEACO or MIACO with no memory into RIACO with no immigrants, whose runs they share."""
    if type(algorithm) in (MEACO, MIACO) and algorithm.memory_size == 0:
        shared = {f.name: getattr(algorithm, f.name) for f in fields(ShortMemoryColony)}
        return RIACO(**shared, replacement_rate=0)
    return algorithm


def changes_our_classes(algorithm: object) -> bool:
    """Tell whether it runs on classes of ours that were patched, which no other process sees."""
    return is_patched(type(algorithm)) or Environment.budget != BUDGET


def is_stock(algorithm: Any) -> bool:
    """Tell whether its repr says all about it: it is ours, with nothing replaced or added."""
    if not type(algorithm).__module__.startswith("dvrp.") or changes_our_classes(algorithm):
        return False
    settings = {setting.name for setting in fields(algorithm)}
    plain = all(isinstance(value, int | float | str | None) for value in vars(algorithm).values())
    return plain and vars(algorithm).keys() == settings


@dataclass(frozen=True)
class Job(Run):
    code: str = field(init=False)  # the hash of the source that the caller imported

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", source_hash(*self.modules))

    @property
    def modules(self) -> tuple[str, ...]:
        """Those that decide the outcome, as far as they are ours."""
        kinds = type(self.algorithm).__mro__
        return __name__, *(k.__module__ for k in kinds if k.__module__.startswith("dvrp."))

    @cached_property
    def has_users_code(self) -> bool:
        return not is_stock(self.algorithm) or type(self.traffic) is not Traffic

    @cached_property
    def key(self) -> str | None:
        """All that the outcome depends on. Users' code, edited code and the clock have none."""
        if self.has_users_code or self.seconds is not None or is_edited(*self.modules):
            return None
        case = self.instance.fingerprint, self.traffic.model.fingerprint, self.frequency
        options = self.iterations, self.seed, self.diversity, self.scoring
        versions = self.code, np.__version__, numba.__version__
        return digest(versions, case, _shared_form(self.algorithm), options)

    @property
    def work(self) -> int:
        """Roughly the microseconds that it takes."""
        if self.seconds is not None:
            return 1 + int(1e6 * self.seconds * self.iterations / self.frequency)
        steps = self.instance.nodes * self.iterations
        if self.traffic.model.noise:
            return 5 * steps
        return steps if isinstance(self.algorithm, AntColony) else 2 * steps

    def execute(self) -> Outcome:
        result = simulate(self)
        return Outcome(result.best_costs, result.diversity, result.logs, result.effort)
