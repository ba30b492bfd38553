"""The experiment of Section V: algorithms side by side, on the same traffic."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp.colony.parameters import PAPER, AntColony
from dvrp.experiment.cache import Cache
from dvrp.experiment.execution import Pool, execute
from dvrp.experiment.job import Job
from dvrp.experiment.measures import EXTRA_MEASURES, Result, mean
from dvrp.experiment.protocol import Algorithm, check_algorithm, name_of
from dvrp.experiment.simulation import check_run
from dvrp.files.loading import load
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic

CASE = ["instance", "frequency", "magnitude"]
SEEDS_PER_DRAW = 10**6
MAX_RUNS = 10**6
MAX_VALUES = 10**9  # runs times iterations, 8 GB


@dataclass(frozen=True, eq=False)
class Comparison:
    """The runs of `compare`. `dvrp.report` makes tables and figures of them.

    Attributes
    ----------
    runs
        One row per run: instance, frequency, magnitude, algorithm, draw, run, seed, iterations,
        offline_performance, best_before_change, the mean diversity if it was measured, robustness,
        time_to_recover and offline_error. `Result` defines the measures.
    best_costs
        P*, of shape (rows of `runs`, iterations).
    diversity
        The colony's diversity in the same shape, if it was measured.
    """

    runs: pd.DataFrame = field(repr=False)
    best_costs: Floats = field(repr=False)
    diversity: Floats | None = field(default=None, repr=False)


def _as_list(values: Any) -> list[Any]:
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return list(values) if several else [values]


def _check_distinct(name: str, values: list[Any], hint: str = "") -> None:
    if not values:
        raise ValueError(f"{name} must not be empty")
    value, count = Counter(values).most_common(1)[0]
    if count > 1:
        raise ValueError(f"{name} must be distinct, but {value!r} comes {count} times{hint}")


def _labelled(algorithms: Any) -> dict[str, AntColony | Algorithm]:
    if isinstance(algorithms, Mapping):
        pairs = [(str(label), algorithm) for label, algorithm in algorithms.items()]
    else:
        pairs = [(name_of(algorithm), algorithm) for algorithm in _as_list(algorithms)]
    for _, algorithm in pairs:
        check_algorithm(algorithm)
    _check_distinct("algorithms", [label for label, _ in pairs], ": pass a dict to label them")
    return dict(pairs)


def _measures(job: Job, outcome: Floats) -> dict[str, float]:
    changes = job.traffic.model.changes(job.frequency, job.iterations)
    optimum = job.traffic.model.states.optimum(job.instance)
    result = Result(outcome[0], [], [], job.frequency, None, changes, optimum)
    row = {name: getattr(result, name) for name in ("offline_performance", "best_before_change")}
    if job.diversity:
        row["diversity"] = mean(outcome[1])
    return row | {name: getattr(result, name) for name in EXTRA_MEASURES}


def measure(
    jobs: list[Job], cache: Cache, pool: Pool, progress: bool
) -> tuple[pd.DataFrame, list[Floats]]:
    """Run the jobs, and return a row of measures and the outcome of each."""
    outcomes = execute(jobs, cache, pool, progress)
    return pd.DataFrame(map(_measures, jobs, outcomes)), outcomes


def compare(
    instances: Instance | PathLike | Iterable[Instance | PathLike],
    algorithms: Iterable[AntColony | Algorithm] | Mapping[str, AntColony | Algorithm] = PAPER,
    *,
    frequencies: Iterable[int] = (10, 100),
    magnitudes: Iterable[float] = (0.1, 0.25, 0.5, 0.75),
    runs: int = 30,
    iterations: int = 1000,
    seed: int = 0,
    draws: int = 1,
    traffic: Callable[[Instance, float, int], Traffic] = Traffic.cyclic,
    diversity: bool = False,
    cache: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> Comparison:
    """Run every algorithm on every case. The defaults are the paper's.

    Parameters
    ----------
    instances
        Instances, or what `dvrp.load` takes.
    algorithms
        A list of algorithms, or a dict of them by label.
    frequencies, magnitudes
        The values of f and m.
    runs
        N of Eq. (8), for each case and draw. Run k on draw d has the seed 1,000,000 d + k.
    seed, draws
        The traffic is drawn `draws` times, from the seeds `seed`, `seed + 1` and so on.
    traffic
        Makes the traffic from an instance, a magnitude and a seed.
    diversity
        Whether to measure diversity too.
    cache
        A folder that keeps the finished runs of the built-in algorithms.
    workers
        Local processes. The default is DVRP_WORKERS, or one per core.
    scheduler
        The address of a Dask scheduler to run on instead. The default is DVRP_SCHEDULER.
    """
    loaded = [
        given if isinstance(given, Instance) else load(given) for given in _as_list(instances)
    ]
    _check_distinct("instance names", [instance.name for instance in loaded])
    labelled = _labelled(algorithms)
    fs = [checks.whole("frequency (f)", f, 1) for f in _as_list(frequencies)]
    ms = [checks.number("magnitude (m)", m, 0, 1) for m in _as_list(magnitudes)]
    _check_distinct("frequencies", fs)
    _check_distinct("magnitudes", ms)
    runs, draws = checks.whole("runs", runs, 1), checks.whole("draws", draws, 1)
    iterations = checks.whole("iterations", iterations, 1, checks.MAX_ITERATIONS)
    seed = checks.whole("seed", seed, 0, 10**12)
    diversity = checks.flag("diversity", diversity)
    total = math.prod(map(len, (loaded, labelled, fs, ms))) * runs * draws
    if total > MAX_RUNS or total * iterations > MAX_VALUES:
        raise ValueError(
            f"{total:,} runs of {iterations:,} iterations are past the limit of {MAX_RUNS:,} runs "
            f"or {MAX_VALUES:,} iterations in all: split the comparison"
        )

    rows, jobs = [], []
    for instance, m, draw in product(loaded, ms, range(seed, seed + draws)):
        states = traffic(instance, m, draw)
        check_run(instance, states, fs[0], iterations)
        for f, (label, algorithm), run in product(fs, labelled.items(), range(runs)):
            run_seed = SEEDS_PER_DRAW * draw + run
            rows.append((instance.name, f, m, label, draw, run, run_seed, iterations))
            jobs.append(Job(instance, states, algorithm, f, iterations, run_seed, diversity))
    measures, outcomes = measure(jobs, Cache(cache), Pool(workers, scheduler), progress)

    frame = pd.DataFrame(rows, columns=[*CASE, "algorithm", "draw", "run", "seed", "iterations"])
    curves = np.asarray(outcomes)
    return Comparison(frame.join(measures), curves[:, 0], curves[:, 1] if diversity else None)
