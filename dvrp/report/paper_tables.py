"""Tables I and II, laid out as in the paper."""

import math
from collections.abc import Callable
from typing import Any

import pandas as pd

from dvrp.experiment.comparison import CASE, Comparison
from dvrp.experiment.statistics import SCORE, signs, summary, too_few
from dvrp.report.grid import Bold, Disputed, Grid, Opposite, Published, PublishedWinner, Spread
from dvrp.report.table import Table

_ACROSS = 12  # columns side by side


def _grids(
    frame: pd.DataFrame, cells: Callable[[pd.DataFrame], dict[tuple[str, str], str]]
) -> list[Grid]:
    """Lay out a block per f, a column per instance and m. `cells` keys them by (row, label)."""
    columns = {case: cells(group) for case, group in frame.groupby(CASE, sort=False)}
    names, fs, ms = (list(frame[column].unique()) for column in CASE)
    rows = next(iter(columns.values()))
    step = max(1, _ACROSS // len(ms))
    grids = []
    for first in range(0, len(names), step):
        shown = [(name, m) for name in names[first : first + step] for m in ms]
        blocks = [
            [
                [f"f = {f}, m ⇒", *(f"{m:g}" for _, m in shown)],
                *([row[1], *(columns[name, f, m][row] for name, m in shown)] for row in rows),
            ]
            for f in fs
        ]
        grids.append(Grid(blocks, {name: len(ms) for name, _ in shown}))
    return grids


def _beside(ours: pd.DataFrame, published: pd.DataFrame | None, value: str) -> pd.DataFrame:
    if published is None:
        return ours
    return ours.merge(published.rename(columns={value: "published"}), how="left")


def table1(comparison: Comparison, published: pd.DataFrame | None = None) -> Table:
    """Make Table I, of offline performance by Eq. (8), beside any `published` values."""
    frame = _beside(summary(comparison.runs, [*CASE, "algorithm"]), published, SCORE)
    paper = "published" in frame and frame.published.notna().any()

    def cells(case: pd.DataFrame) -> dict[tuple[str, str], str]:
        least = case[SCORE].min()
        column = {}
        digits = max(1, 3 - math.floor(math.log10(least))) if 0 < least < 100 else 1

        def text(value: Any, prefix: str = "") -> str:
            return "" if pd.isna(value) else f"{prefix}{value:.{digits}f}"

        for row in case.to_dict("records"):
            name = row["algorithm"]
            column[name, name] = (Bold if row[SCORE] == least else str)(text(row[SCORE]))
            column[name + "/", Spread("(sd)")] = Spread(text(row["sd"], "±"))
            if paper:
                upset = row["published"] == case.published.min() and row[SCORE] > least
                role = PublishedWinner if upset else Published
                column[name + "/", Published("(paper)")] = role(text(row["published"]))
        return column

    caption = (
        f"Table I. Offline performance: the mean of {frame.runs.max()} runs of "
        f"{comparison.best_costs.shape[1]} iterations, and their standard deviation. "
        "Lower is better; our best in each case is bold."
    )
    if paper:
        caption += " The rows (paper) are the published values."
    key = "The paper's best is highlighted where it is not ours." if paper else ""
    return Table(frame, caption, _grids(frame, cells), key)


def table2(comparison: Comparison, published: pd.DataFrame | None = None) -> Table:
    """Make Table II, of Wilcoxon rank-sum tests of each pair, beside any `published` signs."""
    remark = too_few(comparison.runs.groupby([*CASE, "algorithm"]).size().min())
    return sign_table(signs(comparison.runs), published, f"Table II. {remark}".strip())


def sign_table(ours: pd.DataFrame, published: pd.DataFrame | None, title: str) -> Table:
    frame = _beside(ours, published, "verdict")
    if frame.empty:
        return Table(frame, "Table II needs two algorithms or more.", [])

    def cells(case: pd.DataFrame) -> dict[tuple[str, str], str]:
        column = {}
        for row in case.to_dict("records"):
            ours = row["verdict"]
            theirs = row.get("published")
            differs = pd.notna(theirs) and theirs != ours
            text = (f"{ours} ({theirs})" if differs else ours).replace("-", "\N{MINUS SIGN}")
            role = str if not differs else Disputed if "~" in (ours, theirs) else Opposite
            column[row["first"], f"{row['first']} ⇔ {row['second']}"] = role(text)
        return column

    caption = (
        f"{title} Wilcoxon rank-sum tests at the 0.05 level: the first algorithm is better (+), "
        "worse (\N{MINUS SIGN}) or not significantly different (~)."
    )
    key = ""
    if "published" in frame and frame.published.notna().any():
        caption += " Where the paper's sign differs, it follows in brackets."
        key = "Opposite signs are red; yellow means that only one side finds a difference."
    return Table(frame, caption, _grids(frame, cells), key)
