"""Where we differ from Table I, and whether a single reading accounts for it."""

from typing import Any

import pandas as pd

from dvrp.experiment.comparison import CASE
from dvrp.report import effects
from dvrp.report.statistics import SCORE, paired_effect, per_draw
from dvrp.report.table import Table, interval, plain_table
from study.common.across_draws import PAPER_ROLES, against_published
from study.common.wording import ONE_DRAW, UNPUBLISHED, off_design

PUBLISHED = "the paper"
# Labels of notebook 6's readings.
DEFAULT = "default"
BLIND_ACS = "ACS: no pheromone (a control)"
_ONE_R = "one R per state"
_TWO_MAGNITUDES = "Growth takes two magnitudes."
# Each column of the table in words, with a place for our value and for the paper's.
_MISFITS = {
    "distance from Table I": "Our cells are on average {:.1f}% from Table I",
    "vrp72 at m = 0.75 above the paper": "vrp72 at m = 0.75 is {:+.1f}% from its published cost",
    "RIACO above MIACO": "At f = {f} RIACO's cost is {:+.1f}% from MIACO's (paper: {:+.1f}%)",
    "ACS above RIACO": "At f = {f} ACS's cost is {:+.1f}% from RIACO's (paper: {:+.1f}%)",
    "MEACO above MIACO": "At f = {f} MEACO's cost is {:+.1f}% from MIACO's (paper: {:+.1f}%)",
}


def _measures(runs: pd.DataFrame, published: pd.DataFrame) -> dict[str, Any]:
    placed = against_published(runs, published)
    fast = per_draw(runs[runs.frequency == runs.frequency.min()], "algorithm")
    values = [
        placed.groupby([*CASE, "algorithm"]).excess.mean().abs().mean(),
        placed.query("instance == 'vrp72' and magnitude == 0.75").excess.mean(),
        *(
            float(100 * (fast[first] / fast[second] - 1).mean())
            for first, second in [("RIACO", "MIACO"), ("ACS", "RIACO"), ("MEACO", "MIACO")]
        ),
    ]
    ranking = ", ".join(per_draw(runs, "algorithm").mean().sort_values().index)
    return {"ranking": ranking} | dict(zip(_MISFITS, values, strict=True))


