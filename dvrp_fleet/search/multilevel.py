"""The search on one set of stops. Where they crowd, it first searches on bundles of them."""

from collections.abc import Iterator
from time import perf_counter

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.jit import Array
from dvrp.problem.plan import Plan, Routes
from dvrp.problem.plan_arrays import Cargo, Plans, copy
from dvrp_fleet.search.annealing import BEST, CURRENT, FIRST_PENALTY, PERIOD, Search, anneal
from dvrp_fleet.search.bundles import Bundles, cut_to_fit
from dvrp_fleet.search.first_plans import repair, savings_plan
from dvrp_fleet.search.memory import with_a_free_slot
from dvrp_fleet.search.network import empty_network, with_costs
from dvrp_fleet.search.rewiring import is_full
from dvrp_fleet.search.schedule import PER_SECOND, Round, rounds
from dvrp_fleet.search.survey import Survey

_PEERS = 8  # the latest rounds' plans, which are donors of immigrants too
_COARSE_SHARE = 0.67  # of a budget, for the search on bundles
_NO_PLANS = Plans.empty(0, 2)


class MultilevelSearch:
    """Call `begin`, perhaps `recall`, and then go through one of the searches."""

    def __init__(self, cargo: Cargo, vehicles: int | None, rng: Array, immigrants: bool) -> None:
        self._nodes = len(cargo.demands)
        self._immigrants = immigrants
        self._search = Search.new(self._nodes, rng)
        self._coarser: tuple[Bundles, MultilevelSearch] | None = None
        self.network = empty_network(cargo, vehicles)
        self.plans = self._search.plans  # BEST is the result, and costs infinity if infeasible

    def begin(self, costs: Floats, max_duration: float | None, service: Floats) -> None:
        """Take over the costs, and make a first plan by savings."""
        survey = Survey.of(costs)
        self.network = network = with_costs(self.network, costs, survey, max_duration, service)
        self._search.penalty[0] = FIRST_PENALTY
        self._search.periods[0] = 0
        self._remembered = Plans.empty(0, self._nodes)
        self.plans.costs[BEST] = np.inf
        savings_plan(network, self._search.trial, self.plans, CURRENT)
        self._keep_if_best()
        self._coarser = None
        if bundles := Bundles.of(survey, network):
            rng = self._search.rng
            coarse = MultilevelSearch(
                bundles.cargo(network), network.vehicles, rng, self._immigrants
            )
            coarse.begin(bundles.costs(network), network.shift, bundles.service(network))
            self._coarser = bundles, coarse
            self._take_from_coarser()
        if self.plans.costs[BEST] == np.inf:  # savings leave many routes a little short of full
            routes = cut_to_fit(survey.tour.tolist(), network)
            if len(routes) <= network.vehicles:
                self.offer(routes)

    def recall(self, remembered: Plans) -> None:
        """Take the best of these plans if it is better, and all of them as donors."""
        self._remembered = remembered
        if remembered.costs.min(initial=np.inf) < self.plans.costs[BEST]:
            copy(remembered, int(remembered.costs.argmin()), self.plans, BEST)
            self._pass_to_coarser()

    def offer(self, routes: Routes) -> None:
        """Take a plan as the current one, repaired, and as the best if it is."""
        self.plans.put(CURRENT, Plan(routes, np.inf))
        self._keep_if_best()

    def search_for(self, iterations: int) -> Iterator[int]:
        """Make so many trials, and yield the number in each slice."""
        if self._coarser and (share := int(_COARSE_SHARE * iterations)):
            yield from self._coarser[1].search_for(share)
            self._take_from_coarser()
            iterations -= share
        done = 0
        for round_ in self._rounds(iterations):
            first = done
            done = round(round_.end * iterations)
            step = PERIOD * min(max(1, (done - first) // (15 * PERIOD)), 10)
            for at in range(first, done, step):
                yield self._anneal(min(step, done - at), round_, (at - first) / (done - first))

    def search_until(self, deadline: float, seconds: float) -> Iterator[int]:
        """Make trials until the `perf_counter` deadline, and yield the number in each slice."""
        if self._coarser:
            left = (1 - _COARSE_SHARE) * max(0.0, deadline - perf_counter())
            yield from self._coarser[1].search_until(deadline - left, _COARSE_SHARE * seconds)
            self._take_from_coarser()
            seconds *= 1 - _COARSE_SHARE
        start = now = perf_counter()
        # About a hundredth of the time. Each slice begins by reading the whole plan.
        step = PERIOD * min(max(1, round(100 * seconds * min(1, 1000 / self._nodes))), 5)
        for round_ in self._rounds(seconds * PER_SECOND):
            first = now
            end = start + round_.end * (deadline - start)
            while now < end:
                yield self._anneal(step, round_, (now - first) / (end - first))
                now = perf_counter()
            if now >= deadline:
                return

    def repair(self, plans: Plans, slot: int) -> bool:
        search = self._search
        return repair(search.trial, self.network, search.pieces, plans, slot, search.rng)

    def _keep_if_best(self) -> None:
        """Repair the current plan, and make it the best if it is feasible and cheaper."""
        plans = self.plans
        if self.repair(plans, CURRENT) and plans.costs[CURRENT] < plans.costs[BEST]:
            copy(plans, CURRENT, plans, BEST)

    def _take_from_coarser(self) -> None:
        """Untie the bundles of the coarser search's plan, and go on from that."""
        if self._coarser:
            bundles, coarse = self._coarser
            slot = BEST if coarse.plans.costs[BEST] < np.inf else CURRENT
            self.offer(bundles.untied(coarse.plans.plan(slot).routes))

    def _pass_to_coarser(self) -> None:
        """Offer the best plan, tied into bundles, to each coarser search."""
        routes = self.plans.plan(BEST).routes
        coarser = self._coarser
        while coarser:
            bundles, coarse = coarser
            routes = bundles.tied(routes)
            coarse.offer(routes)
            coarser = coarse._coarser  # noqa: SLF001 (another of this class)

    def _anneal(self, iterations: int, round_: Round, progress: float) -> int:
        anneal(self._search, self.network, self._donors, iterations, round_, progress)
        return iterations

    def _rounds(self, iterations: float) -> Iterator[Round]:
        """Yield each round for this budget. It starts from the best plan, and ends as a donor."""
        plans = self.plans
        remembered = len(self._remembered.costs)
        self._donors = self._remembered if self._immigrants else _NO_PLANS
        schedule = rounds(
            iterations,
            self._nodes - 1,
            has_crowds=self._coarser is not None,
            is_full=is_full(self.network),
        )
        for number, round_ in enumerate(schedule):
            if plans.costs[BEST] < np.inf:  # or else go on with the plan that breaks a limit
                copy(plans, BEST, plans, CURRENT)
            yield round_
            if self._immigrants:
                if number < _PEERS:
                    self._donors = with_a_free_slot(self._donors, self._nodes)
                copy(plans, CURRENT, self._donors, remembered + number % _PEERS)
