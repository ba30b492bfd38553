"""A search for the combination of readings that gives Table I's ratios between algorithms."""

from itertools import product

import numpy as np
import pandas as pd

from dvrp.experiment.comparison import CASE
from dvrp.experiment.statistics import SCORE, effects
from dvrp.report.table import Table, interval, plain_table
from study.common.across_draws import PAPER_ROLES, against_published
from study.readings.catalogue import (
    FRAMEWORK,
    NO_MEMORY,
    NO_RETURN,
    UNROUNDED,
    WEAK_TRAILS,
    Reading,
)

NEVER = "states never return"
RECALL: dict[str, Reading] = {
    "recall works": {},
    "no long-term memory": NO_MEMORY,
    NEVER: NO_RETURN,
}
TRAILS: dict[str, Reading] = {"usual trail": {}, "trail 1/n": WEAK_TRAILS}
DISTANCES: dict[str, Reading] = {"rounded": {}, "unrounded": UNROUNDED}
GRID: dict[str, Reading] = {
    f"{recall}, {trail}, {distances}": RECALL[recall] | TRAILS[trail] | DISTANCES[distances]
    for recall, trail, distances in product(RECALL, TRAILS, DISTANCES)
}


def ratios(runs: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Find the percent above MIACO: ours, the paper's on the same cases, and the miss."""
    by = ["reading", "frequency"]
    ours = effects(runs, "algorithm", "MIACO", by)
    theirs = effects(runs.drop(columns=SCORE).merge(published), "algorithm", "MIACO", by)
    frame = ours.merge(theirs[[*by, "algorithm", "effect"]].rename(columns={"effect": "published"}))
    frame = frame[frame.algorithm != "MIACO"].drop(columns="p_value")
    return frame.assign(miss=frame.effect - frame.published)


def misses(frame: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Shift the ratios for a forest plot in which 0 is the paper's ratio."""
    moved = frame.assign(**{k: frame[k] - frame.published for k in ("effect", "low", "high")})
    return {f"miss at f = {f}, in points": g for f, g in moved.groupby("frequency")}


def _root_mean_square(values: pd.Series) -> float:
    return float(np.sqrt((values**2).mean()))


def grid_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    cells = against_published(runs, published, ["reading"])
    cells = cells.groupby(["reading", *CASE, "algorithm"]).excess.mean().abs()
    frame = pd.DataFrame(
        {
            "miss": ratios(runs, published).groupby("reading").miss.agg(_root_mean_square),
            "distance": cells.groupby("reading").median(),
        }
    ).loc[runs.reading.unique()]
    shown = frame.set_axis(["miss in the ratios", "distance from Table I"], axis=1)
    caption = (
        f"The grid, on {runs.draw.nunique()} draws. The miss is the root mean square over RIACO "
        "and MEACO at both f, in points. The distance is that of the median cell, in percent."
    )
    return plain_table(frame.reset_index(), caption, shown=shown.reset_index(), digits=2)


def choose(grid: Table) -> tuple[str, str]:
    """Choose the best cell, and the best that differs from it in whether states return."""
    frame = grid.frame.assign(core=grid.frame.reading.str.rsplit(", ", n=1).str[0])
    frame["core_miss"] = frame.groupby("core").miss.transform("mean")
    best, *rest = frame.sort_values(["core_miss", "distance"]).reading
    return best, next(name for name in rest if (NEVER in name) != (NEVER in best))


def ratio_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    frame = ratios(runs, published)
    cells = frame.assign(cell=frame.apply(interval, axis=1))
    index = ["algorithm", "frequency", "published"]
    shown = cells.pivot_table("cell", index, "reading", "first", sort=False).reset_index()
    shown = shown.sort_values(index[:2]).rename(columns={"published": "the paper"})
    caption = f"Percent above MIACO on {runs.draw.nunique()} fresh draws, with 95% intervals."
    return plain_table(frame, caption, shown=shown, roles=PAPER_ROLES)


def describe_ratios(table: Table, best: str, rival: str) -> str:
    def worst(reading: str) -> pd.Series:
        rows = table.frame[(table.frame.reading == reading) & (table.frame.algorithm != "ACS")]
        return rows.loc[rows.miss.abs().idxmax()]

    ours = table.frame[(table.frame.reading == best) & (table.frame.algorithm != "ACS")]
    outside = ~ours.published.between(ours.low, ours.high)
    row = worst(best)
    return (
        f"**On fresh draws, *{best}* comes within {abs(row.miss):.2f} points of the paper for "
        f"RIACO and MEACO at both f.** The largest miss is {row.algorithm}'s at "
        f"f = {row.frequency}. In {outside.sum()} of the {len(ours)} ratios the paper's value lies "
        f"outside our interval. The rival, *{rival}*, misses by up to "
        f"{abs(worst(rival).miss):.2f}."
    )


def scatter_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    """Measure how far a table's cases lie from the mean of our other draws, under fast changes."""
    fast = runs[(runs.frequency == runs.frequency.min()) & runs.algorithm.isin(FRAMEWORK)]
    rows = []
    case = ["instance", "magnitude"]
    for name, group in fast.groupby("reading", sort=False):
        ours = np.log(group.set_index(["draw", *case])[SCORE]).groupby(["draw", *case]).mean()
        ours = 100 * ours.unstack("draw")
        theirs = group.drop(columns=SCORE).merge(published).set_index(case)[SCORE]
        paper = (100 * np.log(theirs).groupby(case).mean() - ours.mean(axis=1)).abs().median()
        own = pd.Series(
            [(ours[d] - ours.drop(columns=d).mean(axis=1)).abs().median() for d in ours]
        )
        rows.append((name, paper, own.min(), own.max()))
    columns = ["reading", "the paper", "our least scattered draw", "our most scattered draw"]
    caption = (
        f"Scatter at f = {fast.frequency.min()}: by how many percent a table's median case differs "
        "from the mean of our other draws."
    )
    return plain_table(pd.DataFrame(rows, columns=columns), caption, roles=PAPER_ROLES)


def describe_scatter(table: Table) -> str:
    lines = []
    for name, paper, least, most in table.frame.itertuples(index=False):
        place = "above" if paper > most else "below" if paper < least else "within"
        lines.append(
            f"- Under *{name}*, the paper's scatter of {paper:.1f}% is **{place}** the range of "
            f"our draws, {least:.1f} to {most:.1f}%."
        )
    return "\n".join(lines)


def describe_unexplained(runs: pd.DataFrame, published: pd.DataFrame) -> str:
    """Say what a reading leaves: ACS's ratios, and the cases that no draw comes near."""
    acs = ratios(runs, published).query("algorithm == 'ACS'")
    lines = [
        f"- ACS at f = {row.frequency} costs {row.effect:.1f}% more than MIACO; the paper has "
        f"{row.published:.1f}%."
        for row in acs.itertuples()
        if not row.low <= row.published <= row.high
    ]
    placed = against_published(runs[runs.algorithm.isin(FRAMEWORK)], published)
    cases = placed.groupby(["instance", "magnitude", "draw"], sort=False).excess.mean()
    cases = cases.groupby(["instance", "magnitude"], sort=False).agg(["mean", "std"])
    lines += [
        f"- On {name} at m = {m:g} our cost is {row['mean']:+.1f}% from the paper's, where a draw "
        f"moves it by {row['std']:.1f}% (one standard deviation)."
        for (name, m), row in cases.iterrows()
        if abs(row["mean"]) > 3 * row["std"]
    ]
    return "\n".join(lines) or "- No ratio or case stands out in these runs."
