"""Customers who leave, and new ones who come in their stead.

A share m of the node numbers is for passing customers, and each state has its own. The others are
regulars. So exactly that share leaves at every change, in whatever order the states come.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.distances import DistanceRule
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import Recipe, magnitude_key, share_of

NEIGHBOURS = 8  # of a customer, among which two are picked to place a newcomer


class StateCustomers(NamedTuple):
    """The customers of one state."""

    passing: NDArray[np.intp]  # the nodes whose customers are new in each state
    points: Floats  # of all nodes, as are the demands
    demands: Floats


@dataclass(frozen=True)
class Newcomers(Recipe):
    """The recipe of `Traffic.replaced`."""

    magnitude: float
    seed: int
    rule: DistanceRule

    kind = "replaced"

    def _draw(self, instance: Instance, state: int) -> StateCustomers:
        """Draw new customers in the instance's pattern, so that a state is about as hard.

        Each lives between a random customer and two of its neighbours, and has another's demand.
        """
        assert instance.coordinates is not None
        customers = instance.nodes - 1
        key = (instance.nodes, magnitude_key(self.magnitude))
        # No state is in this key, so the same nodes are the passing ones in all states.
        order = uniforms(stream(self.seed, Purpose.NEWCOMERS, *key), customers)
        passing = 1 + np.argsort(order, kind="stable")[: share_of(self.magnitude, customers)]

        source = stream(self.seed, Purpose.NEWCOMERS, *key, state)
        # A newcomer lives near its host, and has its model's demand.
        hosts, models = 1 + (uniforms(source, 2, len(passing)) * customers).astype(np.intp)
        by_distance = 1 + np.argsort(instance.distances[hosts, 1:], kind="stable")
        near = by_distance[:, : 1 + NEIGHBOURS]  # the first is the host itself
        picks = (uniforms(source, len(passing), 2) * (near.shape[1] - 1)).astype(np.intp)
        first, second = np.take_along_axis(near, np.minimum(1 + picks, customers - 1), 1).T
        low, high = np.sort(uniforms(source, 2, len(passing), 1), axis=0)  # uniform in a triangle

        old = instance.coordinates
        points, demands = old.copy(), instance.demands.copy()
        points[passing] = low * old[hosts] + (high - low) * old[first] + (1 - high) * old[second]
        demands[passing] = instance.demands[models]
        return StateCustomers(passing, points, demands)

    def costs(self, instance: Instance, state: int) -> Floats:
        """Keep the distances between regulars, and compute those to and from the newcomers."""
        drawn = self._draw(instance, state)
        costs = instance.distances.copy()
        new = self.rule.apply(drawn.points)[drawn.passing]
        costs[drawn.passing], costs[:, drawn.passing] = new, new.T
        return costs

    def demands(self, instance: Instance, state: int) -> Floats:
        return self._draw(instance, state).demands

    def customers(self, instance: Instance, state: int) -> Instance:
        drawn = self._draw(instance, state)
        names = list(instance.names or ())
        if names:
            for node in drawn.passing:
                names[node] = f"new, in place of {names[node]}"
        return Instance(
            self.costs(instance, state),
            drawn.demands,
            instance.capacity,
            coordinates=drawn.points,
            name=instance.name,
            names=names or None,
            vehicles=instance.vehicles,
            origin=instance.origin,
        )
