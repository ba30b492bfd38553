"""The ant colony system (Section III), the paper's baseline. It adapts by evaporation alone."""

from dvrp._base.jit import merged
from dvrp.colony.construction import construct
from dvrp.colony.memory import reevaluate
from dvrp.colony.pheromone import global_update
from dvrp.colony.state import Colony
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import FIRST, cheapest, copy


@merged
def iterate(colony: Colony, world: World, changed: bool) -> None:
    """Make one iteration: all ants build plans, and the best plan since the change is reinforced.

    That plan, T_best, is `colony.elite`. ACS has no memory to notice a change by, so `changed`
    tells it that a new period begins. The `rules` allow two other readings of which plan is the
    best.
    """
    ants, elite = colony.ants, colony.elite
    construct(colony, world)  # Eqs. (1), (2) and (4)
    best = cheapest(ants)
    has_elite = elite.arcs[0] > 0
    if changed and colony.rules.keeps_best and has_elite:
        reevaluate(elite, world.costs, world.cargo)
        changed = False  # the elite stays, with its new cost
    if changed or colony.rules.reinforces_iteration_best or ants.costs[best] < elite.costs[0]:
        copy(ants, best, elite, FIRST)
    global_update(colony.trails, world, elite, FIRST)  # Eq. (3)
