"""The global restart that Section I dismisses, from the paper's own parts."""

from dataclasses import dataclass

from dvrp.colony.parameters import ShortMemoryColony


@dataclass(frozen=True, kw_only=True)
class Restart(ShortMemoryColony):
    """As `MIACO` with no immigrants and no memory, but it resets its pheromone at each period.

    It is told of every period, even one with the same costs. Under noise, that is every iteration.
    """

    restarts = True
