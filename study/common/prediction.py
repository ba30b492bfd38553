"""Where a published ratio should lie if our program were the authors'.

The paper has one draw of the traffic, so its yardstick is the range of one more draw. The interval
of our mean is narrower, and would shut out most of our own draws.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

from dvrp.experiment.comparison import CASE
from dvrp.report import effects
from dvrp.report.statistics import LEVEL, SCORE, per_draw
from dvrp.report.table import Table, interval, plain_table
from study.common.across_draws import PAPER_ROLES

PAPER_RUNS = 30


def _run_variance(runs: pd.DataFrame, name: str) -> float:
    """Estimate how much one run of each case makes a draw's log ratio to MIACO vary."""
    logs = np.log(runs.pivot_table(SCORE, [*CASE, "draw", "run"], "algorithm"))
    by_case = (logs[name] - logs.MIACO).groupby([*CASE, "draw"]).var().groupby(CASE).mean()
    return float(by_case.mean() / len(by_case))


def prediction_interval(logs: pd.Series, variance: float | None = None) -> tuple[float, float]:
    """Return the 95% range of one more log ratio, in percent. By default it varies as these do."""
    count = len(logs)
    variance = logs.var() if variance is None else variance
    half = stats.t.ppf(1 - LEVEL / 2, count - 1) * (variance + logs.var() / count) ** 0.5
    low, high = 100 * np.expm1([logs.mean() - half, logs.mean() + half])
    return float(low), float(high)


def levels(placed: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Average the percent above Table I in each group, with the range of one more draw."""
    logs = placed.assign(log=np.log1p(placed.excess / 100))
    rows = []
    for key, group in logs.groupby(by, sort=False):
        draws = group.groupby("draw").log.mean()
        rows.append((*key, 100 * np.expm1(draws.mean()), *prediction_interval(draws)))
    return pd.DataFrame(rows, columns=[*by, "effect", "low", "high"])


def _predicted(runs: pd.DataFrame, name: str) -> dict[str, float]:
    costs = per_draw(runs, "algorithm")
    logs = np.log(costs[name] / costs.MIACO)
    variance = None
    if (count := runs.run.nunique()) > 1:  # the paper's means of more runs vary less than ours
        of_a_run = _run_variance(runs, name)
        variance = max(logs.var() - of_a_run / count, 0) + of_a_run / PAPER_RUNS
    names = "predicted_low", "predicted_high", "narrowed_low", "narrowed_high"
    bounds = *prediction_interval(logs), *prediction_interval(logs, variance)
    return dict(zip(names, bounds, strict=True))


def ratios(runs: pd.DataFrame, published: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """Find the percent above MIACO in each group: ours, its range, the paper's, and the miss."""
    by = list(by)
    ours = effects(runs, "algorithm", "MIACO", by).query("algorithm != 'MIACO'")
    theirs = effects(runs.drop(columns=SCORE).merge(published), "algorithm", "MIACO", by)
    frame = ours.drop(columns="p_value").merge(
        theirs[[*by, "algorithm", "effect"]].rename(columns={"effect": "published"})
    )
    groups = dict(iter(runs.groupby(by)))
    ranges = [_predicted(groups[tuple(row[by])], row.algorithm) for _, row in frame.iterrows()]
    return frame.assign(miss=frame.effect - frame.published).join(pd.DataFrame(ranges))


def is_predicted(frame: pd.DataFrame, kind: str = "predicted") -> pd.Series:
    """Tell which published values lie inside the "predicted" range, or the "narrowed" one."""
    return frame.published.between(frame[f"{kind}_low"], frame[f"{kind}_high"])


def ratio_table(frame: pd.DataFrame, rows: list[str], runs: pd.DataFrame, columns: str) -> Table:
    """Lay out `ratios`, with a column for each value of `columns`."""
    ranges = frame.assign(low=frame.predicted_low, high=frame.predicted_high)
    cells = ranges.apply(interval, axis=1).str.replace("%", "")
    shown = frame.assign(cell=cells).pivot_table(
        "cell", [*rows, "published"], columns, "first", sort=False
    )
    shown = shown.reset_index().sort_values("algorithm", kind="stable")
    caption = (
        f"Percent above MIACO on {runs.draw.nunique()} draws. In brackets is the 95% prediction "
        "interval: where one more draw, such as the paper's, should lie."
    )
    shown = shown.rename(columns={"published": "the paper"})
    return plain_table(frame, caption, shown=shown, roles=PAPER_ROLES)
