"""What the rivals on the protocol share: building plans by the paper's Eq. (1)."""

from dataclasses import dataclass

from dvrp._base.checks import Floats
from dvrp._base.settings import Settings, number_setting, whole_setting
from dvrp.colony.parameters import MAX_ALPHA, MAX_BETA
from dvrp.experiment.environment import Environment
from dvrp.problem.plan import Plan


@dataclass(kw_only=True)
class Builder(Settings):
    """The plans built in each iteration, and the weights of pheromone and of eta = 1 / cost."""

    ants: int = whole_setting(50, low=1, high=Environment.budget)
    alpha: float = number_setting(1.0, low=0, high=MAX_ALPHA)
    beta: float = number_setting(5.0, low=0, high=MAX_BETA)

    def best_ant(self, environment: Environment, pheromone: Floats, ants: int) -> Plan:
        return environment.construct(pheromone, ants, alpha=self.alpha, beta=self.beta, keep=1)[0]
