"""The article's tables, as rows of cells from the committed results. A star stresses a cell."""

import pandas as pd

from dvrp.colony.parameters import PAPER
from dvrp.report.statistics import SCORE
from study.article.results import CHANGED, FAST, LONG, SLOW, CommittedResults
from study.readings.combined import is_predicted
from study.readings.single import DEFAULT

Rows = list[list[str]]
_SYMBOLS = {
    "evaporation": "\N{GREEK SMALL LETTER RHO}",
    "replacement_rate": "r",
    "short_memory_size": "K\N{LATIN SUBSCRIPT SMALL LETTER S}",
    "population_size": "K",
}


def _signed(centre: float, low: float, high: float) -> str:
    return f"{centre:+.1f} ({low:+.1f} to {high:+.1f})"


def _costs(results: CommittedResults) -> Rows:
    first = results.table("table1").sort_values("frequency", kind="stable")
    rows = []
    for (f, name, m), case in first.groupby(["frequency", "instance", "magnitude"], sort=False):
        case = case.set_index("algorithm").loc[[algorithm.name for algorithm in PAPER]]
        cells = []
        for column in case[SCORE], case.published:
            cells += [f"*{cost:.1f}" if cost == column.min() else f"{cost:.1f}" for cost in column]
        rows.append([str(f), name, f"{m:g}", *cells])
    return rows


def _claims(results: CommittedResults) -> Rows:
    return [
        [row.claim, _signed(row.gain, row.low, row.high), row.across_draws]
        for row in results.table("claims").itertuples()
    ]


def _ratios(results: CommittedResults) -> Rows:
    def cells(frame: pd.DataFrame) -> list[str]:
        return [
            ("" if inside else "*") + _signed(row.effect, row.predicted_low, row.predicted_high)
            for row, inside in zip(frame.itertuples(), is_predicted(frame), strict=True)
        ]

    default, explained = results.ratios(DEFAULT), results.ratios(CHANGED)
    published = [[name, str(f), f"{value:+.1f}"] for (name, f), value in default.published.items()]
    ours = zip(published, cells(default), cells(explained), strict=True)
    return [[*first, *others] for first, *others in ours]


def _standing(results: CommittedResults, name: str, scoring: str) -> list[str]:
    if name == "MIACO":
        return ["", "", ""]
    rows = (results.tuned(scoring, cases).loc[name] for cases in (FAST, SLOW, LONG))
    return [
        ("*" if row.high < 0 else "") + f"{row.effect:+.1f}" + "°" * bool(row.low < 0 < row.high)
        for row in rows
    ]


def _tuned(results: CommittedResults) -> Rows:
    rows = []
    for name, settings in results.table("tuning").groupby("algorithm", sort=False):
        beta, _, own = settings.itertuples()
        cells = [cell for rule in ("paper", "evaluated") for cell in _standing(results, name, rule)]
        rows.append(
            [name, f"{_SYMBOLS[own.setting]}: {own.tried}", own.chosen, beta.chosen, *cells]
        )
    return rows


def tables(results: CommittedResults) -> dict[str, Rows]:
    makers = _costs, _claims, _ratios, _tuned
    return {make.__name__.lstrip("_"): make(results) for make in makers}
