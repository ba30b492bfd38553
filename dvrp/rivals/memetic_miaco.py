"""MIACO with local search: a baseline of our own."""

from dvrp.problem.plan import Plan
from dvrp.rivals.modular_miaco import ModularMIACO
from dvrp.simulation.protocol.environment import Environment


class MemeticMIACO(ModularMIACO):
    """MIACO, with each iteration's best ant improved by `Environment.improve`.

    The improved plan is scored, deposits and is remembered in the ant's place. The search uses no
    evaluations, so compare it with others under `seconds`. It has `ModularMIACO`'s settings.
    """

    def improve(self, environment: Environment, ants: list[Plan]) -> list[Plan]:
        """Replace the best of the `ants` by its local optimum."""
        return [environment.improve(ants[0]), *ants[1:]]
