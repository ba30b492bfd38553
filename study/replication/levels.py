"""Our costs and our ratios against Table I's, with the range that one draw of the traffic has."""

import pandas as pd

from dvrp.report.table import Table, interval, plain_table
from study.common import prediction
from study.common.wording import UNPUBLISHED


def ratio_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    ours = runs.merge(published.drop(columns="offline_performance")).assign(reading="ours")
    if ours.empty:
        return plain_table(pd.DataFrame(columns=["algorithm"]), UNPUBLISHED)
    frame = prediction.ratios(ours, published, ["reading", "frequency"])
    return prediction.ratio_table(frame, ["algorithm", "frequency"], ours, "reading")


def level_table(placed: pd.DataFrame) -> Table:
    """Average each algorithm's percent above Table I over the cases of each f."""
    frame = prediction.levels(placed, ["algorithm", "frequency"])
    if frame.empty:
        return plain_table(frame, UNPUBLISHED)
    cells = frame.assign(cell=frame.apply(interval, axis=1), f="f = " + frame.frequency.astype(str))
    shown = cells.pivot_table("cell", "algorithm", "f", "first", sort=False).reset_index()
    caption = (
        "Our cost in percent above Table I's, with 95% prediction intervals for one draw. Where "
        "one includes 0, the luck of the paper's draw could account for the difference."
    )
    return plain_table(frame, caption, shown=shown)
