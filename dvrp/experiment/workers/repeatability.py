"""The check before an experiment: a short run of each algorithm must give the same result twice.

A user's algorithm fails it here if it keeps something from run to run, or uses an unseeded
generator. Any algorithm fails it on the workers if our code was patched in this process alone,
and a user's if it does not arrive there as it is here.
"""

import pickle
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from dvrp._base.fingerprint import fingerprint
from dvrp.experiment.keys import hash_of
from dvrp.experiment.record import work_of
from dvrp.experiment.workers.local import local_workers
from dvrp.experiment.workers.tasks import (
    Batch,
    Records,
    WorkerError,
    Workers,
    compute_batch,
    compute_on,
    pickled_task,
    users_modules,
)
from dvrp.simulation.loop import Run
from dvrp.simulation.protocol.algorithm import name_of

_SHORT = 200_000  # the most nodes times iterations in a short run


def _short_runs(runs: Sequence[Run], *, largest: bool = False) -> Batch:
    """Shorten each algorithm's smallest or `largest` run; of equals, the last. None is timed."""
    short = {}
    for run in sorted(runs, key=work_of, reverse=not largest):
        iterations = min(run.iterations, _SHORT // run.instance.nodes)
        short[id(run.algorithm)] = replace(run, iterations=iterations, seconds=None)
    return short


def _differing(first: Records, second: Records) -> list[int]:
    """List the runs of `first` that the second does not repeat."""
    return [key for key, record in first.items() if not second[key].repeats(record)]


def _hashes(batch: Batch) -> list[str | None]:
    return [hash_of(run.algorithm, quiet=True) for run in batch.values()]


def _made_twice(runs: Sequence[Run]) -> Records:
    """Make a short run of each user's algorithm twice and return it, or raise if the two differ.

    That would miss a value which the first run stores and all others only read. So if the run has
    changed what the algorithm refers to, a different run is made both here and, from the state
    before, in a new process.
    """
    short, different = _short_runs(runs), _short_runs(runs[::-1], largest=True)
    hashes_before = _hashes(short)
    untouched = None
    with suppress(Exception):  # one that cannot be pickled can still run here
        untouched = pickled_task(different, users_modules())
    records = compute_batch(short)
    faulty = _differing(records, compute_batch(short))
    if not faulty and untouched and _hashes(short) != hashes_before:
        with local_workers(1, reuse=False) as (pool, _):
            fresh = pool.submit(pickle.loads, untouched).result()
        faulty = _differing(fresh, compute_batch(different))
    if faulty:
        raise ValueError(
            f"{name_of(short[faulty[0]].algorithm)} gives other results when the same run is made "
            "again. It may keep something from one run to the next, such as a list in its "
            "class's body or in a module: make that in start. Or it may use the clock, or a "
            "generator without a seed: use environment.rng"
        )
    return records


def _as_loaded(batch: Batch) -> dict[int, str]:
    """Hash each algorithm as this process has it."""
    return {
        key: fingerprint(run.algorithm, is_vouched=True, by_source=False)
        for key, run in batch.items()
    }


def _check_arrival(runs: Sequence[Run], workers: Workers) -> None:
    """Raise unless the workers get each user's algorithm as it is here.

    What they import for themselves lacks any value that the user's script has set in it.
    """
    batch = _short_runs([run for run in runs if run.has_users_code])
    here = _as_loaded(batch)
    for key, there in next(compute_on(workers, iter([batch]), _as_loaded)).items():
        if there != here[key]:
            raise WorkerError(
                f"workers would not get {name_of(batch[key].algorithm)} as it is loaded here, "
                "as when it imports a module of yours inside a function and not at the top"
            )


def check_repeats(runs: Sequence[Run], workers: Workers | None = None) -> None:
    """Raise if a user's algorithm does not repeat itself, or if any `workers` do not repeat all.

    The latter is a WorkerError. Under `seconds` a user's algorithm need not repeat, since it may
    use its clock.
    """
    users_runs = [run for run in runs if run.has_users_code and run.seconds is None]
    our_runs = [run for run in runs if not run.has_users_code and workers]
    there = {}
    if workers:
        _check_arrival(runs, workers)
        there = next(compute_on(workers, iter([_short_runs(users_runs + our_runs)])))
    here = compute_batch(_short_runs(our_runs))
    if users_runs:
        here |= _made_twice(users_runs)
    if _differing(there, here):
        raise WorkerError("workers give other results, as when our code is patched: use a subclass")
