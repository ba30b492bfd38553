"""Comparisons across draws of the traffic, with the draw as the unit and as the pairing."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from dvrp.experiment.comparison import CASE
from dvrp.report.grid import Published
from dvrp.report.statistics import LEVEL, SCORE, holm, paired_effect, pairs_of, per_draw
from dvrp.report.table import Table, interval, plain_table
from study.common.wording import ONE_DRAW, UNPUBLISHED, tally

PAPER_ROLES = {"the paper": Published}  # the role of a row or column with this heading


def effects_by_case(runs: pd.DataFrame) -> pd.DataFrame:
    """Make Table II across draws, with Holm's correction over all of its tests."""
    rows = []
    pairs = pairs_of(runs)
    for case, group in runs.groupby(CASE, sort=False):
        table = per_draw(group, "algorithm")
        key = dict(zip(CASE, case, strict=True))
        rows += [
            key | {"first": a, "second": b} | paired_effect(table[a], table[b]) for a, b in pairs
        ]
    frame = pd.DataFrame(rows)
    frame["p_holm"] = holm(frame.p_value)
    signs = np.where(frame.p_holm >= LEVEL, "~", np.where(frame.effect < 0, "+", "-"))
    return frame.assign(verdict=signs)


def ranking_table(runs: pd.DataFrame) -> Table:
    frame = effects_by_case(runs)
    rows = []
    for (f, first, second), group in frame.groupby(["frequency", "first", "second"], sort=False):
        table = per_draw(runs[runs.frequency == f], "algorithm")
        overall = interval(paired_effect(table[first], table[second]))
        ahead = f"{(group.effect < 0).sum()} of {len(group)}"
        rows.append((f, f"{first} ⇔ {second}", overall, ahead, tally(group.verdict)))
    columns = [
        "frequency",
        "pair",
        "the first against the second",
        "lower mean in",
        "significantly",
    ]
    shown = pd.DataFrame(rows, columns=columns)
    caption = (
        f"The ranking across {runs.draw.nunique()} draws: the mean difference and its 95% interval "
        "(negative favours the first), and the cases. The last column is after Holm's correction "
        f"over all {len(frame)} paired t-tests, which misses many small differences. The CSV file "
        "has each case."
    )
    if runs.draw.nunique() == 1:
        caption = f"The ranking on one draw: negative favours the first. {ONE_DRAW}"
    return plain_table(frame, caption, shown=shown)


def published_among(wanted: Sequence[Any], published: pd.Series) -> list[Any]:
    """Keep those of `wanted` that were published, or else the first that was."""
    return [value for value in wanted if value in set(published)] or published.tolist()[:1]


def against_published(
    runs: pd.DataFrame, published: pd.DataFrame, by: Sequence[str] = ()
) -> pd.DataFrame:
    """Find how many percent we are above the paper, for each cell of Table I and each draw."""
    ours = runs.groupby([*by, *CASE, "algorithm", "draw"], sort=False)[SCORE].mean().reset_index()
    both = ours.merge(published.rename(columns={SCORE: "published"}))
    return both.assign(excess=100 * (both[SCORE] / both.published - 1))


def describe_placement(placed: pd.DataFrame) -> str:
    if placed.empty:
        return UNPUBLISHED
    cells = placed.groupby([*CASE, "algorithm"]).excess.agg(["min", "max", "std"])
    below, above = (cells["min"] > 0).sum(), (cells["max"] < 0).sum()
    draws = placed.draw.nunique()
    if draws == 1:
        return "One draw of the traffic has no range in which to look for the published cells."
    expected = len(cells) * (draws - 1) / (draws + 1)  # one of draws + 1 is neither extreme
    return (
        f"{len(cells) - below - above} of the {len(cells)} published cells lie within the range of "
        f"our {draws} draws, {below} below it and {above} above it. If our program were the "
        f"authors', about {expected:.0f} would lie within it, or more, since their cells average "
        "more runs. From draw to draw a cell moves with a standard deviation of "
        f"{cells['std'].min():.1f} to {cells['std'].max():.1f}%."
    )
