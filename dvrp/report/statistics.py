"""The statistics behind the tables: means with intervals, tests of pairs, and mean ranks.

Runs on the same draw of the traffic share their luck. So where there are several draws, each counts
as one observation. All tests are two-sided, at the level of 0.05.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.numeric import mean
from dvrp.experiment.results import CASE

LEVEL = 0.05
LARGE = 20  # runs in each sample, from which ranks are summed as if normal
_MOST_EXACT = 200  # runs in both samples, up to which an exact p is computed
_ROUNDING = 1e-12  # log ratios that differ by less are the same
SCORE = "offline_performance"
PAPER_PAIRS = [
    ("ACS", "MEACO"),
    ("RIACO", "ACS"),
    ("RIACO", "MEACO"),
    ("MIACO", "ACS"),
    ("MIACO", "MEACO"),
    ("MIACO", "RIACO"),
]

Known = dict[object, float]  # the p of each outcome that a test has had


def in_percent(log_ratios: Any) -> Any:
    """Turn logarithms of ratios into percent, without the last bits, in which processors differ.

    Those would reach the coordinates in a PDF, and so change the file from machine to machine.
    """
    return np.round(100 * np.expm1(log_ratios), 8)


def margin(values: ArrayLike, level: float = LEVEL) -> Floats:
    """Return the half-width of Student's interval for the mean along the first axis.

    It is NaN for a single value.
    """
    sample = np.asarray(values, float)
    if len(sample) < 2:
        return np.full(sample.shape[1:], np.nan)
    return stats.t.ppf(1 - level / 2, len(sample) - 1) * sample.std(0, ddof=1) / len(sample) ** 0.5


def summarise(runs: pd.DataFrame, by: Sequence[str], value: str = SCORE) -> pd.DataFrame:
    """Give the mean, standard deviation, 95% interval and number of the runs in each group."""
    groups = runs.groupby(list(by), sort=False)[value]
    means = groups.agg(mean)
    margins = groups.agg(lambda values: float(margin(values)))
    columns = {value: means, "sd": groups.std(), "low": means - margins, "high": means + margins}
    return pd.DataFrame(columns | {"runs": groups.size()}).reset_index()


def _sign(lower: bool, p_value: float) -> str:
    """Return Table II's sign for a test: "+" if significantly `lower`, "-" if higher, else "~"."""
    if p_value >= LEVEL:
        return "~"
    return "+" if lower else "-"


def _exact_with_ties(ranks: Floats, size: int) -> float:
    """Compute the exact p of the rank-sum test where ranks are tied.

    The first `size` of the `ranks` are one sample's. p is the share of all ways to pick so many
    ranks whose sum is as far from the expected one. They are counted by dynamic programming, on
    doubled ranks since a tie gives halves.
    """
    doubled = np.rint(2 * ranks).astype(int)
    ways = np.zeros((size + 1, size * doubled.max() + 1))  # by how many are picked, and their sum
    ways[0, 0] = 1
    for rank in doubled:
        ways[1:, rank:] += ways[:-1, : ways.shape[1] - rank].copy()
    centre = size * (len(ranks) + 1)
    extreme = np.abs(np.arange(ways.shape[1]) - centre) >= abs(doubled[:size].sum() - centre)
    return float(ways[size, extreme].sum() / ways[size].sum())


def _ranks(values: Floats) -> Floats:
    """Rank from 1, with ties sharing their mean. scipy's does the same in twenty times as long."""
    ordered = np.sort(values)
    return (ordered.searchsorted(values) + ordered.searchsorted(values, "right") + 1) / 2


def _rank_sum_p(ranks: Floats, size: int) -> float:
    """Compute p for two samples, of which the first has the first `size` of these ranks."""
    first, second = ranks[:size], ranks[size:]
    distinct = len(np.unique(ranks))
    if distinct == 1:
        return 1.0
    if min(size, len(second)) >= LARGE or len(ranks) > _MOST_EXACT:
        return stats.mannwhitneyu(first, second, use_continuity=False, method="asymptotic").pvalue
    if distinct == len(ranks):
        return stats.mannwhitneyu(first, second, method="exact").pvalue
    return _exact_with_ties(ranks, size)  # scipy's exact test takes no account of ties


