"""The tests of a claim: pairs of the settings that notebook 5 runs, known by their labels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dvrp.colony.parameters import PAPER
from dvrp.experiment.comparison import CASE
from dvrp.report.statistics import SCORE, rank_sum
from study.replication.rules import Gains

Pairs = Sequence[tuple[str, str]]

MAIN = [algorithm.name for algorithm in PAPER]
PLAIN = "no memory"  # and so no immigrants: RIACO with r = 0, and MEACO or MIACO with K_l = 0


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
