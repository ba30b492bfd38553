"""The runs of several algorithms on the same cases: to keep, to reopen and to merge."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp._base.warn import warn_caller
from dvrp.experiment import fairness
from dvrp.experiment.comparison_file import Stored, read_comparison, write_comparison
from dvrp.experiment.design import Design, case_key, difference

CASE = ["instance", "frequency", "magnitude"]
RUN = [*CASE, "algorithm", "draw", "run"]
EFFORT = ["steps", "evaluations", "processor_seconds", "late_periods"]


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
        P*, of shape (rows of `runs`, iterations). It is NaN for a run that a notebook took from
        those that are committed without curves.
    diversity
        The colony's diversity in the same shape, if it was measured.
    logs
        What algorithms gave to `Environment.log`, by name and in the same shape.
    effort
        One row per run: its steps, evaluations and processor_seconds, and under `seconds` the
        share of late_periods. Times do not repeat exactly, so they are kept apart from `runs`.
    design
        How it was made: the scoring, each algorithm's parameters, and each case's traffic.
    """

    runs: pd.DataFrame = field(repr=False)
    best_costs: Floats = field(repr=False)
    diversity: Floats | None = field(default=None, repr=False)
    logs: dict[str, Floats] = field(default_factory=dict, repr=False, kw_only=True)
    effort: pd.DataFrame | None = field(default=None, repr=False, kw_only=True)
    design: Design | None = field(default=None, repr=False, kw_only=True)

    def save(self, folder: PathLike) -> None:
        """Write the comparison with its curves into a folder, whole or not at all.

        It replaces any comparison that is there, and leaves other files alone.

        Parameters
        ----------
        folder
            It is made if it is missing.

        Raises
        ------
        ValueError
            If that is a file, or the runs do not go with the curves.
        """
        if Path(folder).is_file():
            raise ValueError(f"{folder} is a file, but a comparison is saved in a folder")
        check_curves(self)
        write_comparison(Path(folder), _stored(self, curve_rows(self)))

    @classmethod
    def load(cls, folder: PathLike) -> "Comparison":
        """Open what `save`, `report.save` or `dvrp compare` wrote.

        Parameters
        ----------
        folder
            Where they wrote it.

        Returns
        -------
        Comparison
            As it was saved.

        Raises
        ------
        ValueError
            If a file is missing or damaged, or of a later format.
        """
        return _from_stored(read_comparison(Path(folder)))

    def merge(self, other: "Comparison") -> "Comparison":
        """Add another comparison's algorithms to this one's.

        Parameters
        ----------
        other
            Made on the same cases and traffic, with the same runs and rules. An algorithm that
            both have must have the same results in both.

        Returns
        -------
        Comparison
            What one call of `compare` on all the algorithms gives.

        Raises
        ------
        ValueError
            If the designs are unlike, or one label stands for two algorithms.
        """
        if not isinstance(other, Comparison):
            raise ValueError(f"a comparison merges with another, not with {other!r:.60}")
        merged = _merged(_stored(self, curve_rows(self)), _stored(other, curve_rows(other)))
        comparison = _from_stored(merged)
        warn_if_unfair(comparison)
        return comparison


def check_comparison(given: object) -> None:
    if not isinstance(given, Comparison):
        raise ValueError(
            f"comparison must be what dvrp.compare returns, not a {type(given).__name__}"
        )


def check_columns(frame: object, names: list[str]) -> None:
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"a DataFrame such as comparison.runs is needed, not {frame!r:.60}")
    for name in names:
        if name not in frame:
            raise ValueError(f"there is no column {name!r}, only {list(frame)}")
    if frame.empty:
        raise ValueError("the DataFrame has no rows")


def check_curves(comparison: Comparison) -> None:
    if np.isnan(comparison.best_costs[:, :1]).any():
        raise ValueError(
            "these runs were committed without their curves: to compute those, give compare "
            "cache=artifact.store(name, curves=True)"
        )


def curve_rows(comparison: Comparison) -> NDArray[np.intp]:
    """Find the row of the curves for each row of `runs`, which users filter, sort and join.

    That is its place, or else its index: whichever gives curves with the runs' own means.
    """
    runs, curves = comparison.runs, comparison.best_costs
    ways = [np.arange(len(runs))] if len(runs) == len(curves) else []
    if runs.index.isin(range(len(curves))).all() and runs.index.is_unique:
        ways.append(runs.index.to_numpy(np.intp))
    if not ways:
        raise ValueError(f"{len(runs)} runs do not go with {len(curves)} curves")
    if len(ways) == 2 and np.array_equal(ways[0], ways[1]):
        return ways[0]
    means = curves.mean(axis=1)
    for rows in ways:
        if np.allclose(means[rows], runs.offline_performance, rtol=1e-9, atol=0):
            return rows
    if len(ways) == 1 and len(runs) == len(curves):
        return ways[0]
    raise ValueError("the runs do not go with the curves: keep their index, or their order")


