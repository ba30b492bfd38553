"""By hand: committed runs are taken, only the others are computed, and notes say which."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

import pandas as pd

from dvrp._base import users_code
from dvrp._base.terminal import progress_stream
from dvrp._base.wording import listed
from dvrp.experiment.arguments import Progress
from dvrp.experiment.cache import Cache
from dvrp.experiment.comparing import Store, measure
from dvrp.experiment.execution import Pool, worker_count
from dvrp.experiment.job import Job, Outcome
from dvrp.report.committed import estimate
from dvrp.report.committed.files import CommittedRun, Experiment, read_experiment
from dvrp.report.committed.keys import code_hash, key_of

_SWITCH = "Artifact(recompute=True)"
TAKEN = f"Taking the runs that are committed in data/runs. {_SWITCH} computes them here instead."
CHECKED = (
    "The code of {} has changed since those runs were made. A few were made again, and gave the "
    "same bits. The others are still the earlier code's, and may not show your change."
)
CHANGED = "The code of {} has changed and gives other results, so no committed run of it is taken."
PATCHED = "A function of dvrp's was replaced, so no committed or cached run is taken."


def _classes(jobs: Iterable[Job]) -> str:
    return listed(dict.fromkeys(type(job.algorithm).__name__ for job in jobs))


def _say(message: str) -> None:
    if stream := progress_stream():
        print(message, file=stream, flush=True)


def few_of_each(jobs: list[Job]) -> list[int]:
    """Choose the shortest run of each algorithm at each f, and of each class on each instance."""
    chosen: dict[tuple[object, ...], int] = {}
    for index, job in sorted(enumerate(jobs), key=lambda pair: pair[1].work):
        chosen.setdefault((id(job.algorithm), job.frequency), index)
        chosen.setdefault((code_hash(job), job.instance.fingerprint), index)
    return sorted(set(chosen.values()))


class Shelf:
    """All committed experiments, since one notebook may ask for the runs of another."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.differing: set[str] = set()  # hashes of code that was seen to give other results

    @cached_property
    def experiments(self) -> dict[str, Experiment]:
        found = {}
        for folder in sorted(filter(Path.is_dir, self._folder.glob("*"))):
            try:
                found[folder.name] = read_experiment(folder)
            except ValueError as error:
                _say(f"Leaving out the committed runs in data/runs/{folder.name}: {error}")
        return found

    def find(self, job: Job, curves: bool) -> CommittedRun | None:
        key = key_of(job)
        found = (one.runs[key] for one in self.experiments.values() if key and key in one.runs)
        return next((run for run in found if run.has_curves or not curves), None)


class TakingStore(Store):
    def __init__(self, name: str, shelf: Shelf, cache: Cache, curves: bool, take: bool) -> None:
        self._name = name
        self._shelf = shelf
        self._cache = cache
        self._curves = curves
        self._take = take
        self._calls = 0
        self._told_whole = False
        self._said: set[str] = set()

    def measure(
        self, jobs: list[Job], pool: Pool, progress: Progress
    ) -> tuple[pd.DataFrame, list[Outcome]]:
        if users_code.is_in_algorithms():
            self._say_once(PATCHED)
            self._announce(jobs, len(jobs), Pool(1, None))
            return measure(jobs, self._cache, pool, progress)
        taken = self._trusted(jobs, pool) if self._take else {}
        rows = {index: run.measures for index, run in taken.items()}
        outcomes = {index: run.outcome for index, run in taken.items()}
        if rest := [index for index in range(len(jobs)) if index not in taken]:
            wanted = [jobs[index] for index in rest]
            if new := [job for job in wanted if self._cache.get(job) is None]:
                self._announce(new, len(jobs), pool)
            else:
                self._say_once(f"This machine has run {_classes(wanted)} before: see .cache/runs.")
            measures, made = measure(wanted, self._cache, pool, progress)
            rows |= dict(zip(rest, measures.to_dict("records"), strict=True))
            outcomes |= dict(zip(rest, made, strict=True))
        if callable(progress) and taken:
            progress(sum(jobs[index].iterations for index in taken))
        self._calls += 1
        frame = pd.DataFrame(rows[index] for index in range(len(jobs)))
        if not jobs[0].diversity:
            frame = frame.drop(columns="diversity", errors="ignore")
        return frame, [outcomes[index] for index in range(len(jobs))]

    def _say_once(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            _say(message)

    def _trusted(self, jobs: list[Job], pool: Pool) -> dict[int, CommittedRun]:
        """Find the committed runs, but for those of code that now gives other results."""
        found = {
            index: run
            for index, job in enumerate(jobs)
            if (run := self._shelf.find(job, self._curves))
        }
        differing = self._shelf.differing
        doubtful = [i for i in found if code_hash(jobs[i]) not in {found[i].code, *differing}]
        if sample := [doubtful[k] for k in few_of_each([jobs[index] for index in doubtful])]:
            again, _ = measure([jobs[index] for index in sample], self._cache, pool, False)
            for index, measures in zip(sample, again.to_dict("records"), strict=True):
                if not found[index].agrees_with(measures):
                    differing.add(code_hash(jobs[index]))
        trusted = {i: run for i, run in found.items() if code_hash(jobs[i]) not in differing}
        if trusted:
            self._say_once(TAKEN)
        if checked := [jobs[index] for index in doubtful if index in trusted]:
            self._say_once(CHECKED.format(_classes(checked)))
        if refused := [jobs[index] for index in found if index not in trusted]:
            self._say_once(CHANGED.format(_classes(refused)))
        return trusted

    def _announce(self, new: list[Job], asked: int, pool: Pool) -> None:
        seconds = estimate.processor_seconds(new) / min(worker_count(pool.workers), len(new))
        self._say_once(
            f"Computing {len(new):,} of these {asked:,} runs takes {estimate.about(seconds)}."
        )
        committed = self._shelf.experiments.get(self._name)
        work = committed.work[self._calls :] if committed else []
        if len(work) > 1 and not self._told_whole:
            self._told_whole = True
            whole = estimate.about(seconds * sum(work) / work[0])
            _say(f"If the comparisons to come change alike, the experiment takes {whole} in all.")
