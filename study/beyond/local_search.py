"""What a local search is worth, what it leaves of MIACO's lead, and where the gap lies."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from dvrp import Plan, Traffic, load
from dvrp._base.checks import Floats
from dvrp._base.messages import listed
from dvrp.experiment.results import CASE
from dvrp.problem.traffic.jams import DAY
from dvrp.report import effects, effects_table
from dvrp.report.statistics import SCORE
from dvrp.report.table import Table, interval, plain_table
from study.common import best_known
from study.common.best_known import Case
from study.common.wording import UNKNOWN, span, with_cycles

ALONE, SEARCHING = "ants alone", "with local search"  # notebook 7's labels
BACK = "back to the depot"
PARTS = ["out of the depot", "between customers", BACK]


def lead_table(runs: pd.DataFrame) -> Table:
    frame = effects(runs, "algorithm", "MIACO", ["search", "frequency", "iterations"])
    frame = frame[frame.algorithm != "MIACO"]
    frame["cases"] = list(map(with_cycles, frame.frequency, frame.iterations))
    caption = (
        "Offline performance in percent above that of MIACO with the same search, with 95% "
        f"confidence intervals over {runs.draw.nunique()} samples of the traffic. Only ants count."
    )
    return effects_table(frame, ["algorithm", "search"], "cases", caption)


def gaps(runs: pd.DataFrame, file: Path) -> pd.Series:
    """Find MIACO's percent above the best known plans, by search and case, where those exist."""
    known = best_known.read(file)

    def gap(run: pd.Series) -> float:
        states = [(run.instance, run.magnitude, run.draw, state) for state in range(len(DAY))]
        costs = np.array([known[key].plan.cost if key in known else np.nan for key in states])
        floor = costs[np.arange(run.iterations) // run.frequency % len(DAY)]
        return 100 * (run[SCORE] / floor.mean() - 1)

    whole = runs[runs.algorithm == "MIACO"]
    by_run = whole.assign(gap=whole.apply(gap, axis=1))
    return by_run.groupby(["search", *CASE]).gap.mean().dropna()


def describe_search(runs: pd.DataFrame, file: Path) -> str:
    gains = effects(runs[runs.algorithm == "MIACO"], "search", ALONE, ["frequency"])
    rows = gains[gains.search == SEARCHING].iterrows()
    at = listed(f"{interval(row)} at f = {row.frequency}" for _, row in rows)
    text = f"The local search changes MIACO's offline performance by {at}. "
    if (found := gaps(runs, file)).empty:
        return text + UNKNOWN
    return text + (
        f"Depending on the case, MIACO is {span(found[ALONE])}% above the best known solutions "
        f"without it, and {span(found[SEARCHING])}% with it."
    )


def split(plan: Plan, costs: Floats) -> Floats:
    """Sum a plan's arcs of each kind in `PARTS`."""
    tails, heads = plan.arcs
    kinds = tails == 0, (tails > 0) & (heads > 0), heads == 0
    return np.array([costs[tails, heads][kind].sum() for kind in kinds])


def split_table(plans: Mapping[tuple[str, str, float, int], list[Plan]], file: Path) -> Table:
    """Set the plans of a cycle, by label, instance, magnitude and draw, against the best known."""
    known = best_known.read(file)
    rows = []
    for (label, name, m, draw), cycle in plans.items():
        if all(states := [known.get(Case(name, m, draw, state)) for state in range(len(DAY))]):
            costs = Traffic.cyclic(load(name), m, draw).costs
            best = [record.plan for record in states if record]
            floor, found = (np.sum(list(map(split, some, costs)), 0) for some in (best, cycle))
            rows.append((label, *(100 * (found - floor) / floor.sum())))
    runs = pd.DataFrame(rows, columns=["algorithm", *PARTS])
    frame = runs.groupby("algorithm", sort=False).mean()
    caption = (
        "The gap from a period's best solution to the best known one, in percent, split by the "
        "kind of arc. These are means over the first cycle, at the largest f and the extreme m."
    )
    return plain_table(
        frame.assign(gap=frame.sum(axis=1)).reset_index(), caption if rows else UNKNOWN
    )
