"""From the runs of a comparison to their records: from the store, or else from the workers."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing

import joblib
from tqdm import tqdm

from dvrp._base import checks
from dvrp._base.messages import progress_stream
from dvrp.experiment.record import Record, work_of
from dvrp.experiment.store.store import Lookup, Store
from dvrp.experiment.workers.dispatch import compute
from dvrp.experiment.workers.tasks import Batch, Records
from dvrp.running import Progress
from dvrp.simulation.loop import Run

_BATCH_WORK = 500_000  # microseconds, which is about what a kill loses on each core
_FEWEST_BATCHES = 16  # so that a small experiment still keeps all workers busy
_MOST_WORKERS = 1024


def _worker_count(workers: int | None) -> int:
    """Check the number of workers. The default is DVRP_WORKERS, or else one per core."""
    if workers is not None:
        return checks.whole("workers", workers, 1, _MOST_WORKERS)
    if text := os.environ.get("DVRP_WORKERS"):
        return checks.whole(
            "DVRP_WORKERS", int(text) if text.isdecimal() else text, 1, _MOST_WORKERS
        )
    return joblib.cpu_count()


def _progress_bar(runs: list[Run], stored: int, is_wanted: bool) -> tqdm:
    """Make the bar for the `runs` to compute. It advances by their estimated work."""
    stream = progress_stream()
    redrawn = stream is sys.stderr  # under make it prints a line now and then instead
    bar = "|{bar}|" if redrawn else ","
    return tqdm(
        desc=f"{len(runs)} runs" + (f" ({stored} more were stored)" if stored else ""),
        total=sum(map(work_of, runs)),
        bar_format="{desc} {percentage:3.0f}%" + bar + " {elapsed} gone, {remaining} left",
        file=stream,
        disable=not (is_wanted and runs and stream),
        mininterval=1 if redrawn else 20,
        maxinterval=60,
        delay=0 if redrawn else 2,
        smoothing=0.02 if redrawn else 0,
    )


def _groups(runs: Sequence[Run], indices: list[int]) -> list[list[int]]:
    """Cut the `indices` of runs into batches, each just long enough to be worth sending."""
    groups: list[list[int]] = []
    room = 0
    for index in indices:
        if room <= 0:
            groups.append([])
            room = min(_BATCH_WORK, work_of(runs[index]) * (1 + len(indices) // _FEWEST_BATCHES))
        groups[-1].append(index)
        room -= work_of(runs[index])
    return groups


def execute(
    runs: Sequence[Run],
    store: Store,
    workers: int | None,
    scheduler: str | None,
    progress: Progress,
) -> list[Record]:
    """Return each run's record, in order: from the store if it is there, or else newly computed.

    Each new record goes into the store as soon as its batch is done, so an interrupted call
    resumes.
    """
    workers = _worker_count(workers)
    scheduler = scheduler or os.environ.get("DVRP_SCHEDULER")
    lookup = Lookup(store, runs)
    done = lookup.find(range(len(runs)))
    missing = {index: run for index, run in enumerate(runs) if index not in done}
    groups = _groups(runs, list(missing))
    if callable(progress) and done:
        progress(sum(runs[index].iterations for index in done))

    def collect(records: Records) -> None:
        """Take in finished runs, and report the progress."""
        done.update({index: one._replace(rescored=None) for index, one in records.items()})
        bar.update(sum(work_of(runs[index]) for index in records))
        if callable(progress) and records:
            progress(sum(runs[index].iterations for index in records))

    def batches() -> Iterator[Batch]:
        """Yield each batch, without any runs that have been stored meanwhile."""
        for group in groups:
            collect(lookup.find(group))  # another process may have made them by now
            if batch := {index: runs[index] for index in group if index not in done}:
                yield batch

    if missing:
        wanted = list(missing.values())
        results = compute(wanted, batches(), workers if len(groups) > 1 else 1, scheduler)
        with _progress_bar(wanted, len(done), progress is True) as bar, closing(results):
            for records in results:
                for index, record in records.items():
                    lookup.put(index, record)
                collect(records)
    ordered = [done[index] for index in range(len(runs))]
    lookup.finish(ordered)
    return ordered
