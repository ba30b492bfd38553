"""Elitism-based immigrants (Mavrovouniotis and Yang, PPSN 2010), from the paper's own parts."""

from dataclasses import dataclass

from dvrp._base.settings import number_setting
from dvrp.colony.parameters import Mutation, ShortMemoryColony
from dvrp.colony.rules import Rules, Source


@dataclass(frozen=True, kw_only=True)
class EIACO(ShortMemoryColony):
    """Elitism-based immigrants ACO: as `MIACO` with no memory. The last best ant is the parent."""

    replacement_rate: float = number_setting(0.4, "r", low=0, high=1)
    mutation: Mutation = "inver_over"

    def _rules(self) -> Rules:
        framework = super()._rules()
        return framework._replace(
            immigrants=Source.ELITE,
            replacement_rate=self.replacement_rate,
            swaps=self.mutation == "swap",
        )
