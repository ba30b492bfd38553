"""Stops that lie close together, tied into bundles that a coarser search takes for one each."""

import math
from itertools import chain, pairwise
from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array
from dvrp.local_search.linked_routes import Network
from dvrp.problem.plan import Routes
from dvrp.problem.plan_arrays import Cargo
from dvrp_fleet.search.survey import Survey

SIZE = 5  # stops in a bundle, at most; a larger crowd becomes a bundle of bundles
WORTHWHILE = 0.65  # bundles for each stop, at most


def cut_to_fit(stops: list[int], network: Network) -> Routes:
    """Cut a stretch wherever one vehicle could not serve it by itself."""
    costs = network.costs
    parts: Routes = []
    load = time = math.inf
    for stop in stops:
        demand, service = network.cargo.demands[stop], network.service[stop]
        load += demand
        time += costs[parts[-1][-1], stop] + service if parts else 0.0
        if load > network.cargo.capacity or 0 < network.shift < time + costs[stop, 0]:
            parts.append([])
            load = demand
            time = costs[0, stop] + service
        parts[-1].append(stop)
    return parts


class Bundles(NamedTuple):
    """A coarser problem, whose stops are bundles of the finer one's."""

    members: Routes  # each bundle's stops in driving order; the first bundle is the depot

    @classmethod
    def of(cls, survey: Survey, network: Network) -> Self | None:
        """Tie up the stops of each place, a few at a time. None if that would gain too little."""
        most = WORTHWHILE * len(survey.tour)
        sizes = np.bincount(survey.places)
        if np.ceil(sizes / SIZE).sum() > most:
            return None
        members = [[0]]
        for place in np.split(survey.tour, np.cumsum(sizes)[:-1]):
            for load in cut_to_fit(place.tolist(), network):
                count = math.ceil(len(load) / SIZE)
                cuts = [len(load) * k // count for k in range(count + 1)]
                members += [load[start:stop] for start, stop in pairwise(cuts)]
        return cls(members) if len(members) - 1 <= most else None

    def costs(self, network: Network) -> Array:
        """From each bundle's last stop to each other's first."""
        lasts, firsts = ([stops[end] for stops in self.members] for end in (-1, 0))
        return network.costs[np.ix_(lasts, firsts)]

    def cargo(self, network: Network) -> Cargo:
        return network.cargo._replace(demands=self._sums(network.cargo.demands))

    def service(self, network: Network) -> Array:
        """The time from reaching each bundle's first stop to leaving its last."""
        times = network.service.copy()
        for stops in self.members:
            times[stops[1:]] += network.costs[stops[:-1], stops[1:]]
        return self._sums(times)

    def untied(self, routes: Routes) -> Routes:
        return [[stop for bundle in route for stop in self.members[bundle]] for route in routes]

    def tied(self, routes: Routes) -> Routes:
        """Put each bundle where its first stop is."""
        bundle_of = {stops[0]: bundle for bundle, stops in enumerate(self.members)}
        coarse = ([bundle_of[stop] for stop in route if stop in bundle_of] for route in routes)
        return [route for route in coarse if route]

    def _sums(self, values: Array) -> Array:
        """Add up a value of each stop over each bundle."""
        owners = np.repeat(np.arange(len(self.members)), list(map(len, self.members)))
        return np.bincount(owners, values[list(chain.from_iterable(self.members))])
