"""The tests of the fitted tau_0: how near it comes to published values that were not fitted.

The functions take the tests by name. Each holds, by `trail`, a frame from `published.py`.
"""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from dvrp.report.grid import Published
from dvrp.report.statistics import margin
from dvrp.report.table import Table, interval, plain_table
from study.common.trails import DEFAULT, FITTED
from study.common.wording import UNPUBLISHED
from study.readings.published import SIGN_APART, predicted

ByTrail = Mapping[str, pd.DataFrame]


def _distances(first: pd.Series, second: pd.Series) -> pd.Series:
    """Find the mean distance on each sample. Two signs that differ are always as far apart."""
    return (first - second).abs().clip(upper=SIGN_APART).groupby("draw").mean()


def _miss(values: pd.DataFrame) -> dict[str, float]:
    misses = _distances(values.ours, values.published)
    mean, half = misses.mean(), float(margin(misses))
    return {"effect": mean, "low": mean - half, "high": mean + half}


def _between_own_samples(values: pd.DataFrame) -> float:
    """Find how far each of our samples is from the next, which a perfect fit would miss by."""
    ours = values.ours.unstack("draw")
    return _distances(ours.stack(), ours.shift(axis=1).stack()).mean()


def miss_table(tests: Mapping[str, ByTrail]) -> Table:
    """Tabulate each test's mean miss. It passes if its interval lies below that of the default."""
    rows, lines = [], []
    for name, by_trail in tests.items():
        if by_trail[FITTED].empty:
            continue
        default, fitted = _miss(by_trail[DEFAULT]), _miss(by_trail[FITTED])
        passes = fitted["high"] < np.fmin(default["low"], default["effect"])  # low may be NaN
        row = {"test": name, "values": len(by_trail[FITTED].ours.unstack("draw"))}
        end = {"own samples": _between_own_samples(by_trail[FITTED])}
        misses = {DEFAULT: default, FITTED: fitted}
        columns = {f"{k}_{part}": value for k in misses for part, value in misses[k].items()}
        cells = {f"{k} τ₀": re.sub("[+%]", "", interval(miss)) for k, miss in misses.items()}
        rows.append(row | columns | end | {"passes": passes})
        lines.append(row | cells | end | {"passes": "yes" if passes else "no"})
    caption = (
        "The mean miss of the published values in percentage points, or the percent of signs that "
        "differ, with 95% confidence intervals over the samples. Beside it is the same distance "
        "between two of our own samples at the fitted τ₀."
    )
    if not rows:
        return plain_table(pd.DataFrame({"test": []}), UNPUBLISHED)
    return plain_table(pd.DataFrame(rows), caption, shown=pd.DataFrame(lines))


def prediction_table(by_trail: ByTrail, what: str) -> Table:
    """Set each published value beside our prediction intervals. `what` names the values."""
    if by_trail[FITTED].empty:
        return plain_table(pd.DataFrame({"value": []}), UNPUBLISHED)
    frame = pd.concat(predicted(values).assign(trail=trail) for trail, values in by_trail.items())
    cells = frame.apply(interval, axis=1) + np.where(frame.outside, " misses", "")
    rows = [*by_trail[FITTED].index.names[:-1], "published"]
    shown = frame.assign(cell=cells, trail=frame.trail + " τ₀")
    shown = shown.pivot_table("cell", rows, "trail", "first", sort=False).reset_index()
    caption = f"{what} In brackets is the 95% prediction interval for one more sample."
    shown = shown.sort_values("algorithm", kind="stable")
    return plain_table(frame, caption, shown=shown, roles={"published": Published})
