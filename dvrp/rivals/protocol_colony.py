"""The base of the rivals that are written in Python: building plans by the paper's Eq. (1)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from dvrp._base.checks import Floats
from dvrp._base.settings import Settings, number_setting, whole_setting
from dvrp.colony.parameters import MAX_ALPHA, MAX_BETA
from dvrp.problem.plan import Plan
from dvrp.simulation.protocol.environment import Environment


@dataclass(kw_only=True)
class ProtocolColony(Settings):
    """A colony that builds its plans by Eq. (1), with these of the settings of `ACS`."""

    ants: int = whole_setting(50, low=1, high=Environment.budget)
    alpha: float = number_setting(1.0, low=0, high=MAX_ALPHA)
    beta: float = number_setting(5.0, low=0, high=MAX_BETA)
    deposit: Literal["directed", "both"] = "directed"

    def best_ant(self, environment: Environment, pheromone: Floats, ants: int) -> Plan:
        """Let a number of `ants` build plans on `pheromone` by Eq. (1), and return the best."""
        return environment.construct(pheromone, ants, alpha=self.alpha, beta=self.beta, keep=1)[0]

    def marked_arcs(self, plan: Plan) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Return the tails and the heads of the arcs on which a `plan` deposits."""
        tails, heads = plan.arcs
        if self.deposit == "both":
            return np.concatenate([tails, heads]), np.concatenate([heads, tails])
        return tails, heads
