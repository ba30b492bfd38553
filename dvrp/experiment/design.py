"""How a comparison was made: as plain data that JSON keeps, and in sentences for its tables."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
import pandas as pd

from dvrp import __version__
from dvrp._base.messages import listed
from dvrp.experiment.keys import hash_of
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic

Design = dict[str, Any]  # docs/python.md lists its keys
CaseKey = tuple[str, float, int]  # the instance's name, m and the draw
Cases = dict[CaseKey, tuple[Instance, Traffic]]
_LONGEST = 100  # items of a parameter that are kept


def plain(value: Any, depth: int = 3) -> Any:
    """Keep numbers, texts and short collections of them. Anything else is known by its name."""
    if isinstance(value, np.generic | np.ndarray) and value.size <= _LONGEST:
        value = value.tolist()
    if isinstance(value, float) and not np.isfinite(value):
        return str(value)
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, list | tuple) and depth and len(value) <= _LONGEST:
        return [plain(item, depth - 1) for item in value]
    if isinstance(value, dict) and depth and len(value) <= _LONGEST:
        return {str(key): plain(item, depth - 1) for key, item in value.items()}
    if is_dataclass(value) and not isinstance(value, type) and depth:
        return {type(value).__name__: plain(_attributes(value), depth)}
    return f"<{getattr(value, '__name__', type(value).__name__)}>"


def _attributes(thing: Any) -> dict[str, Any]:
    """Collect what a user can have set: in its own classes' bodies, in fields, or on the object."""
    names = [field.name for field in fields(thing)] if is_dataclass(thing) else []
    for kind in reversed(type(thing).__mro__):
        if not kind.__module__.startswith("dvrp."):
            names += [name for name, value in vars(kind).items() if not hasattr(value, "__get__")]
    names += [*getattr(thing, "__slots__", ()), *getattr(thing, "__dict__", ())]
    return {name: getattr(thing, name, None) for name in names if not name.startswith("_")}


def describe_algorithm(algorithm: object) -> dict[str, Any]:
    parameters = {name: plain(value) for name, value in _attributes(algorithm).items()}
    kind = type(algorithm)
    home = "dvrp" if kind.__module__.startswith("dvrp.") else kind.__module__
    ours = (base.__name__ for base in kind.__mro__ if base.__module__.startswith("dvrp."))
    return {
        "class": f"{home}.{kind.__name__}",
        "based_on": next(ours, None),
        "parameters": parameters,
        "code_sha256": None if home == "dvrp" else hash_of(algorithm, quiet=True),
        "dvrp": __version__,
    }


def describe_case(instance: Instance, magnitude: float, draw: int, traffic: Traffic) -> Design:
    return {
        "instance": instance.name,
        "instance_sha256": instance.fingerprint,
        "magnitude": magnitude,
        "draw": draw,
        "traffic": json.loads(json.dumps(traffic.model.describe())),
    }


def case_key(case: Mapping[str, Any]) -> CaseKey:
    return case["instance"], case["magnitude"], case["draw"]


_OFTEN = 0.05  # of an algorithm's periods


def conditions(design: Design) -> list[str]:
    """Say what departs from the paper's way to score and to count."""
    found = []
    if design["scoring"] == "evaluated":
        found.append("Every solution that an algorithm evaluates counts towards its score.")
    if design["seconds"] is not None:
        found.append(f"Each period had {design['seconds']:g} s, so the runs do not repeat exactly.")
    return found


def inequalities(design: Design, effort: pd.DataFrame | None) -> list[str]:
    """Say what makes a comparison of the algorithms in `effort` unfair."""
    if effort is None:
        return ["The runs were edited, so it is unknown whether the budgets were equal."]
    labels = effort.algorithm.unique()
    if len(labels) < 2:
        return []
    algorithms = pd.DataFrame([design["algorithms"][label] for label in labels], index=labels)
    if design["seconds"] is None:
        budgets = _unequal_evaluations(algorithms)
    else:
        budgets = _unequal_time(algorithms, effort)
    return [*budgets, *_repeated_draws(design)]


def _unequal_evaluations(algorithms: pd.DataFrame) -> Iterator[str]:
    only_search = algorithms.local_search & (algorithms.budget <= 1)
    groups = algorithms[~only_search].groupby("budget")
    if len(groups) > 1:
        budgets = (f"{budget} for {listed(group.index)}" for budget, group in groups)
        yield f"The budgets are unequal, in evaluations an iteration: {'; '.join(budgets)}."
    if searching := list(algorithms.index[algorithms.local_search]):
        verb = "may be" if len(searching) == len(algorithms) else "are"
        yield (
            f"The budgets {verb} unequal: evaluations do not count the search of "
            f"{listed(searching)}. seconds= gives all the same time."
        )


def _unequal_time(algorithms: pd.DataFrame, effort: pd.DataFrame) -> Iterator[str]:
    late = effort.groupby("algorithm", sort=False).late_periods.mean()
    shares = [f"{share:.0%} for {label}" for label, share in late[late > _OFTEN].items()]
    if shares:
        yield (
            "The budgets are unequal: the share of periods that took over 1.1 times their time "
            f"is {listed(shares)}."
        )
    variants = algorithms.index[algorithms.based_on == "ModularMIACO"]
    classes = set(algorithms["class"])
    if len(variants) and "dvrp.MIACO" in classes and "dvrp.ModularMIACO" not in classes:
        yield (
            f"At equal time MIACO, which is compiled, makes more steps than {listed(variants)} "
            "would with no change at all. Add ModularMIACO() to see what a change is worth."
        )


def _repeated_draws(design: Design) -> Iterator[str]:
    cases = [repr((c["instance"], c["magnitude"], c["traffic"])) for c in design["cases"]]
    if len(set(cases)) < len(cases):
        yield "Several draws have identical traffic, so they only repeat the runs on it."
