"""Simulated annealing over ruin and recreate, with broken limits allowed at a price."""

import math
from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, entry, inlined
from dvrp._base.numeric import below, power, uniform, unsigned
from dvrp.local_search.linked_routes import ROUTES, LinkedRoutes, Network, read, write
from dvrp.problem.plan_arrays import Plans, copy
from dvrp_fleet.search.moves import NEAR, Pieces, heaviest_first, recreate, ruin, transplant
from dvrp_fleet.search.rewiring import balance, cross_back, rewire
from dvrp_fleet.search.schedule import Round
from dvrp_fleet.search.trials import excess, sync

BEST: Index = np.int64(0)  # the slots of Search.plans
CURRENT: Index = np.int64(1)
REWIRED = 0.45  # the share of trials that start with a rewiring
IMMIGRANTS = 0.25  # and with a donor's string
BORROWED = 0.4  # the share of rewirings that bring in a donor's arc
TRANSPLANTED = 14  # customers of an immigrant's string, at most
WHOLE, WHOLE_IF_PACKING = 0.6, 0.1  # the share of removed strings that keep their short arcs
FIRST_PENALTY, _TOP_PENALTY = 30.0, 1e12
FEASIBLE, FEASIBLE_AT_LAST = 0.08, 0.5  # the share of feasible plans that the penalty aims at
PERIOD = 100  # trials between its adjustments


class Search(NamedTuple):
    """The state of the annealing. Each change is made on `trial`, and then kept or undone."""

    plans: Plans  # the best feasible plan, and the current one
    current: LinkedRoutes
    trial: LinkedRoutes
    pieces: Pieces
    delivered: Array  # for `cross_back` to work in
    penalty: Array  # for a whole vehicle's load too much, or a whole shift
    periods: Array  # how often it was adapted
    rng: Array

    @classmethod
    def new(cls, nodes: int, rng: Array) -> Self:
        linked = LinkedRoutes.new(nodes), LinkedRoutes.new(nodes)
        scratch = Pieces.new(nodes), np.zeros(2 * nodes)
        return cls(Plans.empty(2, nodes), *linked, *scratch, np.ones(1), np.zeros(1), rng)


@inlined
def _exponential(rng: Array) -> float:
    """Draw nearly -log(u), by square roots, which give the same bits everywhere."""
    return 8.0 * (1.0 - math.sqrt(math.sqrt(math.sqrt(uniform(rng)))))


@inlined
def _excess_of_arc(linked: LinkedRoutes, network: Network, stop: Index) -> float:
    return linked.out[stop] - network.costs[stop, network.nearest_out[stop, 0]]


@inlined
def _choose_seed(linked: LinkedRoutes, network: Network, rng: Array) -> np.uint64:
    """Draw a customer. Half of the time take the one of two whose arc has more to gain."""
    customers = len(network.costs) - 1
    seed = unsigned(1 + below(rng, customers))
    if uniform(rng) < 0.5 and customers > 1:
        other = unsigned(1 + below(rng, customers))
        if _excess_of_arc(linked, network, other) > _excess_of_arc(linked, network, seed):
            return other
    return seed


@inlined
def _choose_donor(donors: Plans, rng: Array) -> int:
    """Take the cheapest of six, since most remembered plans are of other traffic."""
    donor = below(rng, len(donors.costs))
    for _ in range(5):
        other = below(rng, len(donors.costs))
        if donors.costs[other] < donors.costs[donor]:
            donor = other
    return donor


@inlined
def _choose_arc(
    linked: LinkedRoutes, network: Network, donors: Plans, seed: Index, rng: Array
) -> tuple[np.uint64, np.uint64]:
    """Draw an arc between customers that a donor has and this plan lacks, or else a short one."""
    if len(donors.costs) and uniform(rng) < BORROWED:
        donor = _choose_donor(donors, rng)
        for _ in range(6):
            step = below(rng, donors.arcs[donor])
            here, there = donors.paths[donor, step], donors.paths[donor, step + 1]
            if here and there and linked.after[here] != there:
                return unsigned(here), unsigned(there)
    rank = below(rng, min(NEAR, network.nearest_out.shape[1]))
    return unsigned(seed), unsigned(network.nearest_out[seed, rank])


