"""What the rivals on the protocol share: building plans by the paper's Eq. (1)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from dvrp._base.checks import Floats
from dvrp._base.settings import Settings, choice_setting, number_setting, whole_setting
from dvrp.colony.parameters import MAX_ALPHA, MAX_BETA
from dvrp.experiment.environment import Environment
from dvrp.problem.plan import Plan


@dataclass(kw_only=True)
class Builder(Settings):
    """A colony that builds its plans by Eq. (1).

    Parameters
    ----------
    ants
        The plans built in each iteration.
    alpha, beta
        The weights of pheromone and of eta = 1 / cost.
    deposit
        Pheromone goes on the "directed" arcs of a plan, or on "both" directions.
    """

    ants: int = whole_setting(50, low=1, high=Environment.budget)
    alpha: float = number_setting(1.0, low=0, high=MAX_ALPHA)
    beta: float = number_setting(5.0, low=0, high=MAX_BETA)
    deposit: Literal["directed", "both"] = choice_setting("directed")

    def best_ant(self, environment: Environment, pheromone: Floats, ants: int) -> Plan:
        """Let ants walk by Eq. (1).

        Parameters
        ----------
        pheromone
            The (nodes, nodes) trails.
        ants
            How many.

        Returns
        -------
        Plan
            The cheapest.
        """
        return environment.construct(pheromone, ants, alpha=self.alpha, beta=self.beta, keep=1)[0]

    def marked_arcs(self, plan: Plan) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Find the arcs on which a plan deposits.

        Parameters
        ----------
        plan
            Any plan.

        Returns
        -------
        tuple of numpy.ndarray
            Their tails and their heads.
        """
        tails, heads = plan.arcs
        if self.deposit == "both":
            return np.concatenate([tails, heads]), np.concatenate([heads, tails])
        return tails, heads
