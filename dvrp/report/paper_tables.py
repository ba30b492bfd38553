"""Tables I and II, laid out as in the paper."""

import math
from collections.abc import Callable

import pandas as pd

from dvrp.experiment.caveats import notes
from dvrp.experiment.comparison import Comparison, check_comparison
from dvrp.experiment.results import CASE
from dvrp.report.grid import Bold, Disputed, Grid, Opposite, Published, PublishedWinner, Spread
from dvrp.report.statistics import SCORE, signs, summarise, too_few
from dvrp.report.table import Table

_ACROSS = 12  # columns side by side


def _grids(
    frame: pd.DataFrame, cells: Callable[[pd.DataFrame], dict[tuple[str, str], str]]
) -> list[Grid]:
    """Lay a frame out as the paper does: a block for each f, a column for each instance and m.

    `cells` turns one case's rows of the frame into its column, as a dict by (key, label) of the
    table's rows. A table that would be too wide is cut into several grids.
    """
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


def decimals(least: float) -> int:
    """Choose the decimals that give a case's least cost four digits or more."""
    return max(1, 3 - math.floor(math.log10(least))) if 0 < least < 100 else 1


def _beside(ours: pd.DataFrame, published: pd.DataFrame | None, value: str) -> pd.DataFrame:
    """Add the `published` frame's column `value` to ours, as "published"."""
    if published is None:
        return ours
    if not isinstance(published, pd.DataFrame):
        raise ValueError(f"published must be a DataFrame, not {published!r:.60}")
    return ours.merge(published.rename(columns={value: "published"}), how="left")


def table1(comparison: Comparison, published: pd.DataFrame | None = None) -> Table:
    """Make Table I of a `comparison`: offline performance by Eq. (8).

    Its frame has the mean, sd and 95% interval of each algorithm in each case. Any `published`
    values are shown beside ours, and need the columns instance, frequency, magnitude, algorithm
    and offline_performance.
    """
    check_comparison(comparison)
    frame = _beside(summarise(comparison.runs, [*CASE, "algorithm"]), published, SCORE)
    paper = "published" in frame and frame.published.notna().any()

    def cells(case: pd.DataFrame) -> dict[tuple[str, str], str]:
        """Make one case's column: each algorithm's mean, its spread, and any published value."""
        least = case[SCORE].min()
        column = {}
        digits = decimals(least)

        def text(value: float, prefix: str = "") -> str:
            return "" if pd.isna(value) else f"{prefix}{value:.{digits}f}"

        for row in case.to_dict("records"):
            name = row["algorithm"]
            column[name, name] = (Bold if row[SCORE] == least else str)(text(row[SCORE]))
            column[name + "/", Spread("(sd)")] = Spread(text(row["sd"], "±"))
            if paper:
                # The paper's best is marked if it is not ours.
                upset = row["published"] == case.published.min() and row[SCORE] > least
                role = PublishedWinner if upset else Published
                column[name + "/", Published("(paper)")] = role(text(row["published"]))
        return column

    draws = comparison.runs.draw.nunique()
    traffic = f" on {draws} samples of the traffic" if draws > 1 else ""
    caption = (
        f"Table I. Offline performance: the mean of {frame.runs.max()} runs of "
        f"{comparison.best_costs.shape[1]} iterations{traffic}, and their standard deviation. "
        "Lower is better; our best in each case is bold."
    )
    if paper:
        caption += " The rows (paper) are the published values."
    key = "The paper's best is highlighted where it is not ours." if paper else ""
    return Table(frame, caption, _grids(frame, cells), key, notes(comparison))


def describe_tests(runs: pd.DataFrame, corrected: int | None) -> tuple[str, str]:
    """Return for a caption the name of the tests that `signs` makes on these runs, and a remark.

    `corrected` is the number of tests under Holm's correction, if it applies. The remark is empty
    unless there are too few runs for any test to be significant.
    """
    draws = runs.draw.nunique()
    tests = "Wilcoxon rank-sum tests"
    if draws > 1:
        tests = f"Wilcoxon signed-rank tests, paired on {draws} samples of the traffic,"
    if corrected:
        tests = f"{tests.rstrip(',')}, with Holm's correction for all {corrected},"
    return tests, too_few(runs.groupby([*CASE, "algorithm"]).size().min(), draws, corrected or 1)


def table2(
    comparison: Comparison, published: pd.DataFrame | None = None, *, correction: str | None = None
) -> Table:
    """Make Table II of a `comparison`: a test for each pair of algorithms in each case.

    On one sample of the traffic that is Wilcoxon's rank-sum test of the runs, as in the paper. On
    several it is his signed-rank test of the samples' means, which needs six or more. Any
    `published` signs are shown where they differ. `correction` may be "holm", for all the tests.
    """
    check_comparison(comparison)
    ours = signs(comparison.runs, correction)
    tests, remark = describe_tests(comparison.runs, len(ours) if correction else None)
    table = sign_table(ours, published, f"Table II. {remark}".strip(), tests)
    return table.with_notes(*notes(comparison))


def sign_table(
    ours: pd.DataFrame,
    published: pd.DataFrame | None,
    title: str,
    tests: str = "Wilcoxon rank-sum tests",
) -> Table:
    """Lay out a frame of `signs` as Table II, with the `published` sign wherever that differs."""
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
            if differs:
                text = Disputed(text) if "~" in (ours, theirs) else Opposite(text)
            column[row["first"], f"{row['first']} ⇔ {row['second']}"] = text
        return column

    caption = (
        f"{title} {tests} at the 0.05 level: the first algorithm is better (+), "
        "worse (\N{MINUS SIGN}) or not significantly different (~)."
    )
    key = ""
    if "published" in frame and frame.published.notna().any():
        caption += " Where the paper's sign differs, it follows in brackets."
        key = "Opposite signs are red; yellow means that only one side finds a difference."
    return Table(frame, caption, _grids(frame, cells), key)
