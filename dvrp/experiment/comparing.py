"""The experiment of Section V: algorithms side by side, on the same traffic."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.hashes import look_for_edits
from dvrp._base.numeric import mean
from dvrp._base.users_code import short_tracebacks
from dvrp.colony.parameters import PAPER, AntColony
from dvrp.experiment.arguments import (
    Progress,
    TrafficKind,
    as_instance,
    as_progress,
    as_traffic,
    checked_rules,
)
from dvrp.experiment.cache import Cache
from dvrp.experiment.comparison import EFFORT, RUN, Comparison, warn_if_unfair
from dvrp.experiment.design import Design, describe_algorithm, describe_case, describe_conduct
from dvrp.experiment.execution import Pool, execute
from dvrp.experiment.job import Job, Outcome
from dvrp.experiment.measures import EXTRA_MEASURES, Result
from dvrp.experiment.protocol import Algorithm, check_algorithm, name_of
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.model import ITERATIONS
from dvrp.problem.traffic.traffic import Traffic

MAGNITUDES = (0.1, 0.25, 0.5, 0.75)  # the paper's
SEEDS_PER_DRAW = 10**6
DRAWS_PER_SEED = 1000  # where each run has its own, so that two seeds share none
MAX_SEED = 10**12
MAX_RUNS = 10**6
MAX_VALUES = 10**9  # runs times iterations, 8 GB


def _as_list(values: Any) -> list[Any]:
    several = isinstance(values, Iterable) and not isinstance(values, str | pd.DataFrame)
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


def _magnitudes(magnitudes: Any, traffic: Any, draws: int | None) -> list[float]:
    """Check the values of m. Traffic that is already drawn has one, and is one draw."""
    if isinstance(traffic, Traffic):
        states = traffic.model.states
        magnitudes = [states.magnitude] if magnitudes is MAGNITUDES else _as_list(magnitudes)
        other = states.instance is not None and magnitudes != [states.magnitude]
        if draws not in (None, 1) or len(magnitudes) > 1 or other:
            raise ValueError(
                f"a Traffic is one draw at one magnitude, here {states.magnitude:g}: for others, "
                "pass a function such as Traffic.cyclic"
            )
    return [checks.number("magnitude (m)", m, 0, 1) for m in _as_list(magnitudes)]


def _is_drawn(traffic: Any, instances: list[Instance], magnitudes: list[float], seed: int) -> bool:
    """Tell whether another seed gives other traffic. Measured states in a fixed order do not."""
    for instance, m in product(instances, magnitudes):
        first, second = (as_traffic(traffic, instance, m, seed + k).model for k in (0, 1))
        if first.describe() != second.describe():
            return True
    return False


def _check_size(runs: int, iterations: int) -> None:
    if runs > MAX_RUNS or runs * iterations > MAX_VALUES:
        raise ValueError(
            f"{runs:,} runs of {iterations:,} iterations are past the limit of {MAX_RUNS:,} runs "
            f"or {MAX_VALUES:,} iterations in all: split the comparison"
        )


def _measures(job: Job, outcome: Outcome) -> dict[str, float]:
    changes = job.traffic.model.changes(job.frequency, job.iterations)
    optimum = job.traffic.model.states.optimum(job.instance)
    result = Result(outcome.best_costs, [], [], job.frequency, None, changes, optimum)
    row = {name: getattr(result, name) for name in ("offline_performance", "best_before_change")}
    if outcome.diversity is not None:
        row["diversity"] = mean(outcome.diversity)
    return row | {name: getattr(result, name) for name in EXTRA_MEASURES}


def measure(
    jobs: list[Job], cache: Cache, pool: Pool, progress: Progress
) -> tuple[pd.DataFrame, list[Outcome]]:
    """Run the jobs, and return a row of measures and the outcome of each."""
    outcomes = execute(jobs, cache, pool, progress)
    return pd.DataFrame(map(_measures, jobs, outcomes)), outcomes


class Store(ABC):
    """What a notebook gives `compare` in place of a cache's folder: see `Artifact.store`."""

    @abstractmethod
    def measure(
        self, jobs: list[Job], pool: Pool, progress: Progress
    ) -> tuple[pd.DataFrame, list[Outcome]]:
        """Return what `measure` does."""


def _assemble(runs: pd.DataFrame, outcomes: list[Outcome], design: Design) -> Comparison:
    best_costs = np.array([outcome.best_costs for outcome in outcomes])
    diversity = None
    if design["diversity"]:
        diversity = np.array([outcome.diversity for outcome in outcomes])
    unlogged = np.full(design["iterations"], np.nan)
    names = sorted({name for outcome in outcomes for name in outcome.logs})
    logs = {name: np.array([o.logs.get(name, unlogged) for o in outcomes]) for name in names}
    efforts = runs[RUN].join(pd.DataFrame([outcome.effort for outcome in outcomes]))
    for label, rows in efforts.groupby("algorithm", sort=False):
        design["algorithms"][label] |= describe_conduct(rows)
    return Comparison(
        runs, best_costs, diversity, logs=logs, effort=efforts[RUN + EFFORT], design=design
    )


