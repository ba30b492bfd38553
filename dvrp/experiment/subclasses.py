"""Checks that what a user's subclass of one of our algorithms says will take effect."""

import inspect
from dataclasses import fields
from difflib import get_close_matches
from typing import Any

from dvrp.colony.parameters import PAPER, AntColony

# The methods of the protocol and of ModularMIACO.
_STEPS = [
    "start",
    "step",
    "build",
    "improve",
    "remember",
    "replace",
    "recall",
    "rate",
    "breed",
    "update_trails",
]


def check_overrides(algorithm: Any) -> None:
    """Refuse a setting or a step that would be lost, as a misspelt one is."""
    kind = type(algorithm)
    for setting in fields(algorithm):
        name = setting.name
        stated = getattr(kind, name, setting.default)
        is_value = isinstance(stated, int | float | str | None)
        if is_value and stated not in (setting.default, getattr(algorithm, name, None)):
            raise ValueError(
                f"{kind.__name__} sets {name} in its class, where it has no effect: write "
                f"{kind.__name__}({name}={stated!r})"
            )
    ours = next(base for base in kind.__mro__ if base.__module__.startswith("dvrp."))
    steps = [step for step in _STEPS if hasattr(ours, step)]
    for step in steps:
        if not callable(getattr(algorithm, step)):
            raise ValueError(f"{kind.__name__}'s {step} hides the method of that name: rename it")
    unchanged = [step for step in steps if getattr(kind, step) is getattr(ours, step)]
    added = sorted(set(dir(kind)) - set(dir(ours)) - _names_used(kind))
    for name in added:
        if callable(getattr(kind, name)) and not name.startswith("_"):
            for step in get_close_matches(name, unchanged, 1, 0.8):
                raise ValueError(
                    f"{kind.__name__}.{name} is no step of {ours.__name__}: is {step} meant? "
                    f"If it is a helper, call it _{name}"
                )


def _names_used(kind: type) -> set[str]:
    methods = inspect.getmembers(kind, inspect.isfunction)
    return {name for _, method in methods for name in method.__code__.co_names}


def check_compiled(colony: AntColony) -> None:
    """Refuse the steps and the other colonies' settings that the compiled loop would never read."""
    kind = type(colony)
    for step in _STEPS:
        if callable(getattr(colony, step, None)):
            raise ValueError(
                f"{kind.__name__} is a compiled colony, which would never call its {step}: "
                "subclass dvrp.ModularMIACO instead, or give it both start and step"
            )
    owner = next(base for base in kind.__mro__ if "_rules" in vars(base))
    known = {field.name for other in PAPER for field in fields(other)}
    for name in sorted(known - {field.name for field in fields(owner)}):
        if hasattr(colony, name):
            raise ValueError(
                f"{kind.__name__} adds {name}, which its compiled colony would ignore: "
                "subclass the algorithm that has this setting, or dvrp.ModularMIACO"
            )
