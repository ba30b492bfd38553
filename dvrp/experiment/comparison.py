"""The runs of several algorithms on the same cases: to keep, to reopen and to add to."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix, warn_caller
from dvrp.experiment.comparison_file import read_comparison, write_comparison
from dvrp.experiment.design import Cases, Design, case_key, conditions, inequalities
from dvrp.experiment.merging import merged_design
from dvrp.simulation.measures import MEASURES

CASE = ["instance", "frequency", "magnitude"]
RUN = [*CASE, "algorithm", "draw", "run"]
EFFORT = ["steps", "evaluations", "processor_seconds", "late_periods"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Comparison:
    """The runs of `compare`. `dvrp.report` makes tables and figures of them.

    Attributes:
        runs: A row per run, with its instance, frequency, magnitude, algorithm, draw, run, seed,
            iterations, the measures of `Result`, and the settings of any `sweep`.
        best_costs: `Result.best_costs`, with a row per run. It is NaN for the runs of a `suite`.
            For runs that a notebook reuses, it may be NaN until `save` or a figure needs it.
        diversity: The colony's diversity in the same shape, if it was measured.
        logs: What algorithms gave to `Environment.log`, by name and in the same shape.
        effort: Each run's steps, evaluations and processor_seconds, and under `seconds` its share
            of late_periods. Times do not repeat exactly, so they are kept apart from `runs`.
        design: How it was made: the scoring, each algorithm's parameters, each case's traffic.
    """

    runs: pd.DataFrame
    best_costs: Floats
    diversity: Floats | None = None
    logs: dict[str, Floats] = field(default_factory=dict)
    effort: pd.DataFrame | None = None
    design: Design | None = None
    _with_all_curves: Callable[[], "Comparison"] | None = None  # if some are missing
    _cases: Cases = field(default_factory=dict)  # none, once it is saved

    def save(self, folder: PathLike) -> None:
        """Write it into `folder`, whole or not at all.

        It replaces any comparison there, with the tables and figures that were saved with that.
        """
        save_with(self, folder, {})

    @classmethod
    def load(cls, folder: PathLike) -> "Comparison":
        """Open the `folder` that `save`, `report.save` or `dvrp compare` wrote."""
        return from_curves(*read_comparison(Path(folder)), {})

    def merge(self, other: "Comparison") -> "Comparison":
        """Add the algorithms, traffic samples, instances or cases of an `other` comparison.

        The result is what one larger call of `compare` gives. So both need the same rules and kind
        of traffic, and every algorithm must end up with every case and sample.
        """
        check_comparison(other)
        runs = pd.concat([self.runs, other.runs], ignore_index=True)
        with error_prefix("these comparisons cannot be merged"):
            design = merged_design(complete_design(self), complete_design(other))
            results = runs.drop_duplicates([*RUN, *MEASURES])
            for label in results.algorithm[results.duplicated(RUN)]:
                raise ValueError(f"both comparisons have {label!r}, with other results")
            rows = _rows_in(results, design)
        parts = curves_of(self), curves_of(other)
        curves = {
            name: np.concatenate([one.get(name, one["best_costs"] * np.nan) for one in parts])
            for name in parts[0] | parts[1]
        }
        # Of a run that both have, only one may have the curves.
        with_curves = runs[~np.isnan(curves["best_costs"][:, 0])]
        curve_rows = _rows_in(pd.concat([with_curves, results]).drop_duplicates(RUN), design)
        curves = {name: values[curve_rows] for name, values in curves.items()}
        effort = pd.concat([effort_of(self), effort_of(other)], ignore_index=True)
        runs, effort = (frame.iloc[rows].reset_index(drop=True) for frame in (runs, effort))
        merged = from_curves(runs, curves, effort, design, self._cases | other._cases)
        if self._with_all_curves or other._with_all_curves:
            merged = replace(merged, _with_all_curves=partial(_merged_with_all_curves, self, other))
        return warn_if_unfair(merged)

    def extend(self, algorithms: Any, **options: Any) -> "Comparison":
        """Run more `algorithms` on the same design, and return the larger comparison.

        They and the `options` are as in `compare`: `cache`, `workers`, `scheduler` and `progress`.
        """
        from dvrp.experiment.extending import extension  # which builds on this module

        return self.merge(extension(self, self._cases, algorithms, options))

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.runs)} runs>"


def save_with(comparison: Comparison, folder: PathLike, outputs: dict[str, bytes]) -> None:
    """Save a comparison together with `outputs`: the content of further files, by name."""
    if Path(folder).is_file():
        raise ValueError(f"{folder} is a file, but a comparison is saved in a folder")
    curves, effort = curves_of(with_all_curves(comparison)), effort_of(comparison)
    target = Path(folder).resolve()
    write_comparison(target, comparison.runs, curves, effort, comparison.design, outputs=outputs)


def from_curves(
    runs: pd.DataFrame,
    curves: dict[str, Floats],
    effort: pd.DataFrame | None,
    design: Design | None,
    cases: Cases,
) -> Comparison:
    """Make a comparison from curves that are named as in a `Record`."""
    return Comparison(
        runs=runs,
        best_costs=curves["best_costs"],
        diversity=curves.get("diversity"),
        logs={name[4:]: curves[name] for name in sorted(curves) if name.startswith("log ")},
        effort=effort,
        design=design,
        _cases=cases,
    )


def _rows_in(runs: pd.DataFrame, design: Design) -> list[int]:
    """Find the index of each run of a design, in the order of `compare`."""
    row_of = dict(zip(runs[RUN].itertuples(index=False, name=None), runs.index, strict=True))
    rows = []
    for name, m, draw in map(case_key, design["cases"]):
        for f, label in product(design["frequencies"], design["algorithms"]):
            if (name, f, m, label, draw, 0) not in row_of:
                raise ValueError(
                    f"neither ran {label} on {name} at f = {f}, m = {m:g}, draw {draw}"
                )
            rows += [row_of[name, f, m, label, draw, run] for run in range(design["runs"])]
    return rows


def curves_of(comparison: Comparison) -> dict[str, Floats]:
    """Return the curves with a row for each row of `runs`, which users filter, sort and join."""
    runs, best_costs = comparison.runs, comparison.best_costs
    curves = {"best_costs": best_costs, "diversity": comparison.diversity}
    curves |= {f"log {name}": series for name, series in comparison.logs.items()}
    rows = _curve_rows(runs, comparison.effort, pd.Series(best_costs.mean(axis=1)))
    return {name: values[rows] for name, values in curves.items() if values is not None}


def _curve_rows(runs: pd.DataFrame, effort: pd.DataFrame | None, means: pd.Series) -> Any:
    """Find each run's curve: by its row in `effort`, its index or its place, as its mean fits."""
    surest = [np.arange(len(runs))] if effort is None and len(runs) == len(means) else []
    if effort is not None and set(RUN) <= set(runs):
        named = runs[RUN].merge(effort[RUN].assign(row=range(len(effort))))
        surest = [named.row.to_numpy()] if len(named) == len(runs) else []
    for rows in *surest, runs.index.to_numpy(), np.arange(len(runs)):
        found = means.reindex(rows, fill_value=-1).to_numpy()
        if (np.isclose(found, runs.offline_performance, 1e-9, 0) | np.isnan(found)).all():
            return rows
    if not surest:  # or else only the scores were edited
        raise ValueError("the runs do not go with the curves: keep their index, or their order")
    return surest[0]


