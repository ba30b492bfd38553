"""The paper's traffic factors: c_ij = d_ij t_ij, where t_ij is 1 + R on a jammed arc."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import Recipe

DAY = ("low", "normal", "high", "normal")
# x in R = F_L + (F_U - F_L) x, from two uniform draws.
LEVELS: dict[str, Any] = {"low": np.minimum, "normal": lambda x, _: x, "high": np.maximum}


@dataclass(frozen=True)
class Jams(Recipe):
    magnitude: float
    seed: int
    bounds: tuple[float, float]
    levels: tuple[str, ...]
    symmetric: bool
    one_factor: bool

    kind = "traffic"

    def costs(self, instance: Instance, state: int) -> Floats:
        nodes = instance.nodes
        lower, upper = self.bounds
        source = stream(self.seed, Purpose.TRAFFIC, nodes, round(self.magnitude * 1e9), state)
        level = LEVELS[self.levels[state % len(self.levels)]]
        factors = np.empty((nodes, nodes))
        shared = None
        for rows in np.array_split(factors, 1 + nodes // 256):  # keeps the temporaries small
            jam, x, y = np.moveaxis(uniforms(source, *rows.shape, 3), -1, 0)
            if self.one_factor:  # the draws of the arc (0, 0), which nobody drives
                shared = shared or (x[0, 0], y[0, 0])
                x, y = shared
            rows[:] = np.where(jam < self.magnitude, 1 + lower + (upper - lower) * level(x, y), 1)
        if self.symmetric:
            factors = np.triu(factors) + np.triu(factors, 1).T
        return instance.distances * factors