def _published_cases(runs: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Keep the runs of the paper's cases, so that like is set against like; or else all."""
    shared = runs.merge(published[CASE].drop_duplicates())
    return runs if shared.empty else shared


def misfit_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    runs = _published_cases(runs, published)
    groups = dict(iter(runs.groupby("reading", sort=False)))
    theirs = groups[DEFAULT].drop(columns=SCORE).merge(published)
    groups = ({PUBLISHED: theirs} if len(theirs) else {}) | groups
    rows = [{"reading": name} | _measures(group, published) for name, group in groups.items()]
    caption = (
        "The ranking, best first, and the known misfits in percent, under each reading. "
        f"The last three columns are at f = {runs.frequency.min()}."
    )
    return plain_table(pd.DataFrame(rows), caption, roles=PAPER_ROLES)


def describe_misfits(runs: pd.DataFrame, published: pd.DataFrame) -> str:
    """Say which readings account for each misfit, by closing three quarters of it."""
    frame = misfit_table(runs, published).frame
    frame = frame.set_index("reading").drop(columns="ranking").dropna(axis=1)
    fast = _published_cases(runs, published).frequency.min()
    if PUBLISHED not in frame.index:
        return UNPUBLISHED
    if runs.draw.nunique() == 1:
        return ONE_DRAW
    lines = []
    for name, column in frame.drop(BLIND_ACS, errors="ignore").items():
        off = (column - column[PUBLISHED]).abs().drop(PUBLISHED)
        others = off.drop(DEFAULT).sort_values(kind="stable")
        enough = others.index[others <= off[DEFAULT] / 4]
        outcome = "Accounted for by"
        if enough.empty:
            enough = others.index[:1]
            outcome = "No reading accounts for it; closest is"
        named = [f"*{reading}* ({column[reading]:.1f}%)" for reading in enough]
        misfit = _MISFITS[name].format(column[DEFAULT], column[PUBLISHED], f=fast)
        lines.append(f"- {misfit}. {outcome} {' or '.join(named)}.")
    return off_design(_published_cases(runs, published)) + "\n".join(lines)


def describe_blind_acs(runs: pd.DataFrame) -> str:
    costs = per_draw(runs[runs.algorithm == "ACS"], "reading")
    blind = interval(paired_effect(costs[BLIND_ACS], costs[DEFAULT]))
    smaller = interval(paired_effect(costs["ACS: smaller first trail"], costs[DEFAULT]))
    return (
        f"Ignoring the pheromone altogether (alpha = 0) changes ACS's cost by {blind}. The "
        f"textbook's smaller first trail, 1 / (n C_nn), changes it by {smaller}."
    )


def upsets(runs: pd.DataFrame) -> pd.DataFrame:
    """Find the readings under which a rival's mean is below MIACO's."""
    frame = effects(runs, "algorithm", "MIACO", ["reading"])
    return frame[frame.effect < 0]


def describe_winners(table: Table, runs: pd.DataFrame) -> str:
    rankings = table.frame.set_index("reading").ranking
    rankings = rankings.drop([PUBLISHED, BLIND_ACS], errors="ignore")
    winners, losers = rankings.str.split(", ").str[0], rankings.str.split(", ").str[-1]
    lines = [
        f"**MIACO has the lowest mean under {(winners == 'MIACO').sum()} of the {len(winners)} "
        f"readings, and ACS the highest under {(losers == 'ACS').sum()}.**\n"
    ]
    if runs.draw.nunique() == 1:
        return f"{lines[0]}\n{ONE_DRAW}"
    for _, row in upsets(runs).iterrows():
        outcome = "is clearly ahead of" if row.high < 0 else "cannot be told apart from"
        lines.append(f"- Under *{row.reading}*, {row.algorithm} {outcome} MIACO: {interval(row)}.")
    return "\n".join(lines)


def growth_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    """Measure how much dearer the heaviest traffic is than the next, which solvers hardly move."""
    lighter = runs.magnitude.min()
    heavier = runs.magnitude.max()
    if lighter == heavier:
        return plain_table(pd.DataFrame(columns=["instance"]), _TWO_MAGNITUDES)
    rows = []
    for name, group in runs.groupby("instance", sort=False):
        theirs = group.drop(columns=SCORE).merge(published).groupby("magnitude")[SCORE].first()
        theirs = theirs.reindex([lighter, heavier])
        paper = 100 * (theirs.iloc[1] / theirs.iloc[0] - 1)
        means = group.pivot_table(SCORE, ["reading", "draw"], "magnitude")
        growth = 100 * (means[heavier] / means[lighter] - 1)
        rows.append({"instance": name, "the paper": paper})
        for reading, word in {DEFAULT: "our", _ONE_R: "one R:"}.items():
            rows[-1] |= {
                f"{word} lowest draw": growth[reading].min(),
                f"{word} highest draw": growth[reading].max(),
                f"{word} draws as low": None
                if pd.isna(paper)
                else (growth[reading] <= paper).sum(),
            }
    caption = (
        f"Percent growth of MIACO's cost from m = {lighter:g} to m = {heavier:g} over "
        f"{runs.draw.nunique()} draws, and in how many it is as low as the paper's: with our "
        "traffic, and with one R per state."
    )
    return plain_table(pd.DataFrame(rows), caption, roles=PAPER_ROLES)


def describe_growth(table: Table, draws: int) -> str:
    frame = table.frame.dropna()
    if table.frame.empty:
        return _TWO_MAGNITUDES
    if frame.empty:
        return UNPUBLISHED
    row = frame.loc[frame["the paper"].idxmin()]
    return (
        f"The paper's lowest growth is {row['the paper']:.0f}%, on {row.instance}. Our traffic "
        f"gives one as low in {row['our draws as low']:.0f} of {draws} draws, and one R per state "
        f"in {row['one R: draws as low']:.0f}."
    )
