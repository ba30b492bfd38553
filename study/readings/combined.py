"""A search for the combination of readings that gives Table I's ratios between algorithms."""

import numpy as np
import pandas as pd

from dvrp.experiment.comparison import CASE
from dvrp.report.statistics import SCORE
from dvrp.report.table import Table, plain_table
from study.common import prediction
from study.common.across_draws import PAPER_ROLES, against_published
from study.common.wording import ONE_DRAW, moved, span

FRAMEWORK = ("RIACO", "MEACO", "MIACO")
_FOR_A_RANGE = 5  # draws; one more falls outside it a third of the time


def ratios(runs: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    return prediction.ratios(runs, published, ["reading", "frequency"])


def misses(frame: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Shift the ratios for a forest plot in which 0 is the paper's ratio."""
    shifted = frame.assign(**{k: frame[k] - frame.published for k in ("effect", "low", "high")})
    return {f"miss at f = {f}, in points": g for f, g in shifted.groupby("frequency")}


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
        f"The grid, on {runs.draw.nunique()} draws. The miss is the root mean square over the "
        "three rivals at both f, in points. The distance is that of the median cell, in percent."
    )
    return plain_table(frame.reset_index(), caption, shown=shown.reset_index(), digits=2)


def choose(grid: Table) -> str:
    return grid.frame.reading[grid.frame.miss.idxmin()]


def ratio_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    return prediction.ratio_table(
        ratios(runs, published), ["algorithm", "frequency"], runs, "reading"
    )


def instance_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    frame = prediction.ratios(runs, published, ["reading", "instance"])
    return prediction.ratio_table(frame, ["algorithm", "instance"], runs, "reading")


def describe_ratios(table: Table, best: str, rival: str) -> str:
    ours, theirs = (table.frame[table.frame.reading == name] for name in (best, rival))
    if ours.low.isna().all():
        return ONE_DRAW
    widths = span(ours.predicted_high - ours.predicted_low, "{:.1f}")
    inside, narrowed = (prediction.is_predicted(ours, k).sum() for k in ("predicted", "narrowed"))
    return (
        f"**Under *{best}*, {inside} of the paper's {len(ours)} ratios lie inside our prediction "
        f"intervals, and none is missed by more than {ours.miss.abs().max():.1f} points.** The "
        f"intervals are {widths} points wide. A cell "
        "of the paper averages more runs than ours, so these intervals are somewhat too wide. "
        f"Narrowed for that, they hold {narrowed}. Under the rival, *{rival}*, "
        f"{prediction.is_predicted(theirs).sum()} lie inside, and the largest miss is "
        f"{theirs.miss.abs().max():.1f}."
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


def describe_scatter(table: Table, draws: int) -> str:
    if draws < _FOR_A_RANGE:
        return f"It takes {_FOR_A_RANGE} draws for their range of scatter to say anything."
    lines = []
    for name, paper, least, most in table.frame.itertuples(index=False):
        place = "above" if paper > most else "below" if paper < least else "within"
        lines.append(
            f"- Under *{name}*, the paper's scatter of {paper:.1f}% is **{place}** the range of "
            f"our draws, {least:.1f} to {most:.1f}%."
        )
    return "\n".join(lines)


def _outside(frame: pd.DataFrame, places: pd.Series) -> list[str]:
    return [
        f"- {row.algorithm} {places[row.Index]} has a cost {moved(row.effect)} than MIACO's; "
        f"in the paper it is {moved(row.published)}."
        for row in frame[~prediction.is_predicted(frame)].itertuples()
    ]


def case_levels(runs: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Set our costs against the paper's by instance and m, with the range of one draw."""
    placed = against_published(runs[runs.algorithm.isin(FRAMEWORK)], published)
    frame = prediction.levels(placed, ["instance", "magnitude"])
    return frame.assign(outside=(frame.low > 0) | (frame.high < 0))


def describe_unexplained(runs: pd.DataFrame, published: pd.DataFrame) -> str:
    """Say what a reading leaves: the ratios and the cases that no draw comes near."""
    if runs.draw.nunique() == 1:
        return f"- {ONE_DRAW}"
    by_speed, by_instance = ratios(runs, published), instance_table(runs, published).frame
    lines = _outside(by_speed, "at f = " + by_speed.frequency.astype(str))
    lines += _outside(by_instance, "on " + by_instance.instance)
    lines += [
        f"- On {row.instance} at m = {row.magnitude:g} our cost is {row.effect:+.1f}% from the "
        f"paper's ({row.low:+.1f} to {row.high:+.1f} for one draw)."
        for row in case_levels(runs, published).query("outside").itertuples()
    ]
    return "\n".join(lines) or "- No ratio or case stands out in these runs."
