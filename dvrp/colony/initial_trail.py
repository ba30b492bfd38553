"""The initial pheromone tau_0, which the paper does not give: its setting, and what that means.

docs/method.md says why the defaults are as they are.
"""

from numbers import Real
from typing import Literal, get_args

from dvrp._base import checks

TrailRule = Literal["1/n", "per_customer", "plan"]
InitialTrail = TrailRule | float

_LOWEST, _HIGHEST = 1e-9, 1000  # these keep the weights of Eq. (1) inside the range of a float


def checked_trail(name: str, value: object) -> str | float:
    """Return the value of the setting `name`, if it is the name of a rule or tau_0 itself."""
    if isinstance(value, Real):
        return checks.number(name, value, _LOWEST, _HIGHEST)
    if not isinstance(value, str) or value not in get_args(TrailRule):
        raise ValueError(
            f"{name} must be a number or one of {get_args(TrailRule)}, not {value!r}"
            + checks.list_hint(value)
        )
    return value


def inverse_of(trail: InitialTrail, customers: int, greedy_cost: float) -> float:
    """Return 1 / tau_0. `greedy_cost` is C_nn, the cost of the nearest-neighbour plan."""
    if trail == "1/n":
        return float(customers)
    if trail == "per_customer":
        return greedy_cost * customers
    if trail == "plan":
        return greedy_cost
    return 1 / trail