@inlined
def _disturb(search: Search, network: Network, donors: Plans, packs: bool) -> float:
    """Take the trial plan apart. An immigrant is a trial that takes a string from a donor."""
    trial, pieces, rng = search.trial, search.pieces, search.rng
    change = 0.0
    kind = uniform(rng)
    seed = _choose_seed(trial, network, rng)
    if packs and trial.loads[trial.route[seed]] > network.cargo.capacity and uniform(rng) < 0.7:
        return balance(trial, network, seed, search.penalty[0], rng)
    if kind < REWIRED and len(network.costs) > 2:
        here, there = _choose_arc(trial, network, donors, seed, rng)
        ends = here, unsigned(trial.before[there])
        change, seed = rewire(trial, network, here, there, rng)
        change += cross_back(trial, network, ends, search.penalty[0], search.delivered)
    elif kind > 1.0 - IMMIGRANTS and len(donors.costs):
        donor = _choose_donor(donors, rng)
        path = donors.paths[donor]
        start = 1 + below(rng, donors.arcs[donor] - 1)
        if path[start] == 0:
            start -= 1
        length = 1 + below(rng, TRANSPLANTED)
        change = transplant(trial, network, pieces, path[start : start + length], rng)
        seed = pieces.firsts[0] if uniform(rng) < 0.5 else pieces.lasts[0]
    change += ruin(trial, network, pieces, seed, WHOLE_IF_PACKING if packs else WHOLE, rng)
    if packs and uniform(rng) < 0.8:
        heaviest_first(pieces)
    return change


@inlined
def _added_excess(search: Search, network: Network) -> tuple[float, int]:
    """Return the trial's excess over the current plan's: its amount, and the routes with any."""
    trial = search.trial
    amount = 0.0
    routes = 0
    for change in range(trial.changes[ROUTES]):
        route = trial.changed[ROUTES, change]
        new, old = excess(trial, network, route), excess(search.current, network, route)
        amount = amount + new - old
        routes = routes + int(new > 0.0) - int(old > 0.0)
    return amount, routes


@inlined
def _adapt_penalty(search: Search, feasible: int, aim: float) -> None:
    """Adapt in ever smaller steps: a large plan answers slowly, and swings wreck it."""
    step = 1.0 + max(0.1 / (1.0 + search.periods[0] / 200), 0.002)
    search.periods[0] += 1
    penalty = search.penalty[0] * (step if feasible < aim * PERIOD else 1 / step)
    # At the top the search is frozen in a plan that breaks a limit, so let it loose again.
    search.penalty[0] = max(penalty, 1e-3) if penalty < _TOP_PENALTY else FIRST_PENALTY


@entry
def anneal(
    search: Search, network: Network, donors: Plans, iterations: int, round_: Round, progress: float
) -> None:
    """Go on from the current plan. Temperatures are in its mean arcs."""
    plans, current, trial, rng = search.plans, search.current, search.trial, search.rng
    cost = read(current, network, plans, CURRENT)
    broken = 0
    feasible = 0
    read(trial, network, plans, CURRENT)
    for route in range(current.used[0]):
        broken += excess(current, network, route) > 0.0
    slot = BEST if plans.costs[BEST] < np.inf else CURRENT
    mean_arc = min(float(plans.costs[slot] / plans.arcs[slot]), 20.0)  # despite closed roads
    temperature = mean_arc * round_.hot * power(round_.cold / round_.hot, progress)
    # Overloads let a hot plan move, but only a feasible one can be the result.
    aim = FEASIBLE + (FEASIBLE_AT_LAST - FEASIBLE) * progress * progress
    for iteration in range(iterations):
        penalty = float(search.penalty[0])
        allowed = temperature * _exponential(rng)
        change = _disturb(search, network, donors, round_.packs)
        room = allowed - change - penalty * _added_excess(search, network)[0]
        change += recreate(trial, network, search.pieces, penalty, room, rng)
        more = 0.0
        newly_broken = 0
        if change < np.inf:
            more, newly_broken = _added_excess(search, network)
            if broken + newly_broken == 0 and cost + change < plans.costs[BEST] - 1e-9:
                fits = write(trial, network, plans, CURRENT)
                if fits and plans.costs[CURRENT] < plans.costs[BEST]:
                    copy(plans, CURRENT, plans, BEST)
        if change + penalty * more < allowed:
            cost, broken = cost + change, broken + newly_broken
            sync(current, trial, trial)
        else:
            sync(trial, current, trial)
        feasible += broken == 0
        if iteration % PERIOD == PERIOD - 1:
            _adapt_penalty(search, feasible, aim)
            feasible = 0
    write(current, network, plans, CURRENT)
