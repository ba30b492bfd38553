"""The part of make verify that checks data/runs, which notebooks take when run by hand."""

from collections.abc import Iterator, Mapping

import numpy as np

from dvrp._base.numeric import mean
from dvrp.experiment.cache import Cache
from dvrp.experiment.comparing import measure
from dvrp.experiment.execution import Pool
from dvrp.experiment.job import Job
from dvrp.report.committed.keys import describe_run, key_of
from study.make.replay import AskedRuns


def _name(job: Job) -> str:
    return f"{type(job.algorithm).__name__} on {job.instance.name} with seed {job.seed}"


def _sample(jobs: list[Job], rng: np.random.Generator) -> list[Job]:
    """Choose a run of each algorithm."""
    return list({id(jobs[k].algorithm): jobs[k] for k in rng.permutation(len(jobs))}.values())


def store_differences(
    store: AskedRuns, known: Mapping[str, dict[str, float]], rng: np.random.Generator
) -> Iterator[str]:
    """Set the runs against the files of results, and recompute a sample of any curves."""
    asked = {key: job for jobs in store.calls for job in jobs if (key := key_of(job))}
    if strays := store.committed.keys() - asked.keys():
        yield f"{len(strays)} of its runs are none that a notebook asks for"
    found = {key: job for key, job in asked.items() if key in store.committed}
    yield from (f"{_name(job)} is missing" for key, job in asked.items() if key not in found)
    for key, job in found.items():
        run = store.committed[key]
        row = known.get(describe_run(job), {})
        if not run.agrees_with(row):
            yield f"{_name(job)} has other measures than in data/results"
        if store.curves and mean(run.outcome.best_costs) != run.measures["offline_performance"]:
            yield f"{_name(job)} has a curve that does not give its offline performance"
    if store.curves and found:
        sample = _sample(list(found.values()), rng)
        _, outcomes = measure(sample, Cache(None), Pool(1, None), False)
        for job, outcome in zip(sample, outcomes, strict=True):
            curve = store.committed[str(key_of(job))].outcome.best_costs
            if not np.array_equal(curve, outcome.best_costs):
                yield f"{_name(job)} has another curve than the code gives"
