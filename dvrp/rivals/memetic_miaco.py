"""MIACO with local search: a baseline of our own."""

from dvrp.experiment.environment import Environment
from dvrp.problem.plan import Plan
from dvrp.rivals.modular_miaco import ModularMIACO


class MemeticMIACO(ModularMIACO):
    """MIACO, with each iteration's best ant improved by `Environment.improve`.

    The improved plan is scored, deposits and is remembered in the ant's place. The search uses no
    evaluations, so compare it with others under `seconds`. Its settings are `ModularMIACO`'s.
    """

    def improve(self, environment: Environment, ants: list[Plan]) -> list[Plan]:
        """Replace the best ant by its local optimum.

        Parameters
        ----------
        ants
            This iteration's best K_s plans, cheapest first.

        Returns
        -------
        list of Plan
            The plans that take their place.
        """
        return [environment.improve(ants[0]), *ants[1:]]
