"""What a comparison records of how it was made, as plain data that JSON keeps."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
import pandas as pd

from dvrp import __version__
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic

Design = dict[str, Any]  # docs/python.md lists its keys
_SHARED = ["scoring", "seconds", "iterations", "runs", "diversity"]
_LONGEST = 100  # items of a parameter that are kept


def _plain(value: Any, depth: int = 3) -> Any:
    """Keep numbers, texts and short collections of them. Anything else is known by its name."""
    if isinstance(value, np.generic | np.ndarray) and value.size <= _LONGEST:
        value = value.tolist()
    if isinstance(value, float) and not np.isfinite(value):
        return str(value)
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, list | tuple) and depth and len(value) <= _LONGEST:
        return [_plain(item, depth - 1) for item in value]
    if isinstance(value, dict) and depth and len(value) <= _LONGEST:
        return {str(key): _plain(item, depth - 1) for key, item in value.items()}
    if is_dataclass(value) and not isinstance(value, type) and depth:
        return {type(value).__name__: _plain(_attributes(value), depth)}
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
    parameters = {name: _plain(value) for name, value in _attributes(algorithm).items()}
    kind = type(algorithm)
    home = "dvrp" if kind.__module__.startswith("dvrp.") else kind.__module__
    ours = (base.__name__ for base in kind.__mro__ if base.__module__.startswith("dvrp."))
    return {
        "class": f"{home}.{kind.__name__}",
        "based_on": next(ours, None),
        "parameters": parameters,
        "dvrp": __version__,
    }


def describe_conduct(efforts: pd.DataFrame) -> dict[str, Any]:
    """Sum up one algorithm's runs: what it may spend in a step."""
    return {
        "budget": int(efforts.budget.max()),
        "local_search": bool(efforts.local_search.any()),
    }


def describe_case(instance: Instance, magnitude: float, draw: int, traffic: Traffic) -> Design:
    return {
        "instance": instance.name,
        "instance_sha256": instance.fingerprint,
        "magnitude": magnitude,
        "draw": draw,
        "traffic": json.loads(json.dumps(traffic.model.describe())),
    }


def case_key(case: Mapping[str, Any]) -> tuple[str, float, int]:
    return case["instance"], case["magnitude"], case["draw"]


def difference(ours: Design, theirs: Design) -> str | None:
    """Say how two designs differ, apart from their algorithms and the order of their cases."""
    for name in _SHARED:
        if ours[name] != theirs[name]:
            return f"{name} is {ours[name]!r} in one and {theirs[name]!r} in the other"
    if sorted(ours["frequencies"]) != sorted(theirs["frequencies"]):
        return f"the frequencies are {ours['frequencies']} and {theirs['frequencies']}"
    first, second = ({case_key(case): case for case in d["cases"]} for d in (ours, theirs))
    for key in sorted(first.keys() | second.keys()):
        where = "{} at m = {:g}, draw {}".format(*key)
        if key not in first or key not in second:
            return f"only one has {where}"
        if first[key]["instance_sha256"] != second[key]["instance_sha256"]:
            return f"{key[0]} has other distances, demands or capacity in each"
        one, other = first[key]["traffic"], second[key]["traffic"]
        for name in one | other:
            if one.get(name) != other.get(name):
                return (
                    f"on {where}, the traffic's {name} is {one.get(name)!r} and {other.get(name)!r}"
                )
    return None
