"""The article's tables, as rows of cells from the committed results. A star stresses a cell."""

from typing import Any

import pandas as pd

from dvrp.colony.parameters import PAPER
from dvrp.report.statistics import SCORE
from study.article.results import ALONE, SEARCHING, CommittedResults
from study.common.prediction import is_predicted

Rows = list[list[str]]
_SYMBOLS = {
    "evaporation": "\N{GREEK SMALL LETTER RHO}",
    "replacement_rate": "r",
    "short_memory_size": "K\N{LATIN SUBSCRIPT SMALL LETTER S}",
    "population_size": "K",
}


def _signed(centre: float, low: float, high: float, digits: int = 1) -> str:
    return f"{centre:+.{digits}f} ({low:+.{digits}f} to {high:+.{digits}f})"


def _effect(row: Any) -> str:
    return _signed(row.effect, row.low, row.high)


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
    stronger = results.table("strong_rivals_claims").set_index("claim").across_draws
    rows = []
    for row in results.table("claims").itertuples():
        gain = _signed(row.gain, row.low, row.high)
        rows.append([row.claim, gain, row.across_draws, stronger.get(row.claim, "")])
    return rows


def _ratios(results: CommittedResults) -> Rows:
    def cells(frame: pd.DataFrame) -> list[str]:
        return [
            ("" if inside else "*") + _signed(row.effect, row.predicted_low, row.predicted_high, 2)
            for row, inside in zip(frame.itertuples(), is_predicted(frame), strict=True)
        ]

    default, explained = results.by_default(), results.explained()
    published = [[name, str(f), f"{value:+.2f}"] for (name, f), value in default.published.items()]
    ours = zip(published, cells(default), cells(explained), strict=True)
    return [[*first, *others] for first, *others in ours]


def _setting(label: str) -> dict[str, str]:
    return dict(choice.split(" = ") for choice in label.split(": ")[1].split(", "))


def _standing(results: CommittedResults, name: str, scoring: str) -> list[str]:
    if name == "MIACO":
        return ["", "", ""]
    overall, *speeds = (results.tuned(scoring, k).loc[name] for k in ("all", "f = 10", "f = 100"))
    return [_effect(overall), *(f"{row.effect:+.1f}" for row in speeds)]


def _tuned(results: CommittedResults) -> Rows:
    tried = results.runs("tuning").algorithm.unique()
    rows = []
    for name, label in results.table("tuning")[["algorithm", "label"]].itertuples(index=False):
        chosen = _setting(label)
        own = list(chosen)[-1]
        values = dict.fromkeys(_setting(one)[own] for one in tried if one.startswith(f"{name}: "))
        ways = "two ways" if chosen["deposit"] == "both" else "one way"
        cells = [cell for rule in ("paper", "evaluated") for cell in _standing(results, name, rule)]
        choice = f"{chosen[own]}, {chosen['beta']}, {ways}"
        rows.append([name, f"{_SYMBOLS[own]}: {', '.join(values)}", choice, *cells])
    return rows


def _ablation(results: CommittedResults) -> Rows:
    columns = [results.ablation(search, f) for search in (ALONE, SEARCHING) for f in (10, 100)]
    return [[name, *(_effect(frame.loc[name]) for frame in columns)] for name in columns[0].index]


def tables(results: CommittedResults) -> dict[str, Rows]:
    makers = _costs, _claims, _ratios, _tuned, _ablation
    return {make.__name__.lstrip("_"): make(results) for make in makers}