def check_comparison(given: object) -> None:
    if not isinstance(given, Comparison):
        raise ValueError(f"what dvrp.compare returns is needed, not a {type(given).__name__}")


def with_all_curves(comparison: Comparison) -> Comparison:
    """Compute the curves of any runs that were committed without them."""
    if comparison._with_all_curves is None:
        return comparison
    again = comparison._with_all_curves()
    both = comparison.runs.filter(["seed", *MEASURES]).merge(again.runs, how="left", indicator=True)
    if (both._merge != "both").any():
        raise ValueError("an algorithm has changed since these runs were made: call compare again")
    return replace(again, runs=comparison.runs, effort=comparison.effort)


def _merged_with_all_curves(first: Comparison, second: Comparison) -> Comparison:
    return with_all_curves(first).merge(with_all_curves(second))


def effort_of(comparison: Comparison) -> pd.DataFrame | None:
    """Return the effort of just the runs that `runs` has, if all of those are on record."""
    runs, effort = comparison.runs, comparison.effort
    if effort is None or not set(RUN) <= set(runs):
        return None
    found = runs[RUN].merge(effort, on=RUN)
    return found if len(found) == len(runs) else None


def notes(comparison: Comparison) -> list[str]:
    """List what a table must say of the scoring and the budgets."""
    design = comparison.design
    return (
        [] if design is None else conditions(design) + inequalities(design, effort_of(comparison))
    )


def warn_if_unfair(comparison: Comparison) -> Comparison:
    for sentence in inequalities(comparison.design or {}, comparison.effort):
        warn_caller(sentence)
    return comparison


def complete_design(comparison: Comparison) -> Design:
    """Return the design with just the algorithms that have runs, and refuse any other gap."""
    design = comparison.design
    if design is None or effort_of(comparison) is None:
        raise ValueError("its runs must be as compare made them")
    counts = comparison.runs.algorithm.value_counts(sort=False)
    expected = len(design["cases"]) * len(design["frequencies"]) * design["runs"]
    if (counts != expected).any() or comparison.runs.duplicated(RUN).any():
        raise ValueError("a comparison has only some of an algorithm's runs")
    kept = {label: one for label, one in design["algorithms"].items() if label in counts}
    return design | {"algorithms": kept}
