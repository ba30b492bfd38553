"""A comparison's *design*: how it was made, as plain data that JSON keeps.

It is saved with the runs. From it, `merge` tells whether two comparisons fit together, and `extend`
makes the cases again.
"""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from dvrp import __version__
from dvrp._base.source import is_ours
from dvrp.experiment.keys import hash_of
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic
from dvrp.simulation.protocol.subclasses import our_base

Design = dict[str, Any]  # docs/look-up.md lists its keys
CaseKey = tuple[str, float, int]  # the instance's name, m and the draw
Cases = dict[CaseKey, tuple[Instance, Traffic]]
_LONGEST = 100  # items of a parameter that are kept


def plain(value: Any, depth: int = 3) -> Any:
    """Reduce a setting's value to what JSON keeps: numbers, texts, and short collections of them.

    Anything else, or anything nested deeper than `depth`, is known only by its name.
    """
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
        if not is_ours(kind.__module__):
            names += [name for name, value in vars(kind).items() if not hasattr(value, "__get__")]
    names += [*getattr(thing, "__slots__", ()), *getattr(thing, "__dict__", ())]
    return {name: getattr(thing, name, None) for name in names if not name.startswith("_")}


def describe_algorithm(algorithm: object) -> Design:
    """Describe an algorithm by its class and settings, and a user's by a hash of its code too."""
    parameters = {name: plain(value) for name, value in _attributes(algorithm).items()}
    kind = type(algorithm)
    base = our_base(kind)
    return {
        "class": f"{'dvrp' if base is kind else kind.__module__}.{kind.__name__}",
        "based_on": base and base.__name__,
        "parameters": parameters,
        "code_sha256": None if base is kind else hash_of(algorithm, quiet=True),
        "dvrp": __version__,
    }


def describe_case(key: CaseKey, instance: Instance, traffic: Traffic) -> Design:
    """Describe one draw of a case, so exactly that any other instance or traffic would differ."""
    name, magnitude, draw = key
    return {
        "instance": name,
        "instance_sha256": instance.fingerprint,
        "magnitude": magnitude,
        "draw": draw,
        "traffic": json.loads(json.dumps(traffic.model.describe())),  # as it is after loading
    }


def case_key(case: Mapping[str, Any]) -> CaseKey:
    """Return the key of a case that `describe_case` has described."""
    return case["instance"], case["magnitude"], case["draw"]
