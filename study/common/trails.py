"""The two initial pheromones at which the study tells its findings."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

DEFAULT, FITTED = "default", "fitted"  # the values of a column `trail`


def starting_at(trail: float | str, algorithms: Mapping[str, Any]) -> dict[str, Any]:
    """Give all the algorithms the same `initial_trail`."""
    return {label: replace(one, initial_trail=trail) for label, one in algorithms.items()}


def at_both_trails(fitted: float, algorithms: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    """Return the algorithms as they are, and all with the `fitted` tau_0, by those two names."""
    return {DEFAULT: algorithms, FITTED: starting_at(fitted, algorithms)}
