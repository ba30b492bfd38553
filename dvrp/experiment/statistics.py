"""Summaries and tests of per-run results."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from dvrp._base.checks import Floats
from dvrp.experiment.comparison import CASE
from dvrp.experiment.measures import mean

LEVEL = 0.05
LARGE = 20  # runs in each sample, from which ranks are summed as if normal
SCORE = "offline_performance"
PAPER_PAIRS = [
    ("ACS", "MEACO"),
    *(("RIACO", other) for other in ("ACS", "MEACO")),
    *(("MIACO", other) for other in ("ACS", "MEACO", "RIACO")),
]


def margin(values: ArrayLike, level: float = LEVEL) -> Floats:
    """Return half of Student's interval for the mean along the first axis; NaN for one value."""
    sample = np.asarray(values, float)
    if len(sample) < 2:
        return np.full(sample.shape[1:], np.nan)
    return stats.t.ppf(1 - level / 2, len(sample) - 1) * sample.std(0, ddof=1) / len(sample) ** 0.5


def summary(runs: pd.DataFrame, by: Sequence[str], value: str = SCORE) -> pd.DataFrame:
    """Give each group's mean, standard deviation, 95% interval and size."""
    groups = runs.groupby(list(by), sort=False)[value]
    means = groups.agg(lambda x: mean(x.to_numpy()))
    margins = groups.agg(lambda x: float(margin(x)))
    columns = {value: means, "sd": groups.std(), "low": means - margins, "high": means + margins}
    return pd.DataFrame(columns | {"runs": groups.size()}).reset_index()


def rank_sum(first: ArrayLike, second: ArrayLike) -> tuple[str, float]:
    """Return Table II's sign, "+" if the first is significantly lower, and the two-sided p."""
    statistic, p_value = stats.ranksums(first, second)
    if min(np.size(first), np.size(second)) < LARGE:
        p_value = stats.mannwhitneyu(first, second, method="exact").pvalue
    return ("~" if p_value >= LEVEL else "+" if statistic < 0 else "-"), float(p_value)


def too_few(runs: int) -> str:
    """Return a sentence if no outcome of so many runs in each sample could be significant."""
    if runs >= LARGE or (least := 2 / math.comb(2 * runs, runs)) < LEVEL:
        return ""
    return f"There are too few runs to tell: with {runs} each, p cannot be below {least:.2f}."


def pairs_of(runs: pd.DataFrame) -> list[tuple[str, str]]:
    """List the paper's pairs in its order, then each further algorithm with those before it."""
    names = list(runs.algorithm.unique())
    known = [pair for pair in PAPER_PAIRS if set(pair) <= set(names)]
    later = sorted(combinations(names, 2), key=lambda pair: names.index(pair[1]))
    return known + [(b, a) for a, b in later if (a, b) not in known and (b, a) not in known]


def signs(runs: pd.DataFrame) -> pd.DataFrame:
    """Make Table II in tidy form."""
    pairs = pairs_of(runs)
    rows = []
    for case, group in runs.groupby(CASE, sort=False):
        scores = dict(iter(group.groupby("algorithm")[SCORE]))
        rows += [(*case, a, b, *rank_sum(scores[a], scores[b])) for a, b in pairs]
    return pd.DataFrame(rows, columns=[*CASE, "first", "second", "verdict", "p_value"])


def holm(p_values: ArrayLike) -> Floats:
    """Adjust p-values by Holm's method. A test that could not be made counts as p = 1."""
    p = np.nan_to_num(np.asarray(p_values, float), nan=1.0)
    order = np.argsort(p, kind="stable")
    adjusted = np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)).clip(max=1)
    return adjusted


def paired_effect(first: ArrayLike, second: ArrayLike) -> dict[str, float]:
    """Estimate how many percent the first is above the second, by a t-test of the log ratios."""
    logs = np.log(np.asarray(first, float) / np.asarray(second, float))
    centre = logs.mean()
    half = float(margin(logs))
    effect, low, high = 100 * np.expm1([centre, centre - half, centre + half])
    p_value = stats.ttest_1samp(logs, 0).pvalue if np.ptp(logs) > 0 else 1.0
    return {"effect": effect, "low": low, "high": high, "p_value": float(p_value)}


def per_draw(runs: pd.DataFrame, across: str, value: str = SCORE) -> pd.DataFrame:
    """Take the geometric mean of the cases: a row per draw, a column per value of `across`."""
    means = runs.groupby([across, "draw", *CASE], sort=False)[value].mean()
    logs = np.log(means).groupby([across, "draw"], sort=False).mean()
    return np.exp(logs.unstack(across)[list(runs[across].unique())])


def effects(
    runs: pd.DataFrame, across: str, reference: str, by: Sequence[str], value: str = SCORE
) -> pd.DataFrame:
    """Set each value of `across` against the reference, in percent, within each group of `by`."""
    rows = []
    for key, group in runs.groupby(list(by), sort=False):
        table = per_draw(group, across, value)
        rows += [
            dict(zip(by, key, strict=True))
            | {across: name}
            | paired_effect(table[name], table[reference])
            for name in table
        ]
    return pd.DataFrame(rows)


def mean_ranks(runs: pd.DataFrame) -> tuple[pd.Series, int]:
    """Return each algorithm's mean rank, 1 being the best, and the number of rankings behind it.

    Each draw of the traffic, for an instance and a magnitude, ranks them once. Its runs are
    averaged first, since they share its luck.
    """
    scores = runs.groupby(["instance", "magnitude", "draw", "algorithm"], sort=False)[SCORE].mean()
    ranks = scores.unstack("algorithm").rank(axis=1)
    return ranks.mean()[list(runs.algorithm.unique())], len(ranks)


def nemenyi(algorithms: int, rankings: int) -> float:
    """Return the critical difference between two mean ranks (Demsar, JMLR 2006)."""
    if algorithms < 2:
        return np.nan
    if algorithms == 2:  # the sign test, which Nemenyi's approximates badly for few rankings
        chances = 2 * stats.binom.cdf(range(rankings + 1), rankings, 0.5)
        return (rankings + 1 - 2 * int((chances < LEVEL).sum())) / rankings
    quantile = stats.studentized_range.ppf(1 - LEVEL, algorithms, np.inf)
    return float(quantile * np.sqrt(algorithms * (algorithms + 1) / (12 * rankings)))
