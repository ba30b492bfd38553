"""The data of a comparison, apart from how it is run: a table of runs, and a curve for each.

Users filter and sort that table. So the curves are always read through `curves_of`, which finds
each run's by its identifier.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from dvrp._base.checks import Floats
from dvrp.experiment.design import Cases, Design

CASE = ["instance", "frequency", "magnitude"]
RUN = [*CASE, "algorithm", "draw", "run"]  # the columns that together identify a run
EFFORT = ["steps", "evaluations", "processor_seconds", "late_periods"]
_LOG = "log "  # starts the name of a curve that an algorithm logged


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Results:
    """The fields of a `Comparison`, which describes the public ones."""

    runs: pd.DataFrame
    best_costs: Floats
    diversity: Floats | None = None
    logs: dict[str, Floats] = field(default_factory=dict)
    effort: pd.DataFrame | None = None  # its rows are those of the curves
    design: Design | None = None
    # What the runs were made of, for making more. It is not saved.
    _cases: Cases = field(default_factory=dict)
    _algorithms: dict[str, Any] = field(default_factory=dict)  # only if curves are missing
    _cache: Any = None  # the store for those


def from_curves(
    runs: pd.DataFrame,
    curves: dict[str, Floats],
    effort: pd.DataFrame | None,
    design: Design | None,
    **made_of: Any,
) -> Results:
    """Make results from curves that are named as in a `Record`. `made_of` has private fields."""
    logged = sorted(name for name in curves if name.startswith(_LOG))
    return Results(
        runs=runs,
        best_costs=curves["best_costs"],
        diversity=curves.get("diversity"),
        logs={name.removeprefix(_LOG): curves[name] for name in logged},
        effort=effort,
        design=design,
        **made_of,
    )


def effort_of(results: Results) -> pd.DataFrame | None:
    """Return the effort of each row of `runs`, or None unless all those runs are on record.

    Its index is each run's row in the curves.
    """
    runs, effort = results.runs, results.effort
    if effort is None or not set(RUN) <= set(runs):
        return None
    found = runs[RUN].merge(effort.assign(row=range(len(effort))), on=RUN)
    return found.set_index("row") if len(found) == len(runs) else None


def rows_of_curves(results: Results) -> pd.Index:
    """Find the row in the curves of each row of `runs`.

    The identifiers tell that. A table that has lost them, as by a new label, must still have its
    old order or, if it is shorter, its old index. Each run's score shows whether it has.
    """
    runs, best_costs = results.runs, results.best_costs
    effort = effort_of(results)
    if effort is not None and len(results.effort) == len(best_costs):  # type: ignore[arg-type]
        return effort.index
    rows = runs.index if len(runs) < len(best_costs) else pd.RangeIndex(len(runs))
    means = pd.Series(best_costs.mean(axis=1)).reindex(rows, fill_value=-1).to_numpy()
    if not (np.isclose(means, runs.offline_performance, 1e-9, 0) | np.isnan(means)).all():
        raise ValueError("the runs do not go with the curves: keep their labels, or their order")
    return rows


def curves_of(results: Results) -> dict[str, Floats]:
    """Return the curves, named as in a `Record`, with a row for each row of `runs`."""
    curves = {"best_costs": results.best_costs, "diversity": results.diversity}
    curves |= {_LOG + name: series for name, series in results.logs.items()}
    rows = rows_of_curves(results)
    return {name: values[rows] for name, values in curves.items() if values is not None}


def curve_named(results: Results, name: str) -> Floats:
    """Return the array that holds a `Record`'s curve of this name. A new log gets one of NaN."""
    if not name.startswith(_LOG):
        return getattr(results, name)
    key = name.removeprefix(_LOG)
    if key not in results.logs:
        results.logs[key] = np.full_like(results.best_costs, np.nan)
    return results.logs[key]


def selected(results: Results, labels: list[str]) -> Results:
    """Keep only the runs of these algorithms, as if `compare` had been given them in this order."""
    runs = results.runs.reset_index(drop=True)
    places = runs.algorithm.map({label: place for place, label in enumerate(labels)})  # or NaN
    case = runs.groupby([*CASE, "draw"], sort=False).ngroup()
    rows = (case * len(labels) + places).dropna().sort_values(kind="stable").index
    effort, design = effort_of(results), results.design
    if design and set(labels) <= design["algorithms"].keys():
        design = design | {"algorithms": {label: design["algorithms"][label] for label in labels}}
    return from_curves(
        runs.iloc[rows].reset_index(drop=True),
        {name: values[rows] for name, values in curves_of(results).items()},
        None if effort is None else effort.iloc[rows].reset_index(drop=True),
        design,
        _cases=results._cases,
        _algorithms=results._algorithms,
        _cache=results._cache,
    )


def complete_design(results: Results) -> Design:
    """Return the design, with just the algorithms that are still among the runs.

    Raise if one of those lacks a run, since nothing could then be added on equal terms.
    """
    design = results.design
    if design is None or effort_of(results) is None:
        raise ValueError("its runs must be as compare made them")
    counts = results.runs.algorithm.value_counts(sort=False)
    expected = len(design["cases"]) * len(design["frequencies"]) * design["runs"]
    if (counts != expected).any() or results.runs.duplicated(RUN).any():
        raise ValueError("a comparison has only some of an algorithm's runs")
    kept = {label: one for label, one in design["algorithms"].items() if label in counts}
    return design | {"algorithms": kept}
