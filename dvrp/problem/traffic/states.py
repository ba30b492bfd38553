"""Where the states of the traffic come from: given as matrices, or drawn by a recipe."""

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
    """A user's matrices. Those that dvrp exported also know their m, instance and optimum.

    Those from a table know the `stops` that their rows and columns were matched to.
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
        self.count, self.nodes = shape = stack.shape[:2]
        self.demands = None if demands is None else checks.floats("demands", demands, by_state=True)
        if self.demands is not None:
            if self.demands.shape != shape:
                raise ValueError(f"demands must have shape {shape}, not {self.demands.shape}")
            check_state_demands(self.demands, checks.MAX_COST)
        self.fingerprint = digest(stack, self.demands)

    def matrix(self, state: int) -> Floats:
        return self.costs[state]

    def own_demands(self, state: int) -> Floats | None:
        """Return a state's demands, or None where those of the run's instance hold."""
        return None if self.demands is None else self.demands[state]

    def optimum(self, instance: Instance) -> float | None:
        return self._optimum if self._optimum == instance.optimum else None

    @cached_property
    def magnitude(self) -> float:
        """m, which for a user's states is the share of arcs whose cost differs in the next."""
        if self._magnitude is not None:
            return self._magnitude
        arcs = ~np.eye(self.nodes, dtype=bool)
        return round(float((self.costs != np.roll(self.costs, 1, axis=0))[:, arcs].mean()), 2)

    def customers(self, instance: Instance, state: int) -> Instance:
        """Return the instance with a state's demands, for showing its plans."""
        return instance if self.demands is None else replace(instance, demands=self.demands[state])

    def describe(self) -> dict[str, Any]:
        return {"kind": "given", "sha256": self.fingerprint}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(checks.refrozen(state))


def check_state_demands(demands: Floats, capacity: float) -> None:
    for state, row in enumerate(demands):
        for node in (0, int(row.argmin()), int(row.argmax())):  # these find a NaN too
            if fault := demand_fault(row[node], capacity, depot=node == 0):
                raise ValueError(f"demands of state {state}, node {node}: {fault}")


class Recipe(ABC):
    """A kind of change. Its repr must hold all that its draws depend on."""

    kind: ClassVar[str]  # its name in saved comparisons
    keeps_optimum: ClassVar[bool] = False
    magnitude: float

    @abstractmethod
    def costs(self, instance: Instance, state: int) -> Floats: ...

    def demands(self, instance: Instance, state: int) -> Floats | None:
        """Return a state's demands, none above the instance's largest, or None if they stay."""
        return None

    def customers(self, instance: Instance, state: int) -> Instance:
        """Return the instance with that state's customers, for showing its plans."""
        return instance


def share_of(magnitude: float, customers: int) -> int:
    """Return floor(m n), also where m n is a hair below a whole number."""
    return int(round(magnitude * customers, 9))


class DrawnStates:
    """The first `count` states are kept once drawn; later ones never return."""

    def __init__(self, instance: Instance, recipe: Recipe, count: int) -> None:
        self.instance = self.stops = instance
        self.recipe = recipe
        self.count = count
        self.nodes = instance.nodes
        self.fingerprint = digest(instance.fingerprint, instance.coordinates, recipe, count)

    @cached_property
    def costs(self) -> Floats:
        stack = np.empty((self.count, self.nodes, self.nodes))
        for state in range(self.count):
            stack[state] = self.recipe.costs(self.instance, state)
        return checks.frozen(stack)

    def matrix(self, state: int) -> Floats:
        if state < self.count:
            return self.costs[state]
        return np.ascontiguousarray(self.recipe.costs(self.instance, state))  # as kernels assume

    def own_demands(self, state: int) -> Floats | None:
        return self.recipe.demands(self.instance, state)

    def optimum(self, instance: Instance) -> float | None:
        """Return the optimal cost of every state in a run on `instance`, where that is known."""
        known = self.recipe.keeps_optimum and instance.capacity == self.instance.capacity
        return self.instance.optimum if known else None

    @property
    def demands(self) -> Floats:
        rows = map(self.own_demands, range(self.count))
        return checks.frozen(np.array([self.instance.demands if d is None else d for d in rows]))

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
