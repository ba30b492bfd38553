"""Running on an earlier comparison's design: further algorithms, and curves that it lacks."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from dvrp._base.messages import error_prefix, listed, say
from dvrp.experiment.arguments import Algorithms, Experiment, by_label
from dvrp.experiment.design import Cases, Design, case_key, describe_algorithm, describe_case
from dvrp.experiment.execution import execute
from dvrp.experiment.merging import check_same
from dvrp.experiment.results import RUN, Results, complete_design, curve_named, rows_of_curves
from dvrp.experiment.runner import run_of
from dvrp.experiment.store.store import as_store
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic, draw_traffic
from dvrp.running import as_instance


def _made_again(case: Design, load: Callable[[str], Instance]) -> tuple[Instance, Traffic]:
    """Load the benchmark and draw the traffic that a saved case describes."""
    key = name, m, draw = case_key(case)
    with suppress(ValueError):
        instance = load(name)
        traffic = draw_traffic(case["traffic"]["kind"], case["traffic"]["order"], instance, m, draw)
        if describe_case(key, instance, traffic) == case:
            return instance, traffic
    raise ValueError("its folder holds no instance or traffic of your own: use compare and merge")


def _cases_of(earlier: Results, described: list[Design]) -> Cases:
    """Find the instance and the traffic of each described case: in memory, or else anew."""
    load = cache(as_instance)
    return {
        case_key(case): earlier._cases.get(case_key(case)) or _made_again(case, load)
        for case in described
    }


def further_experiment(earlier: Results, algorithms: Algorithms) -> Experiment:
    """Make the experiment that repeats an `earlier` comparison with other `algorithms`.

    A label that it has already must stand for the same algorithm. That is checked before any run.
    """
    labelled = by_label(algorithms)
    with error_prefix("this comparison cannot be extended"):
        design = complete_design(earlier)
        for label, algorithm in labelled.items():
            check_same(label, design["algorithms"].get(label), describe_algorithm(algorithm))
        return Experiment(design, _cases_of(earlier, design["cases"]), labelled)


def _algorithm_of(results: Results, design: Design, label: str) -> Any:
    """Take an algorithm that was compared, or make one of ours again from its description."""
    if label in results._algorithms:
        return results._algorithms[label]
    home, _, name = design["algorithms"][label]["class"].rpartition(".")
    if home != "dvrp":
        raise ValueError(f"{label} was saved without its curves: compare it again")
    return getattr(import_module(home), name)(**design["algorithms"][label]["parameters"])


def fill_curves(results: Results, rows: Iterable[int]) -> None:
    """Compute any of these rows of the curves that are missing, and fill them in.

    The runs that come with the package, and most of those in data/runs, are kept without curves.
    """
    missing = [row for row in rows if np.isnan(results.best_costs[row, :1]).any()]
    design = results.design
    if not missing or design is None or results.effort is None:
        return
    wanted = results.effort.iloc[missing]
    keys = set(wanted[["instance", "magnitude", "draw"]].itertuples(index=False))
    cases = _cases_of(results, [case for case in design["cases"] if case_key(case) in keys])
    labelled = {label: _algorithm_of(results, design, label) for label in wanted.algorithm.unique()}
    experiment = Experiment(design, cases, labelled)
    runs = [run_of(experiment, *row) for row in wanted[RUN].itertuples(index=False)]
    say(f"computing the curves of {listed(labelled)}, which are not stored")
    records = execute(runs, as_store(results._cache), None, None, True)
    scores = dict(zip(rows_of_curves(results), results.runs.offline_performance, strict=True))
    for row, record in zip(missing, records, strict=True):
        if record.measures["offline_performance"] != scores[row]:
            raise ValueError("an algorithm has changed since these runs were made: compare again")
        for name, values in record.curves.items():
            curve_named(results, name)[row] = values


def fill_own_curves(results: Results) -> None:
    """Fill in the curves that are due before saving: all but those of a suite's algorithms."""
    if results.effort is not None:
        labels = results.effort.algorithm.tolist()
        fill_curves(
            results, [k for k in rows_of_curves(results) if labels[k] in results._algorithms]
        )
