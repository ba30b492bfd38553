"""One iteration of ACS, one of Algorithm 1, and the score P* of Eq. (8)."""

import numpy as np

from .construction import walk_each
from .immigrants import inver_over, random_plan, swap_within_routes
from .jit import Array, Index, entry, inlined, kernel
from .memory import reevaluate, update_memory
from .numeric import below
from .pheromone import deposit, global_update, reweigh, withdraw
from .plans import Plans, cheapest, copy, cost_of, diversity, rank
from .roads import Roads
from .state import MEMORY, NEXT_UPDATE, RANDOM, UPDATES, Rules, State
from .swarm import walk_all

FIRST: Index = np.int64(0)  # a literal 0 would make numba compile each callee once more


@inlined
def _acs_iteration(state: State, rules: Rules, roads: Roads, new_costs: bool) -> None:
    """Section III."""
    ants, trails, elite, rho = state.ants, state.trails, state.elite, rules.evaporation
    _construct(state, rules, roads)
    best = cheapest(ants)
    if new_costs or rules.iteration_best or ants.costs[best] < elite.costs[0]:
        copy(ants, best, elite, FIRST)
    global_update(trails, roads, elite, FIRST, rho, rules.tau_0_cost, rules.both_ways)


@inlined
def _algorithm_1(state: State, rules: Rules, roads: Roads, t: int) -> None:
    """RIACO, MEACO and MIACO. The numbers are the paper's lines."""
    ants, memory, trails, clock = state.ants, state.memory, state.trails, state.clock
    if t == 0:  # 4-5
        for slot in range(len(memory.costs)):
            random_plan(memory, slot, state.fleet, state.order, state.rng)
        reevaluate(memory, roads.costs)
        clock[NEXT_UPDATE] = 5 + below(state.rng, 6)

    _construct(state, rules, roads)  # 7-11
    rank(ants, state.short)  # 12
    changed = reevaluate(memory, roads.costs)  # 13
    if len(memory.costs) and (changed or t == clock[NEXT_UPDATE]):  # 14-17
        if changed:  # Algorithm 2, lines 4-7
            reevaluate(state.elite, roads.costs)
            update_memory(memory, clock[UPDATES], state.elite, FIRST, state.links)
        else:  # Algorithm 2, lines 1-3
            update_memory(memory, clock[UPDATES], ants, state.short[0], state.links)
        clock[UPDATES] += 1
        clock[NEXT_UPDATE] = t + 5 + below(state.rng, 6)

    withdraw(trails, roads)  # Eq. (6)
    replaced = len(state.immigrants.costs) if t > 0 else 0
    for slot in range(replaced):  # 21-25
        _breed(state, rules, slot)
        deposit(trails, roads, state.immigrants, slot, rules.amount, rules.both_ways)
    if t > 0 and (rules.memory_always or (rules.memory_on_change and changed)):  # 26-28
        for slot in range(len(memory.costs)):
            deposit(trails, roads, memory, slot, rules.amount, rules.both_ways)
    for place in range(len(state.short) - replaced):  # 19 and 29
        deposit(trails, roads, ants, state.short[place], rules.amount, rules.both_ways)
    copy(ants, state.short[0], state.elite, FIRST)


@kernel
def _construct(state: State, rules: Rules, roads: Roads) -> None:
    if rules.is_acs or rules.candidates:
        walk_each(state.ants, state.fleet, roads, state.trails, state.swarm.wheel,
                  state.swarm.waiting[0], state.rng, rules.exploitation, rules.evaporation,
                  rules.candidates, rules.both_ways)  # fmt: skip
    else:
        walk_all(state.ants, state.fleet, roads.costs, state.trails.weights, state.swarm, state.rng)


@inlined
def _breed(state: State, rules: Rules, slot: int) -> None:
    immigrants, fleet, order, rng = state.immigrants, state.fleet, state.order, state.rng
    parents = state.memory if rules.immigrants == MEMORY else state.elite
    if rules.immigrants == RANDOM:
        random_plan(immigrants, slot, fleet, order, rng)
    elif rules.swap:
        swap_within_routes(parents, cheapest(parents), immigrants, slot, rng)
    else:
        inver_over(parents, cheapest(parents), state.ants, immigrants, slot, fleet, order, rng)


@kernel
def _score(plans: Plans, best: Plans, true_costs: Array, recost: bool) -> None:
    for slot in range(len(plans.costs)):
        cost = cost_of(plans, slot, true_costs) if recost else plans.costs[slot]
        if cost < best.costs[0]:
            copy(plans, slot, best, FIRST)
            best.costs[0] = cost


@entry
def advance(
    state: State, rules: Rules, roads: Roads, true_costs: Array, noisy: bool, new_costs: bool,
    start: int, stop: int, best_costs: Array, diversities: Array,
) -> None:  # fmt: skip
    """Iterations `start` to `stop` on one matrix. Diversity is measured if it has room."""
    if new_costs:
        if rules.restarts:
            withdraw(state.trails, roads)
        reweigh(state.trails, roads)
    for t in range(start, stop):
        if rules.is_acs:
            _acs_iteration(state, rules, roads, new_costs and t == start)
        else:
            _algorithm_1(state, rules, roads, t)
        _score(state.ants, state.best, true_costs, noisy)
        if rules.score_all:
            _score(state.memory, state.best, true_costs, noisy)
            if t > 0:  # immigrants exist from then on, and nothing else needs their cost
                _score(state.immigrants, state.best, true_costs, t > 0)
        best_costs[t] = state.best.costs[0]
        if len(diversities):
            diversities[t] = diversity(state.ants, state.links)
