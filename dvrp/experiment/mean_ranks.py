"""Ranking algorithms across draws, after Demsar (JMLR 2006)."""

from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from scipy import stats

from dvrp.experiment.statistics import LEVEL, SCORE


def nemenyi(algorithms: int, rankings: int, ties: int = 0) -> float:
    """Return the critical difference. Mean ranks differ if they are further apart.

    For two algorithms it is the sign test's, without the `ties`. It then lies midway between two
    possible differences, so that none is exactly on it.
    """
    if algorithms < 2:
        return np.nan
    if algorithms == 2:  # Nemenyi's approximates that badly for few rankings
        decided = rankings - ties
        chances = 2 * stats.binom.cdf(range(decided + 1), decided, 0.5)
        return (decided + 1 - 2 * int((chances < LEVEL).sum())) / rankings
    quantile = stats.studentized_range.ppf(1 - LEVEL, algorithms, np.inf)
    return float(quantile * np.sqrt(algorithms * (algorithms + 1) / (12 * rankings)))


def are_apart(low: float, high: float, difference: float) -> bool:
    """Tell whether two mean ranks differ. Exactly on the critical difference they do not."""
    return high - low > difference + 1e-9


def friedman(ranks: pd.DataFrame) -> float:
    """Return Friedman's p, corrected for ties, or for two algorithms the sign test's."""
    decided = ranks[ranks.nunique(axis=1) > 1]
    if ranks.shape[1] < 2:
        return np.nan
    if decided.empty:
        return 1.0
    if ranks.shape[1] == 2:
        return float(stats.binomtest(int((decided.iloc[:, 0] == 1).sum()), len(decided)).pvalue)
    return float(stats.friedmanchisquare(*ranks.to_numpy().T).pvalue)


class MeanRanks(NamedTuple):
    ranks: pd.Series  # by algorithm, 1 being the best
    rankings: int
    critical_difference: float
    p_value: float

    @classmethod
    def of(cls, runs: pd.DataFrame) -> Self:
        """Rank once on each draw, instance and magnitude. Its runs share their luck, so are one."""
        keys = ["instance", "magnitude", "draw", "algorithm"]
        scores = runs.groupby(keys, sort=False)[SCORE].mean().unstack("algorithm")
        ranks = scores[list(runs.algorithm.unique())].rank(axis=1)
        ties = int((ranks.nunique(axis=1) == 1).sum())
        difference = nemenyi(ranks.shape[1], len(ranks), ties)
        return cls(ranks.mean(), len(ranks), difference, friedman(ranks))
