"""Checks on users' input. Kernels check nothing, so all that reaches them passes through here.

A check takes the `name` to use in its message and a value. It returns the value in its plain form,
such as a Python int for a numpy one, or raises a ValueError.
"""

import re
from collections.abc import Collection, Iterable
from enum import Enum
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

MAX_NODES = 6000  # a matrix of costs then takes 288 MB
MAX_COST = 1e200  # sums of costs must stay finite
MAX_ITERATIONS = 10**7
MAX_WHOLE = 2**63 - 1


def list_hint(value: object) -> str:
    """Return a further sentence for an error, if a bad value looks like a list in one text."""
    if isinstance(value, str) and re.search(r"^\[.*\]$|,|\d \d", value):
        return '. That is a text: to pass a list with papermill, write -y "name: [1, 2]", not -p'
    return ""


def whole(name: str, value: object, low: int, high: int = MAX_WHOLE) -> int:
    """Return `value` as an int from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        span = f"of at least {low}" if high == MAX_WHOLE else f"from {low} to {high}"
        raise ValueError(f"{name} must be a whole number {span}, not {value!r}{list_hint(value)}")
    return int(value)


def number(name: str, value: object, low: float, high: float, *, above: bool = False) -> float:
    """Return `value` as a float in [low, high], or in (low, high] with `above`."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    real: Any = value if is_number else np.nan  # which fails every comparison
    if not low <= real <= high or (above and real == low):
        span = f"above {low:g} and at most {high:g}" if above else f"from {low:g} to {high:g}"
        raise ValueError(f"{name} must be a number {span}, not {value!r}{list_hint(value)}")
    return float(real)


def positive(name: str, value: object) -> float:
    """Return an amount such as a capacity or a cost as a float, if it is above 0."""
    return number(name, value, 0, MAX_COST, above=True)


def one_of(name: str, value: object, options: Collection[str]) -> str:
    """Return `value`, if it is among the `options`."""
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")
    return value


def flag(name: str, value: object) -> bool:
    """Return `value` as a bool. A number or a text such as "no" is refused."""
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def node_count(count: int) -> int:
    """Return the number of nodes of an instance, if we can handle so many."""
    if count < 2:
        raise ValueError(f"an instance needs a depot and a customer, but has {count} node(s)")
    if count > MAX_NODES:
        raise ValueError(f"{count} nodes are more than the limit of {MAX_NODES}")
    return count


def floats(name: str, values: ArrayLike, *, by_state: bool = False) -> Floats:
    """Return a read-only copy, so that what was checked cannot change afterwards.

    Each axis counts nodes, except that with `by_state` the first counts states of the traffic.
    """
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "iufO":  # texts and booleans would be converted in silence
            raise TypeError
        node_axes = given.shape[1:] if by_state else given.shape
        if max(node_axes, default=0) <= MAX_NODES:
            return frozen(np.array(given, dtype=np.float64, order="C"))
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a rectangular array of numbers") from None
    raise ValueError(f"{name} has shape {given.shape}, past the limit of {MAX_NODES} nodes")


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """Make an array read-only, in place, and return it."""
    array.flags.writeable = False
    return array


def refrozen(state: dict[str, Any]) -> dict[str, Any]:
    """Return an object's attributes with the arrays read-only. Copies and pickles lose that."""
    return {key: frozen(x) if isinstance(x, np.ndarray) else x for key, x in state.items()}


def cost_values(name: str, costs: Floats, *, closed_roads: bool = False) -> Floats:
    """Return `costs`, if none is negative, NaN or too large. A closed road's is infinite."""
    valid = (costs >= 0) & (costs <= MAX_COST)
    if closed_roads:
        valid |= costs == np.inf
    if not valid.all():
        at = np.unravel_index(np.argmin(valid), valid.shape)  # the first that is not
        value = costs[at]
        cause = "NaN" if np.isnan(value) else "negative" if value < 0 else "too large"
        raise ValueError(
            f"{name}[{', '.join(map(str, at))}] is {cause} ({value:g}): "
            f"a cost must be from 0 to {MAX_COST:g}"
        )
    return costs


def cost_matrix(name: str, values: ArrayLike, nodes: int, *, closed_roads: bool = False) -> Floats:
    """Return a checked, read-only (nodes, nodes) copy of a matrix of costs."""
    costs = floats(name, values)
    if costs.shape != (nodes, nodes):
        raise ValueError(f"{name} must have shape ({nodes}, {nodes}), not {costs.shape}")
    return cost_values(name, costs, closed_roads=closed_roads)


def as_list(values: object) -> list[Any]:
    """Return a list, given either several values or one. A text or a DataFrame is one."""
    is_one = isinstance(values, str | Enum) or hasattr(values, "itertuples")
    return list(values) if isinstance(values, Iterable) and not is_one else [values]
