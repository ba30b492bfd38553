"""Where a plan's cost above the best known one arises: at the depot, or between customers."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import dvrp
from dvrp._base.checks import Floats
from dvrp._base.escaping import plot_text
from dvrp.problem.traffic.jams import DAY
from dvrp.report.style import BLUE, ORANGE, RED, legend, panels, styled
from dvrp.report.table import Table, plain_table
from study.common import best_known
from study.common.wording import span

OUT, BACK, BETWEEN = "out of the depot", "back to the depot", "between customers"
PARTS = {BETWEEN: BLUE, OUT: ORANGE, BACK: RED}
_UNKNOWN = "No best known plans are stored for this traffic."


def split(plan: dvrp.Plan, costs: Floats) -> Floats:
    """Sum a plan's arcs of each kind in `PARTS`."""
    tails, heads = plan.arcs
    arcs = costs[tails, heads]
    kinds = (tails > 0) & (heads > 0), tails == 0, heads == 0
    return np.array([arcs[kind].sum() for kind in kinds])


def known_cases(
    instances: Sequence[str], magnitudes: Sequence[float], draws: Iterable[int], file: Path
) -> list[tuple[str, float, int]]:
    """List those instances, magnitudes and draws all of whose states have a best known plan."""
    known = best_known.read(file)
    return [
        case
        for case in product(instances, magnitudes, draws)
        if all((*case, state) in known for state in range(len(DAY)))
    ]


def split_table(
    plans: Mapping[tuple[str, str, float, int], list[dvrp.Plan]], frequency: int, file: Path
) -> Table:
    """Set the plans of a day, by label, instance, magnitude and draw, against the best known."""
    known = best_known.read(file)
    rows = []
    for (label, name, m, draw), day in plans.items():
        costs = dvrp.Traffic.cyclic(dvrp.load(name), m, draw).costs
        best = [known[best_known.Case(name, m, draw, state)].plan for state in range(len(DAY))]
        floor, found = (np.sum(list(map(split, some, costs)), 0) for some in (best, day))
        rows.append((label, name, m, draw, *(100 * (found - floor) / floor.sum())))
    by = ["algorithm", "instance", "magnitude"]
    runs = pd.DataFrame(rows, columns=[*by, "draw", *PARTS])
    frame = runs.groupby(by, sort=False)[list(PARTS)].mean().reset_index()
    frame = frame.assign(gap=frame[list(PARTS)].sum(axis=1), draws=runs.draw.nunique())
    order = list(runs.algorithm.unique())
    frame = frame.sort_values(
        "algorithm", key=lambda labels: labels.map(order.index), kind="stable"
    )
    caption = (
        f"The best plan of a period of {frequency} iterations, in percent above the best known "
        f"one, by the kind of arc. These are means of the four states of {runs.draw.nunique()} "
        "fresh draws. A negative part costs less than in the best known plan."
    )
    return plain_table(frame, caption if plans else _UNKNOWN, shown=frame.drop(columns="draws"))


def describe_split(table: Table) -> str:
    lines = [
        f"- **{label[0].upper()}{label[1:]}**: {span(rows.gap)}% above the best known plans, and "
        f"{rows.gap.mean():.1f}% on average. Of that mean, {rows[BACK].mean():.1f} points lie on "
        f"the way back to the depot, {rows[OUT].mean():.1f} on the way out, and "
        f"{rows[BETWEEN].mean():.1f} between customers."
        for label, rows in table.frame.groupby("algorithm", sort=False)
    ]
    return "\n".join(lines) or _UNKNOWN


@styled()
def split_bars(table: Table) -> Figure:
    """Draw a panel for each algorithm, and in it a stacked bar for each instance and m."""
    groups = dict(iter(table.frame.groupby("algorithm", sort=False)))
    figure, (axes,) = panels(1, max(1, len(groups)), (3.0, 2.6), sharex=True, sharey=True)
    if not groups:
        axes[0].set_title(_UNKNOWN)
    for ax, (label, rows) in zip(axes, groups.items(), strict=False):
        places = np.arange(len(rows)) + 0.5 * rows.instance.factorize()[0]
        right, left = np.zeros((2, len(rows)))
        for part, colour in PARTS.items():
            widths = rows[part].to_numpy()
            ax.barh(places, widths, left=np.where(widths > 0, right, left), color=colour, lw=0)
            right += widths.clip(min=0)
            left += widths.clip(max=0)
        ax.plot(rows.gap, places, "k|", ms=8, mew=1.6)
        ax.axvline(0, color="0.3", lw=0.8)
        ax.set_yticks(
            places, [f"{plot_text(r.instance)}, m = {r.magnitude:g}" for r in rows.itertuples()]
        )
        ax.set(title=plot_text(label), xlabel="% above the best known plan")
        ax.set_ylim(places[-1] + 0.7, -0.7)
        ax.grid(False, axis="y")
    key: dict[str, dict[str, Any]] = {
        part: {"color": colour, "lw": 8, "solid_capstyle": "butt"} for part, colour in PARTS.items()
    }
    legend(
        figure, key | {"their sum": {"color": "k", "ls": "", "marker": "|", "ms": 8, "mew": 1.6}}
    )
    return figure
