"""Population-based ACO (Guntsch and Middendorf, EvoWorkshops 2002), with its update by age."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.settings import number_setting, whole_setting
from dvrp.problem.plan import Plan
from dvrp.rivals.protocol_colony import ProtocolColony
from dvrp.simulation.protocol.environment import Environment


@dataclass(kw_only=True)
class PACO(ProtocolColony):
    """Population-based ACO: the pheromone comes from the last few iterations' best plans.

    A plan deposits when it joins that population, and takes its deposit back when it leaves. So a
    change is forgotten within `population_size` iterations, and no old plan is re-evaluated.

    Args:
        ants, alpha, beta, deposit: As in `ACS`.
        population_size: K, the plans that hold a deposit.
        max_trail: tau_max, on an arc that all of them use. An unused arc has 1 / customers.
    """

    population_size: int = whole_setting(3, "K", low=1, high=1000)
    max_trail: float = number_setting(1.0, "tau_max", low=1, high=1e6)

    def start(self, environment: Environment) -> None:
        """Start with an empty population."""
        self.population: deque[Plan] = deque()
        self.users = np.zeros(environment.costs.shape)  # how many of its plans have each arc

    def step(self, environment: Environment) -> None:
        """Let the best ant join the population, and the oldest plan leave it."""
        winner = self.best_ant(environment, self.pheromone, self.ants)
        self.population.append(winner)
        self.users[self.marked_arcs(winner)] += 1
        if len(self.population) > self.population_size:
            self.users[self.marked_arcs(self.population.popleft())] -= 1

    @property
    def pheromone(self) -> Floats:
        """The trails, from the counts, since adding and subtracting would pile up errors."""
        first = 1 / (len(self.users) - 1)
        return first + (self.max_trail - first) / self.population_size * self.users
