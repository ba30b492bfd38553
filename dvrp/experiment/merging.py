"""`Comparison.merge`: whether two comparisons fit together, and the one that holds both."""

from itertools import product

import numpy as np
import pandas as pd

from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix, warn_caller
from dvrp.experiment.design import Design, case_key
from dvrp.experiment.results import (
    RUN,
    Results,
    complete_design,
    curves_of,
    effort_of,
    from_curves,
)
from dvrp.simulation.measures import MEASURES

_SHARED = ["scoring", "seconds", "iterations", "runs", "diversity"]  # the rules that must agree
# What two cases of one kind of traffic may differ in. "of" is the hash of the instance.
_OF_ONE_CASE = {"seed", "of", "sha256", "rule", "states"}


def _identity(algorithm: Design) -> Design:
    """Pick from an algorithm's description what must agree: its settings, class and code."""
    name = algorithm["class"].rpartition(".")[2]  # a class may have moved to another module
    return algorithm["parameters"] | {"class": name, "code": algorithm.get("code_sha256")}


def check_same(label: str, kept: Design | None, added: Design) -> None:
    """Refuse to let one label stand for two algorithms, given their descriptions.

    A file from an earlier release lacks some settings, and hashed code otherwise or not at all.
    Those are not compared.
    """
    if kept is None:
        return
    first, second = _identity(kept), _identity(added)
    if not (first["code"] and second["code"] and kept["dvrp"] == added["dvrp"]):
        del first["code"]
        if not kept["class"].startswith("dvrp."):
            warn_caller(
                f"The code of {label} has no hash by this version of dvrp, so make sure that it "
                "was not edited."
            )
    for name, value in first.items():
        if value != second.get(name, value):
            raise ValueError(
                f"{label!r} has another {name} in each: give one a new label in a dict"
            )


def _check_cases(first: list[Design], second: list[Design]) -> None:
    """Refuse another instance of the same name, and another kind of traffic."""
    hashes = {case["instance"]: case["instance_sha256"] for case in first}
    by_key = {case_key(case): case["traffic"] for case in first}
    by_magnitude = {case["magnitude"]: case["traffic"] for case in first}
    for case in second:
        name, m, draw = key = case_key(case)
        if hashes.get(name) not in (None, case["instance_sha256"]):
            raise ValueError(f"{name} has other distances, demands or capacity in each")
        # Set its traffic against that of the most similar case. Only the same case must be equal.
        one: Design = by_key.get(key) or by_magnitude.get(m) or first[0]["traffic"]
        other = case["traffic"]
        free = _OF_ONE_CASE if m in by_magnitude else {*_OF_ONE_CASE, "magnitude"}
        for part in one | other:
            if one.get(part) != other.get(part) and (key in by_key or part not in free):
                raise ValueError(
                    f"on {name} at m = {m:g}, draw {draw}, the traffic's {part} is "
                    f"{one.get(part)!r} and {other.get(part)!r}"
                )


def _merged_design(first: Design, second: Design) -> Design:
    """Join two designs in the order of `compare`. The first one's entries keep their places."""
    for name in _SHARED:
        if first[name] != second[name]:
            what = "the number of runs on each draw" if name == "runs" else name
            raise ValueError(f"{what} is {first[name]!r} in one and {second[name]!r} in the other")
    _check_cases(first["cases"], second["cases"])
    algorithms = dict(first["algorithms"])
    for label, added in second["algorithms"].items():
        check_same(label, algorithms.get(label), added)
        kept = algorithms.get(label, added)
        algorithms[label] = kept | {k: max(kept[k], added[k]) for k in ("budget", "local_search")}
    cases = {case_key(case): case for case in first["cases"] + second["cases"]}
    names, magnitudes, draws = map(dict.fromkeys, zip(*cases, strict=True))
    ordered = []
    for key in product(names, magnitudes, sorted(draws)):
        if key not in cases:
            raise ValueError("neither has {} at m = {:g}, draw {}".format(*key))
        ordered.append(cases[key])
    frequencies = list(dict.fromkeys(first["frequencies"] + second["frequencies"]))
    return first | {"frequencies": frequencies, "algorithms": algorithms, "cases": ordered}


def _rows_in_order(runs: pd.DataFrame, design: Design) -> list[int]:
    """List the index in `runs` of each run of a design, in the order of `compare`."""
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


def _stacked_curves(first: Results, second: Results) -> dict[str, Floats]:
    """Put the second's curves under the first's. They are NaN where one lacks a curve."""
    parts = curves_of(first), curves_of(second)
    return {
        name: np.concatenate([part.get(name, part["best_costs"] * np.nan) for part in parts])
        for name in parts[0] | parts[1]
    }


def merged(first: Results, second: Results) -> Results:
    """Join two results into what one larger call of `compare` would give, or say why not."""
    runs = pd.concat([first.runs, second.runs], ignore_index=True)
    with error_prefix("these comparisons cannot be merged"):
        design = _merged_design(complete_design(first), complete_design(second))
        distinct = runs.drop_duplicates([*RUN, *MEASURES])
        disputed = distinct.algorithm[distinct.duplicated(RUN)]
        if len(disputed):
            raise ValueError(f"both comparisons have {disputed.iloc[0]!r}, with other results")
        rows = _rows_in_order(distinct, design)
    curves = _stacked_curves(first, second)
    # Of a run that both have, only one may have the curves.
    has_curve = ~np.isnan(curves["best_costs"][:, 0])
    curve_rows = _rows_in_order(pd.concat([runs[has_curve], distinct]).drop_duplicates(RUN), design)
    effort = pd.concat([effort_of(first), effort_of(second)])
    return from_curves(
        runs.iloc[rows].reset_index(drop=True),
        {name: values[curve_rows] for name, values in curves.items()},
        effort.iloc[rows].reset_index(drop=True),
        design,
        _cases=first._cases | second._cases,
        _algorithms=first._algorithms | second._algorithms,
        _cache=second._cache if second._cache and second._cache.folders else first._cache,
    )
