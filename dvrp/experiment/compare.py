"""The experiment of Section V: algorithms side by side, on the same traffic."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp.colony.parameters import PAPER, AntColony
from dvrp.experiment.comparison import EFFORT, RUN, Comparison, from_curves, warn_if_unfair
from dvrp.experiment.design import Design, describe_algorithm, describe_case
from dvrp.experiment.execution import execute
from dvrp.experiment.record import Record
from dvrp.experiment.store import Store
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.model import ITERATIONS
from dvrp.problem.traffic.traffic import Traffic
from dvrp.running import (
    TrafficKind,
    as_instance,
    as_progress,
    as_traffic,
    checked_rules,
    short_tracebacks,
)
from dvrp.simulation.loop import Run
from dvrp.simulation.protocol.algorithm import Algorithm, check_algorithm, name_of

MAGNITUDES = (0.1, 0.25, 0.5, 0.75)  # the paper's
SEEDS_PER_DRAW = 10**6
DRAWS_PER_SEED = 1000  # where each run has its own, so that two seeds share none
MAX_SEED = 10**12
MAX_RUNS = 10**6
MAX_VALUES = 10**9  # runs times iterations, 8 GB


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
        pairs = [(name_of(algorithm), algorithm) for algorithm in checks.as_list(algorithms)]
    for _, algorithm in pairs:
        check_algorithm(algorithm)
    _check_distinct("algorithms", [label for label, _ in pairs], ": pass a dict to label them")
    return dict(pairs)


def _magnitudes(magnitudes: Any, traffic: Any, draws: int | None) -> list[float]:
    """Check the values of m. Traffic that is already drawn has one, and is one draw."""
    if isinstance(traffic, Traffic):
        states = traffic.model.states
        magnitudes = [states.magnitude] if magnitudes is MAGNITUDES else checks.as_list(magnitudes)
        other = states.instance is not None and magnitudes != [states.magnitude]
        if draws not in (None, 1) or len(magnitudes) > 1 or other:
            raise ValueError(
                f"a Traffic is one draw at one magnitude, here {states.magnitude:g}: for others, "
                "pass a function such as Traffic.cyclic"
            )
    return [checks.number("magnitude (m)", m, 0, 1) for m in checks.as_list(magnitudes)]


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


def _collected(runs: pd.DataFrame, records: list[Record], design: Design) -> Comparison:
    effort = runs[RUN].join(pd.DataFrame([record.effort for record in records]))
    for label, rows in effort.groupby("algorithm", sort=False):
        design["algorithms"][label]["budget"] = int(rows.budget.max())
        design["algorithms"][label]["local_search"] = bool(rows.local_search.any())
    absent = np.full(design["iterations"], np.nan)
    names = {"best_costs"}.union(*(record.curves for record in records))
    curves = {name: np.array([one.curves.get(name, absent) for one in records]) for name in names}
    runs = runs.join(pd.DataFrame([record.measures for record in records]))
    return from_curves(runs, curves, effort[RUN + EFFORT], design)


def _computed_again(earlier: Comparison, compute: Callable[[], list[Record]]) -> Comparison:
    again = _collected(earlier.runs.loc[:, :"iterations"], compute(), earlier.design or {})
    if not again.runs.equals(earlier.runs):
        raise ValueError("an algorithm has changed since these runs were made: call compare again")
    return again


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
    """Run every algorithm on every case: each instance with each f and m.

    The default cases are the paper's, and its design is ``scoring="paper", draws=1``.

    Args:
        instances: Instances, or what `load` takes.
        algorithms: A list of algorithms, or a dict of them by label.
        frequencies, magnitudes: The values of f and m.
        runs: N of Eq. (8), the runs of each algorithm in each case, and on each of any `draws`.
        iterations: G of Eq. (8). The default is that of `run`, for the case that needs the most.
        seed, draws: By default each run meets its own draw of the traffic, the same for all
            algorithms, and numbered from 1,000 `seed` on. With `draws`, the traffic is drawn
            from the seeds `seed`, `seed + 1` and so on. Run k on draw d has the seed 10^6 d + k.
        traffic, scoring, seconds, diversity, progress: As in `run`. A `Traffic` is one draw.
        cache: A folder that keeps finished runs, or `Artifact.store(...)`; see docs/running.md.
        workers: How many local processes to use. The default is DVRP_WORKERS, or one per core.
        scheduler: The address of a Dask scheduler to use instead, or else DVRP_SCHEDULER.

    Example:
        >>> design = dict(frequencies=[10], magnitudes=[0.25], runs=5, iterations=200)
        >>> comparison = dvrp.compare("vrp45", [dvrp.ACS(), dvrp.MIACO()], **design)
        >>> comparison.runs.groupby("algorithm").offline_performance.mean().round().to_dict()
        {'ACS': 906.0, 'MIACO': 884.0}
    """
    loaded = list(map(as_instance, checks.as_list(instances)))
    _check_distinct("instance names", [instance.name for instance in loaded])
    labelled = _labelled(algorithms)
    runs = checks.whole("runs", runs, 1)
    if draws is not None:
        draws = checks.whole("draws", draws, 1)
    fs = [checks.whole("frequency (f)", f, 1) for f in checks.as_list(frequencies)]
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

    rows = []
    wanted = []
    cases = []
    for (instance, m, draw), states in drawn.items():
        cases.append(describe_case(instance, m, draw, states))
        for f, (label, algorithm), run in product(fs, labelled.items(), range(runs)):
            run_seed = SEEDS_PER_DRAW * draw + run
            rows.append((instance.name, f, m, label, draw, run, run_seed, iterations))
            options = iterations, run_seed, diversity, scoring, seconds
            wanted.append(Run(instance, states, algorithm, f, *options))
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
    if not isinstance(cache, Store):
        cache = Store([] if cache is None else [Path(cache).expanduser()])
    records = execute(wanted, cache, workers, scheduler, progress)
    frame = pd.DataFrame(rows, columns=[*RUN, "seed", "iterations"])
    comparison = _collected(frame, records, design)
    if not all(record.curves for record in records):
        store = replace(cache, curves=True, pack=None)
        compute = partial(execute, wanted, store, workers, scheduler, bool(progress))
        untouched = replace(comparison, runs=comparison.runs.copy())  # users add columns
        again = partial(_computed_again, untouched, compute)
        comparison = replace(comparison, _with_all_curves=again)
    return warn_if_unfair(comparison)
