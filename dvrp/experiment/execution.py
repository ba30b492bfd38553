"""Running jobs here or on a Dask cluster. Only the caller touches the cache."""

import os
import sys
import threading
import time
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from copy import deepcopy
from typing import NamedTuple

import joblib
from joblib.externals.loky.process_executor import TerminatedWorkerError
from tqdm import tqdm

from dvrp._base import checks, users_code
from dvrp._base.terminal import progress_stream
from dvrp.experiment.arguments import Progress
from dvrp.experiment.batch import (
    FAILED_JOB,
    Batch,
    WorkerError,
    batches,
    execute_batch,
    execute_packed,
    pack,
)
from dvrp.experiment.cache import Cache
from dvrp.experiment.cluster import on_cluster
from dvrp.experiment.job import Job, Outcome, changes_our_classes
from dvrp.experiment.simulation import compile_for

Outcomes = Generator[dict[int, Outcome], None, None]


# joblib starts new workers when this changes. Old ones would keep a user's modules as they were.
_generation = 0


class Pool(NamedTuple):
    """Where jobs run. What is None comes from the environment."""

    workers: int | None
    scheduler: str | None


def _exit_with(parent: int, generation: int) -> None:
    """End this worker when its parent is killed, or it would linger for minutes."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.getpid() != parent:
        threading.Thread(target=watch, daemon=True).start()


def _on_cores(jobs: Sequence[Job], groups: Iterator[Batch], workers: int, fresh: bool) -> Outcomes:
    global _generation
    if workers == 1:
        # On a copy, as a worker's is, so that a batch's traffic states are freed with it.
        yield from (execute_batch(deepcopy(group)) for group in groups)
        return
    if fresh:
        _generation += 1
    parallel = joblib.Parallel(
        workers,
        return_as="generator_unordered",
        batch_size=1,
        max_nbytes=None,
        initializer=_exit_with,
        initargs=(os.getpid(), _generation),
    )
    try:
        yield from parallel(joblib.delayed(execute_packed)(pack(group)) for group in groups)
    except TerminatedWorkerError:
        raise WorkerError("a worker process was killed: if memory ran out, use fewer") from None
    except Exception as error:
        failure = error
    else:
        return
    index = vars(failure).get(FAILED_JOB)
    if index is not None and jobs[index].has_users_code:
        deepcopy(jobs[index]).execute()  # a worker has no notebook's source, and no debugger
    raise failure


def worker_count(workers: int | None) -> int:
    if workers is None and (given := os.environ.get("DVRP_WORKERS")):
        return checks.whole("DVRP_WORKERS", int(given) if given.isdecimal() else given, 1, 1024)
    return joblib.cpu_count() if workers is None else checks.whole("workers", workers, 1, 1024)


def _bar(jobs: list[Job], cached: int, show: bool) -> tqdm:
    stream = progress_stream()
    redrawn = stream is sys.stderr
    bar = "|{bar}|" if redrawn else ","
    return tqdm(
        desc=f"{len(jobs)} runs" + (f" ({cached} more were cached)" if cached else ""),
        total=sum(job.work for job in jobs),
        bar_format="{desc} {percentage:3.0f}%" + bar + " {elapsed} gone, {remaining} left",
        file=stream,
        disable=not (show and jobs and stream),
        mininterval=1 if redrawn else 20,
        maxinterval=60,
        delay=0 if redrawn else 2,
        smoothing=0.02 if redrawn else 0,
    )


def execute(jobs: Sequence[Job], store: Cache, pool: Pool, progress: Progress) -> list[Outcome]:
    """Return each job's outcome, in order, from the cache or by running it."""
    cores = worker_count(pool.workers)
    scheduler = pool.scheduler or os.environ.get("DVRP_SCHEDULER")
    algorithms = {id(job.algorithm): job.algorithm for job in jobs}.values()
    is_patched = users_code.is_in_algorithms()
    if is_patched:
        store = Cache(None)
    if is_patched or any(map(changes_our_classes, algorithms)):
        if scheduler:
            raise ValueError("a cluster cannot see changes to dvrp's own classes: subclass instead")
        cores = 1
    done: dict[int, Outcome] = {}

    def finish(index: int, outcome: Outcome) -> None:
        done[index] = outcome
        if callable(progress):
            progress(jobs[index].iterations)

    def missing(indices: Iterable[int]) -> list[int]:
        hits = {index: store.get(jobs[index]) for index in indices}
        for index, hit in hits.items():
            if hit is not None:
                finish(index, hit)
        return [index for index, hit in hits.items() if hit is None]

    def remaining(groups: list[Batch], bar: tqdm) -> Iterator[Batch]:
        """Leave out the jobs that another process has put into the cache by now."""
        for group in groups:
            left = {index: group[index] for index in missing(group)}
            bar.total -= sum(job.work for index, job in group.items() if index not in left)
            if left:
                yield left

    if wanted := missing(range(len(jobs))):
        groups = batches(jobs, wanted)
        if not scheduler:  # once, and not in every worker
            compile_for(jobs[index].algorithm for index in wanted)
        with _bar([jobs[index] for index in wanted], len(done), progress is True) as bar:
            todo = remaining(groups, bar)
            workers = cores if len(groups) > 1 else 1
            fresh = any(jobs[index].has_users_code for index in wanted)
            if scheduler:
                outcomes = on_cluster(todo, scheduler)
            else:
                outcomes = _on_cores(jobs, todo, workers, fresh)
            with closing(outcomes):
                for batch in outcomes:
                    for index, outcome in batch.items():
                        store.put(jobs[index], outcome)
                        finish(index, outcome)
                        bar.update(jobs[index].work)
    return [done[index] for index in range(len(jobs))]
