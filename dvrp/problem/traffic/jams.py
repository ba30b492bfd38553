"""The paper's traffic factors: c_ij = d_ij t_ij, where t_ij is 1 + R on a jammed arc."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import Recipe, magnitude_key

DAY = ("low", "normal", "high", "normal")  # the level of each of the paper's four states
# Each level makes x in R = F_L + (F_U - F_L) x from two uniform draws.
LEVELS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "low": np.minimum,
    "normal": lambda x, _: x,
    "high": np.maximum,
}
_ROWS_AT_ONCE = 256  # keeps the temporary arrays small


@dataclass(frozen=True)
class Jams(Recipe):
    """The recipe of `Traffic.cyclic`, which describes the fields."""

    magnitude: float
    seed: int
    bounds: tuple[float, float]
    levels: tuple[str, ...]
    symmetric: bool
    one_factor: bool

    kind = "traffic"

    def costs(self, instance: Instance, state: int) -> Floats:
        """Jam each arc with probability m, by a random factor that suits the state's level."""
        nodes = instance.nodes
        lower, upper = self.bounds
        source = stream(self.seed, Purpose.TRAFFIC, nodes, magnitude_key(self.magnitude), state)
        level = LEVELS[self.levels[state % len(self.levels)]]
        factors = np.empty((nodes, nodes))
        shared = None
        for rows in np.array_split(factors, 1 + nodes // _ROWS_AT_ONCE):
            luck, x, y = np.moveaxis(uniforms(source, *rows.shape, 3), -1, 0)  # three for each arc
            if self.one_factor:  # the draws of the arc (0, 0), which nobody drives
                shared = shared or (x[0, 0], y[0, 0])
                x, y = shared
            jammed = 1 + lower + (upper - lower) * level(x, y)
            rows[:] = np.where(luck < self.magnitude, jammed, 1)
        if self.symmetric:
            factors = np.triu(factors) + np.triu(factors, 1).T
        return instance.distances * factors
