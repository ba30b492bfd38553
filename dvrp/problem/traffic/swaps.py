"""Customers who change places, as in the first author's later MIACO code.

Only the numbering changes, so each state has the instance's own optimum.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import Recipe, magnitude_key, share_of


@dataclass(frozen=True)
class Swaps(Recipe):
    """The recipe of `Traffic.swapped`."""

    magnitude: float
    seed: int
    varying: bool = False  # whether each state draws its own m, up to `magnitude`

    kind = "swapped"
    keeps_optimum = True

    def places(self, nodes: int, state: int) -> NDArray[np.intp]:
        """Return, for each node, the node of the instance whose position and demand it has."""
        source = stream(self.seed, Purpose.SWAPS, nodes, magnitude_key(self.magnitude), state)
        scale = uniforms(source, 1)[0] if self.varying else 1.0
        number = share_of(self.magnitude * scale, nodes - 1)
        chosen = 1 + np.argsort(uniforms(source, nodes - 1), kind="stable")[:number]
        partners = chosen[np.argsort(uniforms(source, number), kind="stable")]
        places = np.arange(nodes)
        for one, other in zip(chosen, partners, strict=True):
            places[one], places[other] = places[other], places[one]
        return places

    def costs(self, instance: Instance, state: int) -> Floats:
        places = self.places(instance.nodes, state)
        return instance.distances[np.ix_(places, places)]

    def demands(self, instance: Instance, state: int) -> Floats:
        return instance.demands[self.places(instance.nodes, state)]

    def customers(self, instance: Instance, state: int) -> Instance:
        points = instance.coordinates
        places = self.places(instance.nodes, state)
        return Instance(
            self.costs(instance, state),
            instance.demands[places],
            instance.capacity,
            coordinates=None if points is None else points[places],
            name=instance.name,
            names=instance.names,
            vehicles=instance.vehicles,
            origin=instance.origin,
        )
