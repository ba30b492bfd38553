"""The mean ranks of several algorithms under several kinds of change, on one page."""

from collections.abc import Sequence

import pandas as pd

from dvrp._base.messages import listed
from dvrp.report.grid import Bold, Grid
from dvrp.report.table import Table
from study.common.wording import counted_cycles


def overview(rankings: Sequence[Table], cycles: int) -> Table:
    """Shorten the `report.ranking` of each f to a row for each algorithm."""
    frame = pd.concat([table.frame for table in rankings], ignore_index=True)
    best = frame.groupby(["frequency", "change"]).mean_rank.transform("min")
    frame["leading"] = frame.mean_rank - best <= frame.critical_difference
    grids = []
    for f, at_f in frame.groupby("frequency", sort=False):
        block = [[f"f = {f}", *at_f.change.unique()]]
        for name in at_f.groupby("algorithm").mean_rank.mean().sort_values(kind="stable").index:
            block.append([name])
            for row in at_f[at_f.algorithm == name].itertuples():
                effect = "" if name == "MIACO" else f" ({row.effect:+.1f})"
                block[-1].append((Bold if row.leading else str)(f"{row.mean_rank:.1f}{effect}"))
        grids.append(Grid([block]))
    caption = (
        f"The tuned algorithms' mean ranks over {frame.rankings.max()} rankings, in runs of "
        f"{counted_cycles(cycles)}. In brackets is the offline performance in percent above "
        "MIACO's. Bold ranks are within the critical difference "
        f"({frame.critical_difference.max():.1f}) of their column's best."
    )
    return Table(frame.drop(columns="leading"), caption, grids)


def leaders(frame: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows with the best mean rank of their f and kind of change."""
    best = frame.groupby(["frequency", "change"]).mean_rank.transform("min")
    return frame[frame.mean_rank == best]


def describe_leaders(table: Table) -> str:
    lines = ["The best mean rank, alone or tied, goes to:\n"]
    for f, at_f in leaders(table.frame).groupby("frequency"):
        groups = at_f.groupby("algorithm", sort=False).change
        said = (f"**{name}** for {listed(f'*{kind}*' for kind in kinds)}" for name, kinds in groups)
        lines.append(f"- At f = {f}, {'; '.join(said)}.")
    return "\n".join(lines)
