"""The field's table: every algorithm under every kind of change, and what it shows."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd
from matplotlib.figure import Figure

from dvrp import Comparison
from dvrp.report import critical_difference, effects
from dvrp.report.grid import Bold, Grid
from dvrp.report.table import Table, interval, plain_table
from study.common.wording import span, unless_one_draw

RING, SHUFFLED, NEVER = "ring", "shuffled", "never returning"  # these end the label of a kind
_SIGNED = "{:+.1f}"
KEEP_NOTHING = ["ACS", "RIACO", "EIACO", "Restart", "PACO"]
_CELL = ["change", "frequency"]


def in_order(things: Mapping[str, object], order: str) -> dict:
    return {name: thing for name, thing in things.items() if name.endswith(order)}


def diagram(comparisons: Mapping[str, Comparison], order: str) -> Figure:
    return critical_difference(in_order(comparisons, order))


def stacked(comparisons: Mapping[str, Comparison]) -> pd.DataFrame:
    frames = [one.runs.assign(change=name) for name, one in comparisons.items()]
    return pd.concat(frames, ignore_index=True)


def overview(ranking: Table, names: list[str]) -> Table:
    """Fit `report.ranking` on one page: a row for each kind of change and f."""
    frame = ranking.frame
    blocks = []
    for f, at_f in frame.groupby("frequency", sort=False):
        blocks.append([[f"f = {f}", *names]])
        for change, rows in at_f.groupby("change", sort=False):
            rows = rows.set_index("algorithm").loc[names]
            leading = rows.mean_rank - rows.mean_rank.min() <= rows.critical_difference
            cells = []
            for name in names:
                text = f"{rows.mean_rank[name]:.1f}"
                if name != "MIACO":
                    text += f" ({rows.effect[name]:+.1f})"
                cells.append(Bold(text) if leading[name] else text)
            blocks[-1].append([change, *cells])
    caption = (
        f"Mean ranks over {frame.rankings.max()} draws of the traffic, and in brackets the cost in "
        "percent above MIACO's. Bold ranks are within the critical difference "
        f"({frame.critical_difference.max():.1f}) of the row's best."
    )
    return replace(ranking, _caption=caption, _grids=[Grid([block]) for block in blocks])


def effect_against(runs: pd.DataFrame, name: str, reference: str) -> pd.DataFrame:
    """Estimate how many percent one algorithm is above another, for each kind of change and f."""
    frame = effects(runs[runs.algorithm.isin([name, reference])], "algorithm", reference, _CELL)
    return frame[frame.algorithm == name]


def _tally(rows: pd.DataFrame) -> str:
    return (
        f"{span(rows.effect, _SIGNED)}%; clearly lower in {(rows.high < 0).sum()} and "
        f"clearly higher in {(rows.low > 0).sum()} of {len(rows)}"
    )


def describe_by_situation(frame: pd.DataFrame) -> str:
    """Word the effects of `effect_against`, by whether states return and by f."""
    returning = ~frame.change.str.endswith(NEVER)
    lines = (
        f"- When states {when}, at f = {f}: {_tally(rows)} kinds of change."
        for when, part in {"return": frame[returning], "never return": frame[~returning]}.items()
        for f, rows in part.groupby("frequency")
    )
    return unless_one_draw(frame, "\n".join(lines))


def describe_leaders(ranking: Table) -> str:
    """Say who has the best mean rank, in which rows of the table."""
    frame = ranking.frame
    best = frame[frame.mean_rank == frame.groupby(_CELL).mean_rank.transform("min")]
    lines = []
    for f, at_f in best.groupby("frequency"):
        said = []
        for name, rows in sorted(at_f.groupby("algorithm"), key=lambda pair: -len(pair[1])):
            kinds = f" ({'; '.join(rows.change)})" if len(rows) <= 6 else ""
            said.append(f"**{name}** under {len(rows)}{kinds}")
        count = at_f.change.nunique()
        ties = " A tie counts for each." if len(at_f) > count else ""
        lines.append(f"- At f = {f}, of {count} kinds of change: {', '.join(said)}.{ties}")
    return "\n".join(["The best mean rank goes to:\n", *lines])


def by_instance(runs: pd.DataFrame, change: str) -> Table:
    frame = effects(runs[runs.change == change], "algorithm", "MIACO", ["frequency", "instance"])
    frame = frame[frame.algorithm != "MIACO"].sort_values("frequency", kind="stable")
    cells = frame.assign(cell=frame.effect.map("{:+.1f}".format))
    shown = cells.pivot_table("cell", ["frequency", "instance"], "algorithm", "first", sort=False)
    caption = f"Cost in percent above MIACO's, by instance, under {change}."
    return plain_table(frame, caption, shown=shown.reset_index())


def by_papers_rule(runs: pd.DataFrame, rescored: pd.DataFrame) -> pd.DataFrame:
    """Join the runs by the paper's rule to those of the colonies that cost no kept plan."""
    return pd.concat([rescored, runs[runs.algorithm.isin(KEEP_NOTHING)]], ignore_index=True)


def order_under(runs: pd.DataFrame, change: str) -> pd.DataFrame:
    """Set the algorithms against MIACO over all cases of one kind, cheapest first."""
    return effects(runs[runs.change == change], "algorithm", "MIACO", ["change"]).sort_values(
        "effect"
    )


def describe_order(runs: pd.DataFrame) -> str:
    lines = ["Over all cases, the lowest mean first, with the cost against MIACO's:\n"]
    for change in runs.change.unique():
        places = (
            "MIACO" if row.algorithm == "MIACO" else f"{row.algorithm} {interval(row)}"
            for _, row in order_under(runs, change).iterrows()
        )
        lines.append(f"- Under *{change}*: {', '.join(places)}.")
    return "\n".join(lines)


def settings(runs: pd.DataFrame) -> pd.DataFrame:
    """Compare each setting, labelled "name, setting", against the default of that name."""
    others = [label for label in runs.algorithm.unique() if ", " in label]
    return pd.concat(effect_against(runs, label, label.split(", ")[0]) for label in others)


def describe_settings(frame: pd.DataFrame) -> str:
    gains = frame[frame.high < 0]
    best = frame.sort_values("effect").iloc[0]
    cells = frame.groupby(_CELL).ngroups
    everywhere = [name for name, rows in gains.groupby("algorithm") if len(rows) == cells]
    text = (
        f"Another setting is clearly better than the default in {len(gains)} of {len(frame)} "
        f"comparisons, and clearly worse in {(frame.low > 0).sum()}. Better in all columns: "
        f"{'; '.join(everywhere) or 'none'}. The lowest cost against a default is that of "
        f"*{best.algorithm}* under *{best.change}* at f = {best.frequency}: {interval(best)}."
    )
    return unless_one_draw(frame, text)
