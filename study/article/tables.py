"""The article's tables, as rows of cells from the committed results. A star stresses a cell."""

import pandas as pd

from dvrp.report.statistics import SCORE
from dvrp.report.table import interval
from study.article.results import FAST, INSTANCES, SLOW, CommittedResults
from study.beyond.strong_rivals import ALL
from study.common.trails import DEFAULT, FITTED

Rows = list[list[str]]


def _at(trail: str, row: pd.Series) -> pd.Series:
    """Take the columns of one tau_0 out of a row that has both."""
    return row.filter(like=trail).rename(lambda name: name.removeprefix(f"{trail}_"))


def _plain(row: pd.Series) -> str:
    """Word an effect and its interval, for a table whose caption gives the unit."""
    return interval(row).replace("%", "")


def _costs(results: CommittedResults) -> Rows:
    first = results.table("table1").sort_values("frequency", kind="stable")
    rows = []
    for (f, name, m), case in first.groupby(["frequency", "instance", "magnitude"], sort=False):
        cells = []
        for column in case[SCORE], case.published:
            cells += [f"*{cost:.1f}" if cost == column.min() else f"{cost:.1f}" for cost in column]
        rows.append([str(f), name, f"{m:g}", *cells])
    return rows


def _claims(results: CommittedResults) -> Rows:
    rows = []
    for _, row in results.table("claims").iterrows():
        cells = [row.claim, f"{row.default_needed}/{row.default_tests}"]
        for found in _at(DEFAULT, row), _at(FITTED, row):
            cells += [_plain(found), f"{found.wins}:{found.losses}"]
        rows.append([*cells, row.verdict])
    return rows


def _fit_tests(results: CommittedResults) -> Rows:
    rows = []
    for _, row in results.table("fit_tests").iterrows():
        misses = [_plain(_at(trail, row)).replace("+", "") for trail in (DEFAULT, FITTED)]
        rows.append([row.test, str(row["values"]), *misses, f"{row['own samples']:.1f}"])
    return rows


def _tuned(results: CommittedResults) -> Rows:
    rows = []
    for name, rival in results.table("strong_rivals_tuned").groupby("algorithm", sort=False):
        by_cases = rival.set_index("cases")
        cells = [_plain(by_cases.loc[cases]) for cases in (ALL, FAST, SLOW)]
        by_instance = by_cases.effect[INSTANCES]
        rows.append([name, *cells, f"{by_instance.min():+.1f} to {by_instance.max():+.1f}"])
    return rows


def _conditions(results: CommittedResults) -> Rows:
    ants = results.table("memory_worth").query("scoring == 'paper'")
    groups = ants.groupby("situation", sort=False)
    return [[name, *both_trails.apply(_plain, axis=1)] for name, both_trails in groups]


def tables(results: CommittedResults) -> dict[str, Rows]:
    makers = _costs, _claims, _fit_tests, _tuned, _conditions
    return {make.__name__.lstrip("_"): make(results) for make in makers}
