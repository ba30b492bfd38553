"""Algorithm 1: MIACO and MEACO, and RIACO in the same framework (Section IV).

The loop over t (line 6) is in `dvrp/simulation/colony_loop.py`, which also keeps the score.
`state.py` gives the paper's symbol for each part of a `Colony`. The decorators only compile.
"""

from dvrp._base.jit import Array, inlined, merged
from dvrp.colony.alternatives import swap_within_routes
from dvrp.colony.construction import construct
from dvrp.colony.immigrants import Immigrants, inver_over, random_plan
from dvrp.colony.memory import reevaluate, set_timer, update_memory
from dvrp.colony.pheromone import deposit, weigh_deposits, withdraw
from dvrp.colony.rules import Rules, Source
from dvrp.colony.state import Colony
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import FIRST, Cargo, copy, rank


@merged
def iterate(colony: Colony, world: World, t: int) -> None:
    """Make pass `t` of the loop. The numbers are the paper's lines.

    The ants build plans on the pheromone of the last pass. That is then taken away, and laid anew
    by this pass's best ants, of which the worst give way to immigrants.
    """
    ants, short, memory, trails = colony.ants, colony.short, colony.memory, colony.trails
    remembered = len(memory.plans.costs)  # K_l
    if t == 0:
        fill_memory(colony, world)  # 4-5

    construct(colony, world)  # 7-11
    rank(ants, short)  # 12
    changed = reevaluate(memory.plans, world.costs, world.cargo)  # 13
    if remembered and (t == memory.due[0] or changed):  # 14, where due is t_M
        update_memory(memory, ants, colony.elite, world, changed)  # 15
        set_timer(memory, t, colony.rng)  # 16

    withdraw(trails, world)  # Eq. (6)
    replaced = len(colony.immigrants.plans.costs) if t > 0 else 0  # 18
    for slot in range(replaced):  # 21-25; breed finds line 22's best in the memory
        breed(colony.immigrants, slot, colony.rules, world.cargo, colony.rng)
        deposit(trails, colony.immigrants.plans, slot)
    if t > 0 and _memory_deposits(colony.rules, changed):  # 26-28
        for slot in range(remembered):
            deposit(trails, memory.plans, slot)
    for place in range(len(short) - replaced):  # 19 and 29
        deposit(trails, ants, short[place])
    weigh_deposits(trails, world)
    copy(ants, short[0], colony.elite, FIRST)


@inlined
def fill_memory(colony: Colony, world: World) -> None:
    """Fill the memory with random plans, evaluate them, and start its timer."""
    for slot in range(len(colony.memory.plans.costs)):
        random_plan(colony.memory.plans, slot, world.cargo, colony.immigrants.order, colony.rng)
    reevaluate(colony.memory.plans, world.costs, world.cargo)
    set_timer(colony.memory, 0, colony.rng)


@inlined
def breed(immigrants: Immigrants, slot: int, rules: Rules, cargo: Cargo, rng: Array) -> None:
    """Generate one immigrant in this slot of `immigrants.plans`, in the way that `rules` name."""
    if rules.immigrants == Source.RANDOM:
        random_plan(immigrants.plans, slot, cargo, immigrants.order, rng)
    elif rules.swaps:
        swap_within_routes(immigrants, slot, rng)
    else:
        inver_over(immigrants, slot, cargo, rng)


@inlined
def _memory_deposits(rules: Rules, changed: bool) -> bool:
    """Tell whether the memory deposits now. MEACO's does at a change, as Section IV-B says."""
    return rules.memory_deposits_always or (changed and rules.memory_deposits_on_change)
