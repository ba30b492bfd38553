"""Our values beside the published ones.

Each of `margins`, `costs` and `table2_signs` gives a frame with the columns `ours` and `published`.
Its index says which value a row holds, and ends in the sample of the traffic, `draw`.
"""

import numpy as np
import pandas as pd

from dvrp.experiment.results import CASE
from dvrp.report.statistics import SCORE, in_percent, margin, signs

SIGN_APART = 100  # so that a mean distance between signs is the percent of them that differ
_SIGN_VALUES = {"+": SIGN_APART, "~": 0, "-": -SIGN_APART}


def _logs(runs: pd.DataFrame, table1: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Take the logarithms of our costs and of Table I's, in the cases that both have."""
    both = runs.merge(table1.rename(columns={SCORE: "published"})).rename(columns={SCORE: "ours"})
    keys = list(dict.fromkeys([*by, *CASE, "draw", "algorithm"]))
    return np.log(both.groupby(keys, sort=False)[["ours", "published"]].mean())


def _in_percent(log_ratios: pd.DataFrame, *by: str) -> pd.DataFrame:
    return in_percent(log_ratios.groupby([*by, "draw"], sort=False).mean())


def margins(runs: pd.DataFrame, table1: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Find each rival's percent above MIACO, for each value of the columns `by`."""
    logs = _logs(runs, table1, *by)
    rivals = logs.query("algorithm != 'MIACO'")
    miaco = logs.query("algorithm == 'MIACO'").droplevel("algorithm")
    return _in_percent(rivals - miaco, "algorithm", *by)


def costs(runs: pd.DataFrame, table1: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Find each algorithm's percent above its own cost in Table I, for each value of `by`."""
    logs = _logs(runs, table1, *by)
    return _in_percent(logs.sub(logs.published, axis=0), "algorithm", *by)


def table2_signs(runs: pd.DataFrame, table2: pd.DataFrame) -> pd.DataFrame:
    """Make Table II on each sample by itself, with numbers for its signs."""
    ours = pd.concat(signs(on_one).assign(draw=draw) for draw, on_one in runs.groupby("draw"))
    both = ours.rename(columns={"verdict": "ours"}).merge(
        table2.rename(columns={"verdict": "published"})
    )
    return both.set_index([*CASE, "first", "second", "draw"])[["ours", "published"]].map(
        _SIGN_VALUES.get
    )


def predicted(values: pd.DataFrame) -> pd.DataFrame:
    """Give each value's mean, `effect`, and the 95% prediction interval for one more sample.

    The paper has one sample, so that is its yardstick. The confidence interval of our mean is
    narrower, and would shut out most of our own samples.
    """
    ours = values.ours.unstack("draw", sort=False)
    mean = ours.mean(axis=1)
    half = margin(ours.T) * np.sqrt(ours.shape[1] + 1)
    published = values.published.unstack("draw", sort=False).mean(axis=1)
    frame = pd.DataFrame({"effect": mean, "low": mean - half, "high": mean + half})
    return frame.assign(published=published, outside=(published - mean).abs() > half).reset_index()