def rank_sum(first: ArrayLike, second: ArrayLike, known: Known | None = None) -> tuple[str, float]:
    """Test two independent samples by Wilcoxon's rank-sum test, as the paper does.

    p depends only on the ranks and on the first sample's sum of them. Among many tests those
    recur, so each p is noted in any dict that is given as `known`.

    Returns:
        Table II's sign, which is "+" if the first is significantly lower, and p.
    """
    known = {} if known is None else known
    ranks, size = _ranks(np.concatenate([first, second])), np.size(first)
    key = np.sort(ranks).tobytes(), size, ranks[:size].sum()
    if key not in known:
        known[key] = float(_rank_sum_p(ranks, size))
    return _sign(ranks[:size].mean() < ranks.mean(), known[key]), known[key]


def signed_rank(
    first: ArrayLike, second: ArrayLike, known: Known | None = None
) -> tuple[str, float]:
    """Test paired values by Wilcoxon's signed-rank test. All else is as in `rank_sum`.

    A pair drops out if it is equal, or lacks a value.
    """
    known = {} if known is None else known
    differences = np.asarray(first, float) - np.asarray(second, float)
    differences = differences[np.abs(differences) > 0]
    ranks = _ranks(np.abs(differences))
    lower = ranks[differences < 0].sum()
    key = np.sort(ranks).tobytes(), lower
    if key not in known:
        known[key] = float(stats.wilcoxon(differences).pvalue) if len(ranks) > 1 else 1.0
    return _sign(lower > ranks.sum() / 2, known[key]), known[key]


def too_few(runs: int, draws: int = 1, tests: int = 1) -> str:
    """Return a sentence if even the most extreme outcome would not be significant, or else "".

    That depends on the number of `draws` if there are several, or else of `runs`, and on the number
    of `tests` that are corrected for.
    """
    if draws > 1:
        least = tests * 2 * 0.5**draws
        return "" if least < LEVEL else _cannot_tell("samples", f"with {draws}", least)
    each = min(runs, _MOST_EXACT // 2)  # more would overflow, and are plenty anyway
    least = tests * 2 / math.comb(2 * each, each)
    return "" if least < LEVEL else _cannot_tell("runs", f"with {runs} each", least)


def too_few_in(runs: pd.DataFrame, *by: str) -> str:
    """Return `too_few` for rank-sum tests of the smallest sample of a case, draw and algorithm."""
    return too_few(runs.groupby([*CASE, "draw", "algorithm", *by]).size().min())


def _cannot_tell(unit: str, number: str, least: float) -> str:
    return f"There are too few {unit} to tell: {number}, p cannot be below {min(least, 1):.2f}."


def pairs_of(runs: pd.DataFrame) -> list[tuple[str, str]]:
    """List the paper's pairs in its order, then each further algorithm with those before it."""
    names = list(runs.algorithm.unique())
    known = [pair for pair in PAPER_PAIRS if set(pair) <= set(names)]
    later = [(a, b) for place, b in enumerate(names) for a in names[:place]]
    return known + [(b, a) for a, b in later if (a, b) not in known and (b, a) not in known]


def signs(runs: pd.DataFrame, correction: str | None = None, reference: str = "") -> pd.DataFrame:
    """Test each pair of algorithms in each case: Table II as a tidy frame.

    With several draws a test pairs the draws' means, and otherwise it takes the runs. With a
    `reference`, only the pairs with that one are tested. `correction` may be "holm".
    """
    others = [name for name in runs.algorithm.unique() if name != reference]
    pairs = [(name, reference) for name in others] if reference else pairs_of(runs)
    paired = runs.draw.nunique() > 1
    test = signed_rank if paired else rank_sum
    known: Known = {}
    rows = []
    for case, group in runs.groupby(CASE, sort=False):
        if paired:
            means = group.groupby(["draw", "algorithm"])[SCORE].agg(mean)
            samples = {name: one.to_numpy() for name, one in means.unstack("algorithm").items()}
        else:
            samples = {name: one.to_numpy() for name, one in group.groupby("algorithm")[SCORE]}
        tests = [test(samples[a], samples[b], known) for a, b in pairs]
        rows += [(*case, *pair, *outcome) for pair, outcome in zip(pairs, tests, strict=True)]
    frame = pd.DataFrame(rows, columns=[*CASE, "first", "second", "verdict", "p_value"])
    if correction is not None:
        checks.one_of("correction", correction, ["holm"])
        frame["p_holm"] = holm(frame.p_value)
        frame["verdict"] = frame.verdict.where(frame.p_holm < LEVEL, "~")
    return frame


def holm(p_values: ArrayLike) -> Floats:
    """Adjust p-values by Holm's method. A test that could not be made counts as p = 1."""
    p = np.nan_to_num(np.asarray(p_values, float), nan=1.0)
    order = np.argsort(p, kind="stable")
    adjusted = np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)).clip(max=1)
    return adjusted


