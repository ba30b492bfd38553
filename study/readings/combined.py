"""Where a published value should lie, if a set of our runs came from the authors' program.

The paper has one draw of the traffic, so its yardstick is the range of one more draw. The interval
of our mean is narrower, and would shut out most of our own draws.
"""

import numpy as np
import pandas as pd
from scipy import stats

from dvrp.experiment.comparison import CASE
from dvrp.report.grid import Published
from dvrp.report.statistics import LEVEL, SCORE
from dvrp.report.table import Table, interval, plain_table
from study.common.wording import ONE_DRAW, UNPUBLISHED, moved


def prediction_interval(logs: pd.Series) -> tuple[float, float]:
    """Return the 95% range of one more log ratio, in percent."""
    count = len(logs)
    half = stats.t.ppf(1 - LEVEL / 2, count - 1) * logs.std() * (1 + 1 / count) ** 0.5
    low, high = 100 * np.expm1([logs.mean() - half, logs.mean() + half])
    return float(low), float(high)


def _beside(runs: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Keep the runs of the paper's cases, with the logarithms of our value and the paper's."""
    both = runs.merge(published.rename(columns={SCORE: "published"}))
    return both.assign(ours=np.log(both[SCORE]), theirs=np.log(both.published))


def _predicted(logs: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Average each group's log ratios in percent: ours, its range for one draw, and the paper's."""
    rows = []
    for key, group in logs.groupby(by, sort=False):
        draws = group.groupby("draw").ours.mean()
        ours, theirs = 100 * np.expm1([draws.mean(), group.theirs.mean()])
        rows.append((*key, ours, *prediction_interval(draws), theirs, ours - theirs))
    columns = [*by, "effect", "predicted_low", "predicted_high", "published", "miss"]
    return pd.DataFrame(rows, columns=columns)


def ratios(runs: pd.DataFrame, published: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Find each rival's percent above MIACO, for each reading and value of `by`."""
    both = _beside(runs, published).set_index(["reading", *CASE, "draw", "run"])
    is_miaco, values = both.algorithm == "MIACO", ["ours", "theirs"]
    rivals = both[~is_miaco].copy()
    rivals[values] -= both.loc[is_miaco, values].loc[rivals.index].to_numpy()
    return _predicted(rivals.reset_index(), ["reading", "algorithm", *by])


def levels(runs: pd.DataFrame, published: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Find our percent above Table I's own values, for each reading and value of `by`."""
    both = _beside(runs, published)
    return _predicted(both.assign(ours=both.ours - both.theirs, theirs=0.0), ["reading", *by])


def is_predicted(frame: pd.DataFrame) -> pd.Series:
    return frame.published.between(frame.predicted_low, frame.predicted_high)


def ratio_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    frame = ratios(runs, published, "frequency")
    if frame.empty:
        return plain_table(frame, UNPUBLISHED)
    ranges = frame.assign(low=frame.predicted_low, high=frame.predicted_high)
    cells = frame.assign(cell=ranges.apply(interval, axis=1).str.replace("%", ""))
    rows = ["algorithm", "frequency", "published"]
    shown = cells.pivot_table("cell", rows, "reading", "first", sort=False).reset_index()
    shown = shown.sort_values("algorithm", kind="stable").rename(columns={"published": "the paper"})
    caption = (
        f"Offline performance in percent above MIACO's, on {runs.draw.nunique()} new samples of "
        "the traffic. In brackets is the 95% prediction interval for one more sample. The paper "
        "averages more runs on its sample, so these intervals are somewhat too wide."
    )
    return plain_table(frame, caption, shown=shown, roles={"the paper": Published})


def describe_ratios(runs: pd.DataFrame, published: pd.DataFrame) -> str:
    frame = ratios(runs, published, "frequency")
    if frame.empty or runs.draw.nunique() == 1:
        return UNPUBLISHED if frame.empty else ONE_DRAW
    return "\n".join(
        f"- Under *{name}*, our intervals **contain {is_predicted(rows).sum()} of the paper's "
        f"{len(rows)} margins**. The largest miss is {rows.miss.abs().max():.1f} percentage points."
        for name, rows in frame.groupby("reading", sort=False)
    )


def describe_unexplained(runs: pd.DataFrame, published: pd.DataFrame) -> str:
    """List the published ratios and costs that no draw of these runs comes near."""
    runs = runs.assign(reading="")
    costs = levels(runs, published, "instance", "magnitude")
    if costs.empty or runs.draw.nunique() == 1:
        return UNPUBLISHED if costs.empty else ONE_DRAW
    lines = []
    for by, place in {"frequency": "at f = {}", "instance": "on {}"}.items():
        frame = ratios(runs, published, by)
        lines += [
            f"- {row.algorithm}'s cost {place.format(row[by])} is {moved(row.effect)} than "
            f"MIACO's. In the paper it is {moved(row.published)}."
            for _, row in frame[~is_predicted(frame)].iterrows()
        ]
    lines += [
        f"- On {row.instance} at m = {row.magnitude:g}, our costs are {moved(row.effect)} than the "
        "paper's."
        for row in costs[~is_predicted(costs)].itertuples()
    ]
    return "\n".join(lines) or "No margin or cost stands out in these runs."
