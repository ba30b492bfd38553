"""What each of MIACO's parts is worth, with local search and without."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from dvrp._base.messages import listed
from dvrp.experiment.comparison import CASE
from dvrp.report import effects, effects_table
from dvrp.report.table import Table, interval, plain_table
from study.common.wording import span
from study.replication import gaps

WHOLE = "MIACO"


def ablation_table(runs: pd.DataFrame) -> Table:
    frame = effects(runs, "algorithm", WHOLE, ["search", "frequency"])
    frame = frame[frame.algorithm != WHOLE]
    cells = frame.assign(
        variant=frame.algorithm, column=frame.search + ", f = " + frame.frequency.astype(str)
    )
    caption = (
        "Cost in percent above that of the whole MIACO with the same search, with 95% intervals "
        f"over {runs.draw.nunique()} fresh draws. That is what a missing part is worth."
    )
    return replace(effects_table(cells, "variant", "column", caption), frame=frame)


def gap_table(runs: pd.DataFrame, file: Path) -> Table:
    """Set the whole MIACO's offline performance against the best known plans, for each search."""
    whole = runs[runs.algorithm == WHOLE]
    by_draw = gaps.gap_table(whole.assign(algorithm=whole.search), file).frame
    frame = by_draw.groupby(["algorithm", *CASE], sort=False).offline_gap.mean().reset_index()
    frame = frame.rename(columns={"algorithm": "search"})
    groups = frame.groupby(["search", "frequency"]).offline_gap
    shown = groups.agg(**{"on average": "mean", "over the cases": span}).reset_index()
    caption = (
        "MIACO's offline performance in percent above the best known plans, on the fresh draws "
        "that have them."
    )
    return plain_table(frame, caption, shown=shown)


def describe_search(runs: pd.DataFrame, without: str) -> str:
    gains = effects(runs[runs.algorithm == WHOLE], "search", without, ["frequency"])
    gains = gains[gains.search != without]
    at = (f"{interval(row)} at f = {row.frequency}" for _, row in gains.iterrows())
    return f"The local search itself changes MIACO's cost by {listed(at)}."