@short_tracebacks
def compare(
    instances: Instance | PathLike | Iterable[Instance | PathLike],
    algorithms: Iterable[AntColony | Algorithm] | Mapping[str, AntColony | Algorithm] = PAPER,
    *,
    frequencies: Iterable[int] = (10, 100),
    magnitudes: Iterable[float] = MAGNITUDES,
    runs: int = 30,
    iterations: int | None = None,
    seed: int = 0,
    draws: int | None = None,
    traffic: Traffic | TrafficKind = Traffic.cyclic,
    scoring: str = "evaluated",
    seconds: float | None = None,
    diversity: bool = False,
    cache: PathLike | Store | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool | Callable[[int], object] | None = True,
) -> Comparison:
    """Run every algorithm on every case.

    The cases are by default the paper's. Its design is ``scoring="paper", draws=1``.

    Parameters
    ----------
    instances
        Instances, or what `dvrp.load` takes.
    algorithms
        A list of algorithms, or a dict of them by label.
    frequencies, magnitudes
        The values of f and m.
    runs
        N of Eq. (8): the runs of each algorithm in each case, and on each of any `draws`.
    iterations
        G of Eq. (8). The default is that of `dvrp.run`, for the case that needs the most.
    seed, draws
        By default each run meets its own draw of the traffic, the same for all algorithms. Those
        are numbered from 1,000 `seed` on. With `draws`, the traffic is drawn so many times, from
        the seeds `seed`, `seed + 1` and so on. Run k on draw d has the seed 1,000,000 d + k.
    traffic
        Makes the traffic from an instance, a magnitude and a seed. A `Traffic` is taken as it is,
        as one draw at its own magnitude.
    scoring, seconds
        Which plans count, and any wall time for each period, as in `dvrp.run`.
    diversity
        Whether to measure diversity too.
    cache
        A folder that keeps the finished runs of unchanged built-in algorithms, unless timed.
        In a notebook it may be `Artifact.store(...)`, which has the committed runs too.
    workers
        Local processes. The default is DVRP_WORKERS, or one per core.
    scheduler
        The address of a Dask scheduler to run on instead. The default is DVRP_SCHEDULER.
    progress
        True for a bar, or a function to call with the number of iterations just done.

    Returns
    -------
    Comparison
        The runs with their curves. A warning says if the algorithms' budgets were unequal.

    Raises
    ------
    ValueError
        If an argument is wrong, an algorithm breaks the protocol, or a worker fails.

    Examples
    --------
    >>> design = dict(frequencies=[10], magnitudes=[0.25], runs=5, iterations=200)
    >>> comparison = dvrp.compare("vrp45", [dvrp.ACS(), dvrp.MIACO()], **design)
    >>> comparison.runs.groupby("algorithm").offline_performance.mean().round().to_dict()
    {'ACS': 919.0, 'MIACO': 884.0}
    """
    loaded = list(map(as_instance, _as_list(instances)))
    _check_distinct("instance names", [instance.name for instance in loaded])
    labelled = _labelled(algorithms)
    runs = checks.whole("runs", runs, 1)
    if draws is not None:
        draws = checks.whole("draws", draws, 1)
    fs = [checks.whole("frequency (f)", f, 1) for f in _as_list(frequencies)]
    ms = _magnitudes(magnitudes, traffic, draws)
    _check_distinct("frequencies", fs)
    _check_distinct("magnitudes", ms)
    if iterations is not None:
        iterations = checks.whole("iterations", iterations, 1, checks.MAX_ITERATIONS)
    block = max(runs, DRAWS_PER_SEED) if draws is None else 1
    seed = checks.whole("seed", seed, 0, MAX_SEED // block)
    diversity = checks.flag("diversity", diversity)
    scoring, seconds = checked_rules(scoring, seconds, diversity)
    progress = as_progress(progress)
    if draws is None and _is_drawn(traffic, loaded, ms, seed * block):
        seed, draws, runs = seed * block, runs, 1
    draws = draws or 1
    total = math.prod(map(len, (loaded, labelled, fs, ms))) * runs * draws
    _check_size(total, iterations or ITERATIONS)  # before any traffic is drawn
    drawn = {
        (instance, m, draw): as_traffic(traffic, instance, m, draw)
        for instance, m, draw in product(loaded, ms, range(seed, seed + draws))
    }
    iterations = max(one.model.length(f, iterations) for one in drawn.values() for f in fs)
    _check_size(total, iterations)

    look_for_edits()
    rows = []
    jobs = []
    cases = []
    for (instance, m, draw), states in drawn.items():
        cases.append(describe_case(instance, m, draw, states))
        for f, (label, algorithm), run in product(fs, labelled.items(), range(runs)):
            run_seed = SEEDS_PER_DRAW * draw + run
            rows.append((instance.name, f, m, label, draw, run, run_seed, iterations))
            options = iterations, run_seed, diversity, scoring, seconds
            jobs.append(Job(instance, states, algorithm, f, *options))
    design: Design = {
        "scoring": scoring,
        "seconds": seconds,
        "frequencies": fs,
        "iterations": iterations,
        "runs": runs,
        "diversity": diversity,
        "algorithms": {label: describe_algorithm(one) for label, one in labelled.items()},
        "cases": cases,
    }
    pool = Pool(workers, scheduler)
    if isinstance(cache, Store):
        measures, outcomes = cache.measure(jobs, pool, progress)
    else:
        measures, outcomes = measure(jobs, Cache(cache), pool, progress)
    frame = pd.DataFrame(rows, columns=[*RUN, "seed", "iterations"])
    comparison = _assemble(frame.join(measures), outcomes, design)
    warn_if_unfair(comparison)
    return comparison
