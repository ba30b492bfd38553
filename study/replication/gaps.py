"""How far the algorithms stay above the best known plans."""

from pathlib import Path

import numpy as np
import pandas as pd

from dvrp.experiment.comparison import CASE
from dvrp.problem.traffic.jams import DAY
from dvrp.report.statistics import SCORE
from dvrp.report.table import Table, plain_table
from study.common import best_known


def gap_table(runs: pd.DataFrame, file: Path) -> Table:
    """Set each period against the best known plan of its state."""
    known = best_known.read(file)
    rows = []
    for (name, f, m, draw, algorithm), group in runs.groupby(
        [*CASE, "draw", "algorithm"], sort=False
    ):
        cases = [best_known.Case(name, m, draw, state) for state in range(len(DAY))]
        if all(case in known for case in cases):
            costs = np.array([known[case].plan.cost for case in cases])
            floor = costs[np.arange(group.iterations.iloc[0]) // f % len(DAY)]
            offline = 100 * (group[SCORE].mean() / floor.mean() - 1)
            final = 100 * (group.best_before_change.mean() / floor[::f].mean() - 1)
            rows.append((name, f, m, algorithm, floor.mean(), offline, final))
    columns = [*CASE, "algorithm", "best_known", "offline_gap", "final_gap"]
    frame = pd.DataFrame(rows, columns=columns)
    cells = frame.assign(cell=[f"{row[-2]:.0f} ({row[-1]:.0f})" for row in rows])
    shown = cells.pivot_table("cell", CASE, "algorithm", "first", sort=False).reset_index()
    caption = (
        "Percent above the best known plans of the traffic states: offline performance, and in "
        "brackets the best plan before each change."
    )
    return plain_table(frame, caption, shown=shown)


def describe_gaps(table: Table) -> str:
    if table.frame.empty:
        return "No best known plans are stored for this traffic."
    gaps = table.frame.groupby("algorithm", sort=False).offline_gap
    miaco = gaps.get_group("MIACO")
    return (
        f"MIACO's offline performance is {miaco.min():.0f} to {miaco.max():.0f}% above the best "
        f"known plans, and {miaco.mean():.0f}% on average. The best and the worst of the four "
        f"algorithms are {np.ptp(gaps.mean()):.0f} points apart on that scale."
    )