def paired_effect(first: ArrayLike, second: ArrayLike) -> dict[str, float]:
    """Estimate by how many percent the `first` costs are above the `second`, pair by pair.

    Returns:
        The "effect", its 95% interval from "low" to "high", and the "p_value" of a t-test, all from
            the logarithms of the ratios.
    """
    logs = np.log(np.asarray(first, float) / np.asarray(second, float))
    centre = logs.mean()
    half = float(margin(logs))
    effect, low, high = in_percent([centre, centre - half, centre + half])
    if np.ptp(logs) > _ROUNDING:
        p_value = stats.ttest_1samp(logs, 0).pvalue
    else:  # the same ratio every time, where t is infinite unless that ratio is 1
        p_value = 0.0 if len(logs) > 1 and abs(centre) > _ROUNDING else 1.0
    return {"effect": effect, "low": low, "high": high, "p_value": float(p_value)}


def per_draw(runs: pd.DataFrame, across: str, value: str = SCORE) -> pd.DataFrame:
    """Reduce runs to one number for each draw (a row) and each value of `across` (a column).

    It is the geometric mean over the cases, so that large and small instances weigh the same.
    """
    means = runs.groupby([across, "draw", *CASE], sort=False)[value].mean()
    logs = np.log(means).groupby([across, "draw"], sort=False).mean()
    return np.exp(logs.unstack(across)[list(runs[across].unique())])


def nemenyi(algorithms: int, rankings: int, ties: int = 0) -> float:
    """Return Nemenyi's critical difference, by which mean ranks must be apart to differ.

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
    """Return the p of Friedman's test that all algorithms are alike, from a row per ranking.

    It is corrected for ties. For two algorithms it is the sign test's.
    """
    decided = ranks[ranks.nunique(axis=1) > 1]
    if ranks.shape[1] < 2:
        return np.nan
    if decided.empty:
        return 1.0
    if ranks.shape[1] == 2:
        return float(stats.binomtest(int((decided.iloc[:, 0] == 1).sum()), len(decided)).pvalue)
    return float(stats.friedmanchisquare(*ranks.to_numpy().T).pvalue)


class MeanRanks(NamedTuple):
    """The algorithms' mean ranks over many rankings, with the tests of Demsar (2006)."""

    ranks: pd.Series  # by algorithm, 1 being the best
    rankings: int
    critical_difference: float
    p_value: float

    @classmethod
    def of(cls, runs: pd.DataFrame) -> Self:
        """Rank the algorithms once on each draw of each instance and magnitude, by their means."""
        keys = ["instance", "magnitude", "draw", "algorithm"]
        scores = runs.groupby(keys, sort=False)[SCORE].mean().unstack("algorithm")
        ranks = scores[list(runs.algorithm.unique())].rank(axis=1)
        ties = int((ranks.nunique(axis=1) == 1).sum())
        difference = nemenyi(ranks.shape[1], len(ranks), ties)
        return cls(ranks.mean(), len(ranks), difference, friedman(ranks))


def check_columns(frame: object, names: list[str]) -> None:
    """Raise unless a user's argument is a DataFrame that has rows, and all these columns."""
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"a DataFrame such as comparison.runs is needed, not {frame!r:.60}")
    for name in names:
        if name not in frame:
            raise ValueError(f"there is no column {name!r}, only {list(frame)}")
    if frame.empty:
        raise ValueError("the DataFrame has no rows")
