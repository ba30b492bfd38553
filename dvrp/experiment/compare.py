"""The experiment of Section V: algorithms side by side, on the same traffic."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.messages import warn_caller
from dvrp.colony.parameters import PAPER, AntColony
from dvrp.experiment.comparison import EFFORT, RUN, Comparison, from_curves, warn_if_unfair
from dvrp.experiment.design import Cases, Design, describe_algorithm, describe_case
from dvrp.experiment.execution import execute
from dvrp.experiment.record import Record
from dvrp.experiment.store import Store, as_store
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.model import ITERATIONS
from dvrp.problem.traffic.traffic import Traffic
from dvrp.running import (
    Progress,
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
TUNING_DRAWS = 2 * MAX_SEED  # the first of `tune`, past all that a comparison can meet
MAX_RUNS = 10**6
MAX_VALUES = 10**9  # runs times iterations, 8 GB


class TuningSeed(int):
    """A seed of `tune`, whose draws are counted from TUNING_DRAWS."""


def _check_distinct(name: str, values: list[Any], hint: str = "") -> None:
    if not values:
        raise ValueError(f"{name} must not be empty")
    value, count = Counter(values).most_common(1)[0]
    if count > 1:
        raise ValueError(f"{name} must be distinct, but {value!r} comes {count} times{hint}")


def by_label(algorithms: Any) -> dict[str, AntColony | Algorithm]:
    pairs: list[tuple[str, Any]] = []
    for one in [algorithms] if isinstance(algorithms, Mapping) else checks.as_list(algorithms):
        is_dict = isinstance(one, Mapping) and not isinstance(one, Algorithm)
        entries = one.items() if is_dict else [(name_of(one), one)]
        pairs += [(key if isinstance(key, str) else str(key), value) for key, value in entries]
    for _, algorithm in pairs:
        check_algorithm(algorithm)
    _check_distinct("algorithms", [label for label, _ in pairs], ": pass a dict to label them")
    return dict(pairs)


def _given_draws(given: list[Traffic], magnitudes: Any, draws: int | None) -> list[float]:
    """Check traffic that is already drawn, and return its one m."""
    if not given or not all(isinstance(one, Traffic) for one in given):
        raise ValueError("a list of traffic must hold a Traffic for each draw")
    states = [one.model.states for one in given]
    own = float(np.median([one.magnitude for one in states]))
    magnitudes = [own] if magnitudes is MAGNITUDES else checks.as_list(magnitudes)
    other = any(one.instance is not None and magnitudes != [one.magnitude] for one in states)
    if draws not in (None, len(given)) or len(magnitudes) > 1 or other:
        raise ValueError(
            f"each Traffic is one draw at one magnitude, here {own:g}: for more draws or others, "
            "pass a function such as Traffic.cyclic"
        )
    return magnitudes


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


def _collected(
    runs: pd.DataFrame, records: list[Record], design: Design, cases: Cases
) -> Comparison:
    effort = runs[RUN].join(pd.DataFrame([record.effort for record in records]))
    for label, rows in effort.groupby("algorithm", sort=False):
        design["algorithms"][label]["budget"] = int(rows.budget.max())
        design["algorithms"][label]["local_search"] = bool(rows.local_search.any())
    absent = np.full(design["iterations"], np.nan)
    names = {"best_costs"}.union(*(record.curves for record in records))
    curves = {name: np.array([one.curves.get(name, absent) for one in records]) for name in names}
    runs = runs.join(pd.DataFrame([record.measures for record in records]))
    return from_curves(runs, curves, effort[RUN + EFFORT], design, cases)


def run_design(
    rules: Design,
    cases: Cases,
    algorithms: dict[str, AntColony | Algorithm],
    *,
    cache: PathLike | Store | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = True,
) -> Comparison:
    """Run the algorithms on the cases, by the frequencies, runs and other rules of a design."""
    progress = as_progress(progress)
    iterations = rules["iterations"]
    in_a_case = list(product(rules["frequencies"], algorithms.items(), range(rules["runs"])))
    _check_size(len(cases) * len(in_a_case), iterations)
    rows = []
    wanted = []
    for (name, m, draw), (instance, traffic) in cases.items():
        for f, (label, algorithm), run in in_a_case:
            seed = SEEDS_PER_DRAW * draw + run
            rows.append((name, f, m, str(label), draw, run, seed, iterations))
            options = iterations, seed, rules["diversity"], rules["scoring"], rules["seconds"]
            wanted.append(Run(instance, traffic, algorithm, f, *options))
    design = rules | {
        "algorithms": {str(label): describe_algorithm(one) for label, one in algorithms.items()},
        "cases": [describe_case(one, *key[1:], traffic) for key, (one, traffic) in cases.items()],
    }
    cache = as_store(cache)
    records = execute(wanted, cache, workers, scheduler, progress)
    frame = pd.DataFrame(rows, columns=[*RUN, "seed", "iterations"])
    comparison = _collected(frame, records, design, cases)
    settings = pd.DataFrame([getattr(k, "settings", {}) for k in algorithms], [*algorithms])
    comparison = replace(comparison, runs=comparison.runs.join(settings, on="algorithm"))
    if all(record.curves for record in records):
        return comparison
    store = replace(cache, curves=True, pack=None)
    again = partial(run_design, rules, cases, algorithms, cache=store, workers=workers)
    return replace(comparison, _with_all_curves=again)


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
    traffic: Traffic | list[Traffic] | TrafficKind = Traffic.cyclic,
    scoring: str = "evaluated",
    seconds: float | None = None,
    diversity: bool = False,
    cache: PathLike | Store | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool | Callable[[int], object] | None = True,
) -> Comparison:
    """Run every algorithm on every case: each instance with each frequency f and magnitude m.

    A draw is one random sample of the traffic. The default cases are the paper's. For the rest of
    its design, pass ``scoring="paper", draws=1``.

    Args:
        instances: Instances, or what `load` takes.
        algorithms: A list of algorithms, or a dict of them by label, as `sweep` gives.
        frequencies, magnitudes: The values of f and m.
        runs: The number of runs of each algorithm in each case, and on each of any `draws`.
        iterations: The length of a run. The default is as in `run`, for the case that needs most.
        seed, draws: By default each run meets its own draw of the traffic, the same for all
            algorithms, and numbered from 1,000 `seed` on. With `draws`, the traffic is drawn
            from the seeds `seed`, `seed + 1` and so on. Run k on draw d has the seed 10^6 d + k.
        traffic, scoring, seconds, diversity, progress: As in `run`. A `Traffic` is one draw,
            and so is each in a list, such as one of measured days.
        cache: A folder that keeps finished runs, or `Artifact.store(...)`; see docs/running.md.
        workers: How many local processes to use. The default is DVRP_WORKERS, or one per core.
        scheduler: The address of a Dask scheduler to use instead, or else DVRP_SCHEDULER.

    Example:
        >>> design = dict(frequencies=[10], magnitudes=[0.25], runs=5, iterations=200)
        >>> comparison = dvrp.compare("vrp45", [dvrp.ACS(), dvrp.MIACO()], **design)
        >>> comparison.runs.groupby("algorithm").offline_performance.mean().round().to_dict()
        {'ACS': 906.0, 'MIACO': 869.0}
    """
    loaded = list(map(as_instance, checks.as_list(instances)))
    _check_distinct("instance names", [instance.name for instance in loaded])
    labelled = by_label(algorithms)
    runs = checks.whole("runs", runs, 1)
    if draws is not None:
        draws = checks.whole("draws", draws, 1)
    fs = [checks.whole("frequency (f)", f, 1) for f in checks.as_list(frequencies)]
    given = checks.as_list(traffic) if isinstance(traffic, Traffic | list | tuple) else None
    if given is not None:
        magnitudes, draws = _given_draws(given, magnitudes, draws), len(given)
    ms = [checks.number("magnitude (m)", m, 0, 1) for m in checks.as_list(magnitudes)]
    _check_distinct("frequencies", fs)
    _check_distinct("magnitudes", ms)
    if iterations is not None:
        iterations = checks.whole("iterations", iterations, 1, checks.MAX_ITERATIONS)
    block = max(runs, DRAWS_PER_SEED) if draws is None else 1
    offset = TUNING_DRAWS if isinstance(seed, TuningSeed) else 0
    seed = checks.whole("seed", seed, 0, MAX_SEED // block)
    diversity = checks.flag("diversity", diversity)
    scoring, seconds = checked_rules(scoring, seconds, diversity)
    if offset and (given or not _is_drawn(traffic, loaded, ms, offset)):
        warn_caller("This traffic has no other samples, so a comparison on it favours the winner.")
    if draws is None and _is_drawn(traffic, loaded, ms, seed * block):
        seed, draws, runs = seed * block, runs, 1
    draws = draws or 1
    total = math.prod(map(len, (loaded, labelled, fs, ms))) * runs * draws
    _check_size(total, iterations or ITERATIONS)  # before any traffic is drawn
    numbered = list(enumerate(given or [traffic] * draws, offset + seed))
    cases = {
        (instance.name, m, draw): (instance, as_traffic(one, instance, m, draw))
        for instance, m, (draw, one) in product(loaded, ms, numbered)
    }
    iterations = max(one.model.length(f, iterations) for _, one in cases.values() for f in fs)
    rules = {
        "scoring": scoring,
        "seconds": seconds,
        "frequencies": fs,
        "iterations": iterations,
        "runs": runs,
        "diversity": diversity,
    }
    run = partial(run_design, cache=cache, workers=workers, scheduler=scheduler, progress=progress)
    return warn_if_unfair(run(rules, cases, labelled))
