"""The global restart that Section I dismisses, from the paper's own parts."""

from dataclasses import dataclass

from dvrp.colony.parameters import ShortMemoryColony


@dataclass(frozen=True, kw_only=True)
class Restart(ShortMemoryColony):
    """The framework with no immigrants and no memory, which wipes its trails at each new period.

    It is told of every period, even one whose costs are the same. Under noise, that is every
    iteration.
    """

    restarts = True
