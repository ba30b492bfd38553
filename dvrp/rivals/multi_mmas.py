"""Multi-colony MMAS (Mavrovouniotis, Yang and Yao, IEEE CIDUE 2014), with like colonies."""

from dataclasses import dataclass

from dvrp._base.checks import whole
from dvrp.rivals.mmas import MMAS
from dvrp.simulation.protocol.environment import Environment


@dataclass(kw_only=True)
class MultiMMAS(MMAS):
    """Multi-colony `MMAS`: several `colonies` share the ants, and pass on each new best plan."""

    colonies: int = 2

    def __post_init__(self) -> None:
        super().__post_init__()
        self.colonies = whole("colonies", self.colonies, 1, self.ants)

    def start(self, environment: Environment) -> None:
        """Give each colony its own trails."""
        super().start(environment)
        self.tables = [self.pheromone, *(self.pheromone.copy() for _ in range(1, self.colonies))]

    def step(self, environment: Environment) -> None:
        """Step each colony, and let a new best plan deposit in all."""
        # These numbers of ants differ by at most one, and add up to all.
        winners = [
            self.best_ant(environment, pheromone, (self.ants + colony) // self.colonies)
            for colony, pheromone in enumerate(self.tables)
        ]
        champion = min(winners, key=lambda plan: plan.cost)
        improved = self.challenge(environment, champion)
        for pheromone, winner in zip(self.tables, winners, strict=True):
            self.update(pheromone, self.depositor(environment, winner), self.evaporation)
            if improved and winner is not champion:
                self.update(pheromone, champion, evaporation=0.0)
