"""What is kept of a run, in a comparison and in a store."""

import base64
import json
import zlib
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.numeric import mean
from dvrp.colony.parameters import AntColony
from dvrp.simulation.loop import Run, simulate
from dvrp.simulation.measures import EXTRA_MEASURES, MEASURES, Effort, Result

_NOISY, _IN_PYTHON = 5, 2  # how many times slower such runs are, roughly


class Record(NamedTuple):
    """A run's measures, curves and effort. Unlike a `Result`, it has no plans, and so is small."""

    measures: dict[str, float]
    curves: dict[str, Floats]  # "best_costs", any "diversity", and "log NAME"; none if left out
    effort: Effort
    rescored: "Record | None" = None  # the same run by the other scoring, on its way to a store

    @classmethod
    def of(cls, run: Run) -> Self:
        """Make the run, and keep its record by both scorings where both apply."""
        result = simulate(run)
        record = cls._measured(result)
        other = result._other_costs  # noqa: SLF001 (not for users)
        if other is None or np.isinf(other).any():  # that scoring would refuse the algorithm
            return record
        return record._replace(rescored=cls._measured(replace(result, best_costs=other)))

    @classmethod
    def _measured(cls, result: Result) -> Self:
        """Pick from a result what a record keeps."""
        measures = {name: getattr(result, name) for name in MEASURES}
        curves = {"best_costs": result.best_costs}
        if result.diversity is not None:
            curves["diversity"] = result.diversity
            measures["diversity"] = mean(result.diversity)
        measures |= {name: getattr(result, name) for name in EXTRA_MEASURES}
        curves |= {f"log {name}": series for name, series in result.logs.items()}
        return cls(measures, curves, result.effort)

    def to_json(self) -> str:
        """Write it as one line, with every bit of each number. `rescored` is left out."""
        curves = {
            name: base64.b64encode(zlib.compress(values.astype("<f8").tobytes())).decode()
            for name, values in self.curves.items()
        }
        return json.dumps([self.measures, curves, self.effort])

    @classmethod
    def from_json(cls, line: str) -> Self:
        """Undo `to_json`."""
        measures, packed, effort = json.loads(line)
        curves = {
            name: np.frombuffer(zlib.decompress(base64.b64decode(text)), "<f8")
            for name, text in packed.items()
        }
        return cls(measures, curves, Effort(*effort))

    def repeats(self, earlier: "Record") -> bool:
        """Tell whether a run came out as before, to the last bit. Logs may differ, as times do."""
        costs = earlier.curves.get("best_costs")  # most committed runs have none
        return (
            json.dumps(self.measures) == json.dumps(earlier.measures)
            and self.effort.evaluations == earlier.effort.evaluations
            and (costs is None or np.array_equal(costs, self.curves["best_costs"]))
        )


def work_of(run: Run) -> int:
    """Estimate the microseconds that a run takes, for batches and progress bars."""
    if run.seconds is not None:
        return 1 + int(1e6 * run.seconds * run.iterations / run.frequency)
    steps = run.instance.nodes * run.iterations
    if run.traffic.model.noise:
        return _NOISY * steps
    return steps if isinstance(run.algorithm, AntColony) else _IN_PYTHON * steps
