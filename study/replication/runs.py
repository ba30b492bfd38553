"""The runs on which the paper's claims are judged."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from dvrp import ACS, MEACO, MIACO, RIACO, compare
from dvrp.colony.parameters import BUDGET, PAPER, AntColony
from dvrp.experiment.comparison import CASE
from dvrp.experiment.statistics import SCORE, rank_sum
from study.replication.rules import Gains

Pairs = Sequence[tuple[str, str]]

SLOW = 100
MAIN = {algorithm.name: algorithm for algorithm in PAPER}
PLAIN = "no memory"  # and so no immigrants: RIACO with r = 0, and MEACO or MIACO with K_l = 0
# Settings that the paper speaks of for all cases, and those that Figs. 3 and 4 show for some.
VARIANTS = {
    "slow ACS": ACS(evaporation=0.1),
    "no immigrants": MIACO(replacement_rate=0),
    PLAIN: MIACO(ants=BUDGET, memory_size=0),
}
PLOTTED: dict[str, AntColony] = {
    f"{kind.__name__}, r = {rate:g}": kind(replacement_rate=rate)
    for kind in (RIACO, MIACO)
    for rate in (0.2, 0.6, 0.8, 1.0)
} | {
    f"{kind.__name__}, K_l = {size}": kind(ants=BUDGET - size, memory_size=size)
    for kind in (MEACO, MIACO)
    for size in (2, 6)
}


def run_all_settings(instances: Any, magnitudes: Sequence[float], **options: Any) -> pd.DataFrame:
    """Run every setting that a claim needs. The options are those of `compare`."""
    extremes = sorted({min(magnitudes), max(magnitudes)})
    everywhere = compare(instances, MAIN | VARIANTS, magnitudes=magnitudes, **options)
    plotted = compare(instances, PLOTTED, frequencies=[SLOW], magnitudes=extremes, **options)
    return pd.concat([everywhere.runs, plotted.runs], ignore_index=True)


@dataclass(frozen=True)
class PairTests:
    """A test is one pair of settings in one case in which both were run."""

    pairs: Pairs
    where: str = "frequency > 0"

    def _scores(self, runs: pd.DataFrame) -> list[tuple[pd.Series, pd.Series]]:
        found = []
        for _, case in runs.query(self.where).groupby(CASE, sort=False):
            scores = dict(iter(case.set_index("draw").groupby("algorithm")[SCORE]))
            found += [(scores[a], scores[b]) for a, b in self.pairs if {a, b} <= scores.keys()]
        return found

    def signs(self, runs: pd.DataFrame) -> list[str]:
        return [rank_sum(*pair)[0] for pair in self._scores(runs)]

    def gains(self, runs: pd.DataFrame) -> Gains:
        means = [[s.groupby("draw").mean() for s in pair] for pair in self._scores(runs)]
        return Gains(100 * np.array([np.log(second / first) for first, second in means]).T)

    def published(self, table2: pd.DataFrame) -> list[str]:
        """Return the paper's own signs; none if its Table II lacks the pair."""
        table = table2.query(self.where)
        signs = []
        for a, b in self.pairs:
            signs += list(table.verdict[(table["first"] == a) & (table.second == b)])
            turned = table.verdict[(table["first"] == b) & (table.second == a)]
            signs += list(turned.map({"+": "-", "-": "+", "~": "~"}))
        return signs
