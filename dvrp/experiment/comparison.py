"""The runs of several algorithms on the same cases: to keep, to reopen and to merge."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp._base.messages import warn_caller
from dvrp.experiment.comparison_file import read_comparison, write_comparison
from dvrp.experiment.design import Design, case_key, conditions, difference, inequalities
from dvrp.simulation.measures import MEASURES

CASE = ["instance", "frequency", "magnitude"]
RUN = [*CASE, "algorithm", "draw", "run"]
EFFORT = ["steps", "evaluations", "processor_seconds", "late_periods"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Comparison:
    """The runs of `compare`. `dvrp.report` makes tables and figures of them.

    Attributes:
        runs: A row per run, with its instance, frequency, magnitude, algorithm, draw, run, seed,
            iterations, and the measures of `Result`.
        best_costs: P*, with a row per run. It is NaN for runs that are committed without curves,
            which `save` and `report.dynamics` compute when they need them.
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

    def save(self, folder: PathLike) -> None:
        """Write it into `folder`, whole or not at all, in place of any comparison there."""
        if Path(folder).is_file():
            raise ValueError(f"{folder} is a file, but a comparison is saved in a folder")
        curves = curves_of(with_all_curves(self))
        write_comparison(Path(folder), self.runs, curves, effort_of(self), self.design)

    @classmethod
    def load(cls, folder: PathLike) -> "Comparison":
        """Open the `folder` that `save`, `report.save` or `dvrp compare` wrote."""
        return from_curves(*read_comparison(Path(folder)))

    def merge(self, other: "Comparison") -> "Comparison":
        """Add the algorithms of an `other` comparison, with the same cases, traffic and rules.

        The result is what one call of `compare` on all the algorithms gives. An algorithm that
        both have must have the same results in both.
        """
        check_comparison(other)
        first, second = _complete_design(self), _complete_design(other)
        if unlike := difference(first, second):
            raise ValueError(f"these comparisons cannot be merged: {unlike}")
        runs = pd.concat([self.runs, other.runs], ignore_index=True)
        effort = pd.concat([effort_of(self), effort_of(other)], ignore_index=True)
        results = runs.drop_duplicates([*RUN, *MEASURES])
        for label in results.algorithm[results.duplicated(RUN)]:
            raise ValueError(f"both comparisons have {label!r}, with other results: relabel one")
        # The first one's entries win, and keep their places.
        design = first | {
            "algorithms": first["algorithms"] | second["algorithms"] | first["algorithms"]
        }
        row_of = dict(
            zip(results[RUN].itertuples(index=False, name=None), results.index, strict=True)
        )
        rows = [
            row_of[name, f, m, label, draw, run]
            for name, m, draw in map(case_key, design["cases"])
            for f, label in product(design["frequencies"], design["algorithms"])
            for run in range(design["runs"])
        ]
        parts = curves_of(self), curves_of(other)
        curves = {
            name: np.concatenate([one.get(name, one["best_costs"] * np.nan) for one in parts])[rows]
            for name in parts[0] | parts[1]
        }
        runs, effort = (frame.iloc[rows].reset_index(drop=True) for frame in (runs, effort))
        merged = from_curves(runs, curves, effort, design)
        if np.isnan(merged.best_costs[:, 0]).any():
            merged = replace(merged, _with_all_curves=partial(_merged_with_all_curves, self, other))
        return warn_if_unfair(merged)

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.runs)} runs>"


def from_curves(
    runs: pd.DataFrame,
    curves: dict[str, Floats],
    effort: pd.DataFrame | None,
    design: Design | None,
) -> Comparison:
    """Make a comparison from curves that are named as in a `Record`."""
    return Comparison(
        runs=runs,
        best_costs=curves["best_costs"],
        diversity=curves.get("diversity"),
        logs={name[4:]: curves[name] for name in sorted(curves) if name.startswith("log ")},
        effort=effort,
        design=design,
    )


def curves_of(comparison: Comparison) -> dict[str, Floats]:
    """Return the curves with a row for each row of `runs`, which users filter, sort and join."""
    runs, best_costs = comparison.runs, comparison.best_costs
    curves = {"best_costs": best_costs, "diversity": comparison.diversity}
    curves |= {f"log {name}": series for name, series in comparison.logs.items()}
    # A run's curve is at its place or at its index: wherever its mean is the run's own.
    means = pd.Series(best_costs.mean(axis=1))
    for rows in np.arange(len(runs)), runs.index.to_numpy():
        found = means.reindex(rows, fill_value=-1).to_numpy()
        fits = np.isclose(found, runs.offline_performance, rtol=1e-9, atol=0) | np.isnan(found)
        if fits.all() or np.array_equal(runs.index, means.index):
            return {name: values[rows] for name, values in curves.items() if values is not None}
    raise ValueError("the runs do not go with the curves: keep their index, or their order")


def check_comparison(given: object) -> None:
    if not isinstance(given, Comparison):
        raise ValueError(f"what dvrp.compare returns is needed, not a {type(given).__name__}")


def with_all_curves(comparison: Comparison) -> Comparison:
    """Compute the curves of any runs that were committed without them."""
    complete = comparison._with_all_curves  # noqa: SLF001 (hidden from users)
    if complete is None:
        return comparison
    return replace(complete(), runs=comparison.runs, effort=comparison.effort)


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


def _complete_design(comparison: Comparison) -> Design:
    """Return the design with just the algorithms that have runs, and refuse any other gap."""
    design = comparison.design
    if design is None or effort_of(comparison) is None:
        raise ValueError("only comparisons as compare made them can be merged")
    counts = comparison.runs.algorithm.value_counts(sort=False)
    expected = len(design["cases"]) * len(design["frequencies"]) * design["runs"]
    if (counts != expected).any() or comparison.runs.duplicated(RUN).any():
        raise ValueError("a comparison with only some of an algorithm's runs cannot be merged")
    kept = {label: one for label, one in design["algorithms"].items() if label in counts}
    return design | {"algorithms": kept}
