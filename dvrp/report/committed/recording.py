"""Under make: every run is computed, or comes from the run cache, and is then recorded."""

from pathlib import Path

import pandas as pd

from dvrp.experiment.arguments import Progress
from dvrp.experiment.cache import Cache
from dvrp.experiment.comparing import Store, measure
from dvrp.experiment.execution import Pool
from dvrp.experiment.job import Job, Outcome
from dvrp.report.committed.files import CommittedRun, Experiment, write_experiment
from dvrp.report.committed.keys import code_hash, key_of


class RecordingStore(Store):
    def __init__(self, folder: Path, cache: Cache, curves: bool) -> None:
        self._folder = folder
        self._cache = cache
        self._curves = curves
        self._experiment = Experiment({}, [])

    def measure(
        self, jobs: list[Job], pool: Pool, progress: Progress
    ) -> tuple[pd.DataFrame, list[Outcome]]:
        measures, outcomes = measure(jobs, self._cache, pool, progress)
        runs = self._experiment.runs
        for job, row, outcome in zip(jobs, measures.to_dict("records"), outcomes, strict=True):
            if key := key_of(job):
                runs[key] = CommittedRun(type(job.algorithm).__name__, code_hash(job), row, outcome)
        self._experiment.work.append(sum(job.work for job in jobs))
        if runs:
            write_experiment(self._folder, self._experiment, self._curves)
        return measures, outcomes
