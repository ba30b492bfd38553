"""What each other interpretation of the paper does to the margins."""

import pandas as pd
from matplotlib.figure import Figure

from dvrp.report import effects, forest
from dvrp.report.style import line_styles
from study.common.wording import UNPUBLISHED, off_design
from study.paper.agreement_figures import leads
from study.readings import published


def margin_figure(runs: pd.DataFrame, table1: pd.DataFrame) -> Figure:
    """Draw the margins under each `reading`, with a dashed line at each published one."""
    margins = effects(runs, "algorithm", "MIACO", ["frequency", "reading"])
    by_f = dict(iter(margins[margins.algorithm != "MIACO"].groupby("frequency")))
    figure = forest({f"% above MIACO at f = {f}": rows for f, rows in by_f.items()}, "reading")
    theirs = leads(table1, "offline_performance").reindex(by_f)
    for ax, f in zip(figure.axes, by_f, strict=True):
        for name, look in line_styles(by_f[f].algorithm).items():
            ax.axvline(theirs.at[f, name], color=look["color"], linestyle="--", lw=1)
    return figure


def largest_misses(runs: pd.DataFrame, table1: pd.DataFrame) -> pd.Series:
    """Find by how many points each reading misses a published margin at most, the nearest first."""
    margins = published.margins(runs, table1, "reading", "frequency")
    misses = (margins.ours - margins.published).unstack("draw").mean(axis=1).abs()
    return misses.groupby("reading").max().sort_values(kind="stable")


def describe_readings(runs: pd.DataFrame, table1: pd.DataFrame) -> str:
    """Say under which readings a rival has the lowest mean, and which comes nearest the paper."""
    ahead = effects(runs, "algorithm", "MIACO", "reading").query("effect < 0")
    count = runs.reading.nunique()
    wins = count - ahead.reading.nunique()
    lines = [f"**MIACO has the lowest mean under {wins} of the {count} interpretations.**\n"]
    lines += [f"- Under “{row.reading}”, {row.algorithm}'s is lower." for row in ahead.itertuples()]
    if (misses := largest_misses(runs, table1)).empty:
        return "\n".join([*lines, "", UNPUBLISHED])
    lines.append(
        f"\n{off_design(runs)}The nearest to the paper is “{misses.idxmin()}”, which still misses "
        f"a margin by {misses.min():.1f} percentage points."
    )
    return "\n".join(lines)
