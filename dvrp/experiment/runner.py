"""Running an `Experiment`: listing its runs, and gathering their records into `Results`."""

from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp.experiment.arguments import Experiment, check_size
from dvrp.experiment.design import Design, describe_algorithm, describe_case
from dvrp.experiment.execution import execute
from dvrp.experiment.record import Record
from dvrp.experiment.results import EFFORT, RUN, Results, from_curves
from dvrp.experiment.store.store import Store, as_store
from dvrp.running import Progress, as_progress
from dvrp.simulation.loop import Run

SEEDS_PER_DRAW = 10**6  # run k on draw d has the seed 10 ** 6 d + k
OPTIONS = ["cache", "workers", "scheduler", "progress"]  # they change no result


def _list_runs(experiment: Experiment) -> tuple[list[Run], pd.DataFrame]:
    """List each run, and a table with a row for each that says which it is."""
    shared, cases, algorithms = experiment
    iterations = shared["iterations"]
    in_each_case = list(product(shared["frequencies"], algorithms, range(shared["runs"])))
    check_size(len(cases) * len(in_each_case), iterations)
    options = shared["diversity"], shared["scoring"], shared["seconds"]
    runs, rows = [], []
    for (name, m, draw), (instance, traffic) in cases.items():
        for f, label, number in in_each_case:
            seed = SEEDS_PER_DRAW * draw + number
            runs.append(Run(instance, traffic, algorithms[label], f, iterations, seed, *options))
            rows.append((name, f, m, str(label), draw, number, seed, iterations))
    return runs, pd.DataFrame(rows, columns=[*RUN, "seed", "iterations"])


def _describe(experiment: Experiment) -> Design:
    """Describe an experiment as the plain data that a comparison keeps as its `design`."""
    shared, cases, algorithms = experiment
    return shared | {
        "algorithms": {str(label): describe_algorithm(one) for label, one in algorithms.items()},
        "cases": [describe_case(key, *case) for key, case in cases.items()],
    }


def _stacked_curves(records: list[Record], iterations: int) -> dict[str, Floats]:
    """Make an array of each curve, with a row per run. It is NaN where a run lacks that curve."""
    absent = np.full(iterations, np.nan)
    names = {"best_costs"}.union(*(record.curves for record in records))
    return {name: np.array([one.curves.get(name, absent) for one in records]) for name in names}


def run_experiment(
    experiment: Experiment,
    cache: PathLike | Store | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = True,
) -> Results:
    """Make all runs of an experiment, or take them from the cache. The options are `compare`'s."""
    store = as_store(cache)
    runs, table = _list_runs(experiment)
    design = _describe(experiment)  # first, since a run could change what an algorithm refers to
    records = execute(runs, store, workers, scheduler, as_progress(progress))

    effort = table[RUN].join(pd.DataFrame([record.effort for record in records]))
    for label, rows in effort.groupby("algorithm", sort=False):
        design["algorithms"][label]["budget"] = int(rows.budget.max())
        design["algorithms"][label]["local_search"] = bool(rows.local_search.any())
    labels = list(experiment.algorithms)
    swept = pd.DataFrame([getattr(label, "settings", {}) for label in labels], index=labels)
    table = table.join(pd.DataFrame([record.measures for record in records]))
    table = table.join(swept, on="algorithm")
    curves = _stacked_curves(records, design["iterations"])
    results = from_curves(table, curves, effort[RUN + EFFORT], design, experiment.cases)
    if all(record.curves for record in records):
        return results
    # Most committed runs have no curves. They are computed if a figure ever needs them.
    with_curves = replace(store, curves=True, pack=None)
    return replace(results, _rerun=partial(run_experiment, experiment, with_curves, workers))
