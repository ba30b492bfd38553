"""Checks on a user's subclass of one of our algorithms, for changes that would have no effect.

Python accepts all of these in silence, and the user would then publish our results as theirs. A
misspelt method cannot be told from a helper. It shows only beside its base in a comparison.
"""

from dataclasses import fields
from typing import Any

from dvrp._base.source import is_ours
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


def our_base(kind: type) -> type | None:
    """Find the nearest of our own classes that `kind` is, or is derived from."""
    return next((base for base in kind.__mro__ if is_ours(base.__module__)), None)


def check_overrides(algorithm: Any) -> None:
    """Refuse a setting that is overwritten by its default, and a value that hides a method.

    The first happens with `beta = 3` in the body of a subclass that is not itself a dataclass.
    """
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
    for step in _STEPS:
        if hasattr(our_base(kind), step) and not callable(getattr(algorithm, step)):
            raise ValueError(f"{kind.__name__}'s {step} hides the method of that name: rename it")


def check_compiled(colony: AntColony) -> None:
    """Refuse methods, and other colonies' settings, which the compiled loop would never read."""
    kind = type(colony)
    for step in _STEPS:
        if callable(getattr(colony, step, None)):
            raise ValueError(
                f"{kind.__name__} is compiled, and would never call its {step}: "
                "subclass dvrp.ModularMIACO instead, or give it both start and step"
            )
    # Only the fields of the class that makes the rules reach the loop.
    owner = next(base for base in kind.__mro__ if "_rules" in vars(base))
    read = {field.name for field in fields(owner)}
    for other in PAPER:
        for field in fields(other):
            if field.name not in read and hasattr(colony, field.name):
                raise ValueError(
                    f"{kind.__name__} adds {field.name}, which its compiled code would ignore: "
                    "subclass the algorithm that has this setting, or dvrp.ModularMIACO"
                )
