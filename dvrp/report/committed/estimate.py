"""How long some runs will take, from a short trial of each algorithm."""

from dataclasses import replace

from dvrp.experiment.job import Job
from dvrp.experiment.simulation import compile_for

_SHARE = 20  # a trial is this many times shorter than a run


def _seconds_per_work(job: Job) -> float:
    if job.seconds is not None:
        return 1e-6
    short = replace(job, iterations=max(1, job.iterations // _SHARE))
    # Twice, since the first may have to load code.
    return min(short.execute().effort.processor_seconds for _ in range(2)) / short.work


def processor_seconds(jobs: list[Job]) -> float:
    by_algorithm: dict[int, list[Job]] = {}
    for job in sorted(jobs, key=lambda job: job.work):
        by_algorithm.setdefault(id(job.algorithm), []).append(job)
    compile_for(group[0].algorithm for group in by_algorithm.values())
    return sum(
        _seconds_per_work(group[len(group) // 2]) * sum(job.work for job in group)
        for group in by_algorithm.values()
    )


def about(seconds: float) -> str:
    if seconds < 8:
        return "a few seconds"
    if seconds < 90:
        return f"about {round(seconds, -1):.0f} seconds"
    if seconds < 90 * 60:
        return f"about {seconds / 60:.0f} minutes"
    return f"about {seconds / 3600:.0f} hours"
