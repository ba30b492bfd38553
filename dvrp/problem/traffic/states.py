"""The states of the traffic, which are either given as matrices or drawn by a recipe.

`GivenStates` and `DrawnStates` have the same attributes and methods, so a run need not know which
it meets.
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.hashes import digest
from dvrp.problem.instance import Instance, demand_fault


class GivenStates:
    """States whose costs a user gave, or that were measured or exported.

    Args:
        costs, demands: As in `Traffic`.
        magnitude, optimum: m, and the optimal cost of every state, where an export knows them.
        instance: The instance that they were made for, if that is known. A run must be on it.
        stops: The instance whose stops a table's labels were matched to. A run must have the same
            stops in the same order.
    """

    def __init__(
        self,
        costs: ArrayLike,
        demands: ArrayLike | None,
        magnitude: float | None = None,
        optimum: float | None = None,
        instance: Instance | None = None,
        *,
        stops: Instance | None = None,
    ) -> None:
        self.instance = instance
        self.stops = stops
        self._magnitude = magnitude
        self._optimum = optimum
        stack = checks.floats("costs", costs, by_state=True)
        if stack.ndim != 3 or stack.shape[1] != stack.shape[2] or stack.size == 0:
            raise ValueError(f"costs must have shape (states, nodes, nodes), not {stack.shape}")
        self.costs = checks.cost_values("costs", stack)
        shape = stack.shape[:2]
        self.count, self.nodes = shape
        self.demands = None if demands is None else checks.floats("demands", demands, by_state=True)
        if self.demands is not None:
            if self.demands.shape != shape:
                raise ValueError(f"demands must have shape {shape}, not {self.demands.shape}")
            check_state_demands(self.demands, checks.MAX_COST)
        self.fingerprint = digest(stack, self.demands)

    def matrix(self, state: int) -> Floats:
        """Return a state's (nodes, nodes) costs."""
        return self.costs[state]

    def own_demands(self, state: int) -> Floats | None:
        """Return a state's demands, or None where those of the run's instance hold."""
        return None if self.demands is None else self.demands[state]

    def optimum(self, instance: Instance) -> float | None:
        """Return the optimal cost of every state in a run on `instance`, where that is known."""
        return self._optimum if self._optimum == instance.optimum else None

    @cached_property
    def magnitude(self) -> float:
        """m, which for a user's states is the share of arcs whose cost differs in the next."""
        if self._magnitude is not None:
            return self._magnitude
        arcs = ~np.eye(self.nodes, dtype=bool)
        differs = self.costs != np.roll(self.costs, 1, axis=0)
        return round(float(differs[:, arcs].mean()), 2)

    def customers(self, instance: Instance, state: int) -> Instance:
        """Return the instance with a state's demands, for showing its plans."""
        return instance if self.demands is None else replace(instance, demands=self.demands[state])

    def describe(self) -> dict[str, Any]:
        return {"kind": "given", "sha256": self.fingerprint}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(checks.refrozen(state))


def check_state_demands(demands: Floats, capacity: float) -> None:
    """Raise unless each state's demands, which are a row of `demands`, fit the capacity."""
    for state, row in enumerate(demands):
        for node in (0, int(row.argmin()), int(row.argmax())):  # these find a NaN too
            if fault := demand_fault(row[node], capacity, depot=node == 0):
                raise ValueError(f"demands of state {state}, node {node}: {fault}")


class Recipe(ABC):
    """How one kind of change draws its states from an instance.

    A subclass is a frozen dataclass with a `magnitude` and a `seed`. Its repr is hashed into the
    keys of stored runs, so it must hold all that the draws depend on, and must not change.
    """

    kind: ClassVar[str]  # its name in saved comparisons
    keeps_optimum: ClassVar[bool] = False
    magnitude: float

    @abstractmethod
    def costs(self, instance: Instance, state: int) -> Floats:
        """Draw a state's (nodes, nodes) costs. The same state gets the same costs each time."""

    def demands(self, instance: Instance, state: int) -> Floats | None:
        """Return a state's demands, none above the instance's largest, or None if they stay."""
        return None

    def customers(self, instance: Instance, state: int) -> Instance:
        """Return the instance with that state's customers, for showing its plans."""
        return instance


def magnitude_key(magnitude: float) -> int:
    """Turn m into a whole number, as a key that gives each magnitude a random stream of its own."""
    return round(magnitude * 1e9)


def share_of(magnitude: float, customers: int) -> int:
    """Return floor(m n), also where m n is a hair below a whole number."""
    return int(round(magnitude * customers, 9))


class DrawnStates:
    """States that a recipe draws for an instance.

    The first `count` are kept once they are drawn. Any later one never returns, and is not kept.
    """

    def __init__(self, instance: Instance, recipe: Recipe, count: int) -> None:
        self.instance = self.stops = instance
        self.recipe = recipe
        self.count = count
        self.nodes = instance.nodes
        self.fingerprint = digest(instance.fingerprint, instance.coordinates, recipe, count)

    @cached_property
    def costs(self) -> Floats:
        """The first `count` states' matrices, drawn on first use."""
        stack = np.empty((self.count, self.nodes, self.nodes))
        for state in range(self.count):
            stack[state] = self.recipe.costs(self.instance, state)
        return checks.frozen(stack)

    def matrix(self, state: int) -> Floats:
        """Return a state's (nodes, nodes) costs."""
        if state < self.count:
            return self.costs[state]
        return np.ascontiguousarray(self.recipe.costs(self.instance, state))  # as kernels assume

    def own_demands(self, state: int) -> Floats | None:
        """Return a state's demands, or None where those of the run's instance hold."""
        return self.recipe.demands(self.instance, state)

    def optimum(self, instance: Instance) -> float | None:
        """Return the optimal cost of every state in a run on `instance`, where that is known."""
        known = self.recipe.keeps_optimum and instance.capacity == self.instance.capacity
        return self.instance.optimum if known else None

    @property
    def demands(self) -> Floats:
        """The first `count` states' demands, which may all be the instance's."""
        own = map(self.own_demands, range(self.count))
        rows = [self.instance.demands if demands is None else demands for demands in own]
        return checks.frozen(np.array(rows))

    @property
    def magnitude(self) -> float:
        return self.recipe.magnitude

    def describe(self) -> dict[str, Any]:
        return {"kind": self.recipe.kind, **vars(self.recipe), "of": self.instance.fingerprint}

    def customers(self, instance: Instance, state: int) -> Instance:
        return self.recipe.customers(instance, state)

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the states, which a worker draws faster than it would receive them."""
        return {key: value for key, value in vars(self).items() if key != "costs"}
