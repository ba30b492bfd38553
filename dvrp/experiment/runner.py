"""Running an `Experiment`: listing its runs, and gathering their records into `Results`."""

from dataclasses import replace
from itertools import product
from typing import Any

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


def run_of(experiment: Experiment, *identifier: Any) -> Run:
    """Return the run that has these values in the columns `RUN`."""
    name, f, m, label, draw, number = identifier
    shared, cases, algorithms = experiment
    seed = SEEDS_PER_DRAW * draw + number
    options = shared["diversity"], shared["scoring"], shared["seconds"]
    return Run(*cases[name, m, draw], algorithms[label], f, shared["iterations"], seed, *options)


def _list_runs(experiment: Experiment) -> tuple[list[Run], pd.DataFrame]:
    """List each run, and a table with a row for each that says which it is."""
    shared, cases, algorithms = experiment
    in_each_case = list(product(shared["frequencies"], map(str, algorithms), range(shared["runs"])))
    check_size(len(cases) * len(in_each_case), shared["iterations"])
    rows = [(name, f, m, label, draw, k) for name, m, draw in cases for f, label, k in in_each_case]
    runs = [run_of(experiment, *row) for row in rows]
    table = pd.DataFrame(rows, columns=RUN)
    return runs, table.assign(seed=[run.seed for run in runs], iterations=shared["iterations"])


def _describe(experiment: Experiment) -> Design:
    """Describe an experiment as the plain data that a comparison keeps as its `design`."""
    shared, cases, algorithms = experiment
    return shared | {
        "algorithms": {str(label): describe_algorithm(one) for label, one in algorithms.items()},
        "cases": [describe_case(key, *case) for key, case in cases.items()],
    }


def _stacked_curves(records: list[Record], design: Design) -> dict[str, Floats]:
    """Make an array of each curve, with a row per run. It is NaN where a run lacks that curve."""
    absent = np.full(design["iterations"], np.nan)
    always = {"best_costs", "diversity"} if design["diversity"] else {"best_costs"}
    names = always.union(*(record.curves for record in records))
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
    curves = _stacked_curves(records, design)
    return from_curves(
        table,
        curves,
        effort[RUN + EFFORT],
        design,
        _cases=experiment.cases,
        _algorithms={} if all(record.curves for record in records) else experiment.algorithms,
        _cache=replace(store, curves=True, pack=None),
    )