def effort_of(comparison: Comparison) -> pd.DataFrame | None:
    """Return the effort of just the runs that `runs` has, if all of those are on record."""
    runs, effort = comparison.runs, comparison.effort
    if effort is None or not set(RUN) <= set(runs):
        return None
    found = runs[RUN].merge(effort, on=RUN)
    return found if len(found) == len(runs) else None


def notes(comparison: Comparison) -> list[str]:
    """List what a table must say of the scoring and the budgets."""
    if comparison.design is None:
        return []
    return fairness.conditions(comparison.design) + _inequalities(comparison)


def _inequalities(comparison: Comparison) -> list[str]:
    effort = effort_of(comparison)
    if comparison.design is None:
        return []
    if effort is None:
        return ["The runs were edited, so it is unknown whether the budgets were equal."]
    return fairness.inequalities(comparison.design, effort)


def warn_if_unfair(comparison: Comparison) -> None:
    for sentence in _inequalities(comparison):
        warn_caller(sentence)


def _stored(comparison: Comparison, rows: NDArray[np.intp]) -> Stored:
    curves = {"best_costs": comparison.best_costs}
    if comparison.diversity is not None:
        curves["diversity"] = comparison.diversity
    curves |= {f"log {name}": series for name, series in comparison.logs.items()}
    chosen = {name: np.asarray(values, float)[rows] for name, values in curves.items()}
    runs = comparison.runs.reset_index(drop=True)
    return Stored(runs, chosen, effort_of(comparison), comparison.design)


def _from_stored(stored: Stored) -> Comparison:
    runs, curves, effort, design = stored
    logs = {name[4:]: curves[name] for name in sorted(curves) if name.startswith("log ")}
    diversity = curves.get("diversity")
    return Comparison(
        runs, curves["best_costs"], diversity, logs=logs, effort=effort, design=design
    )


def _complete_design(stored: Stored) -> Design:
    """Return the design with just the algorithms that have runs, and refuse any other gap."""
    design = stored.design
    if design is None or stored.effort is None:
        raise ValueError(
            "only comparisons as compare made them can be merged, since they record how"
        )
    counts = stored.runs.algorithm.value_counts(sort=False)
    expected = len(design["cases"]) * len(design["frequencies"]) * design["runs"]
    if (counts != expected).any() or stored.runs.duplicated(RUN).any():
        raise ValueError("a comparison with only some of an algorithm's runs cannot be merged")
    kept = {label: one for label, one in design["algorithms"].items() if label in counts}
    return design | {"algorithms": kept}


def _same_run(runs: pd.DataFrame, curves: Floats, first: int, second: int) -> bool:
    if np.isnan(curves[[first, second], 0]).any():  # a committed run may have no curve
        return runs.offline_performance[first] == runs.offline_performance[second]
    return np.array_equal(curves[first], curves[second])


def _merged(ours: Stored, theirs: Stored) -> Stored:
    first, second = _complete_design(ours), _complete_design(theirs)
    if unlike := difference(first, second):
        raise ValueError(f"these comparisons cannot be merged: {unlike}")
    runs = pd.concat([ours.runs, theirs.runs], ignore_index=True)
    effort = pd.concat([ours.effort, theirs.effort], ignore_index=True)
    curves = {}
    for name in ours.curves | theirs.curves:
        parts = (s.curves.get(name, s.curves["best_costs"] * np.nan) for s in (ours, theirs))
        curves[name] = np.concatenate(list(parts))
    earliest: dict[Any, int] = {}
    for row, key in enumerate(runs[RUN].itertuples(index=False)):
        twin = earliest.setdefault(key, row)
        if twin != row and not _same_run(runs, curves["best_costs"], twin, row):
            raise ValueError(
                f"both comparisons have {key.algorithm!r}, with other results: label one otherwise"
            )
    added = {k: one for k, one in second["algorithms"].items() if k not in first["algorithms"]}
    design = first | {"algorithms": first["algorithms"] | added}
    rows = [earliest[key] for key in _keys_in_order(design)]
    runs, effort = (frame.iloc[rows].reset_index(drop=True) for frame in (runs, effort))
    return Stored(runs, {name: values[rows] for name, values in curves.items()}, effort, design)


def _keys_in_order(design: Design) -> list[tuple[Any, ...]]:
    return [
        (name, f, m, label, draw, run)
        for name, m, draw in map(case_key, design["cases"])
        for f in design["frequencies"]
        for label in design["algorithms"]
        for run in range(design["runs"])
    ]
