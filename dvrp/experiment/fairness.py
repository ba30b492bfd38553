"""Sentences on how a comparison's algorithms were scored, and on where that was unequal."""

from collections.abc import Iterable

import pandas as pd

from dvrp.experiment.design import Design

_OFTEN = 0.05  # of an algorithm's periods


def _listed(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def conditions(design: Design) -> list[str]:
    """Say what departs from the paper's way to score and to count."""
    found = []
    if design["scoring"] == "evaluated":
        found.append("Every plan that an algorithm costs counts towards its score.")
    if design["seconds"] is not None:
        found.append(f"Each period had {design['seconds']:g} s, so the runs do not repeat exactly.")
    return found


def inequalities(design: Design, effort: pd.DataFrame) -> list[str]:
    """Say what makes a comparison of the algorithms in `effort` unfair."""
    algorithms = {label: design["algorithms"][label] for label in effort.algorithm.unique()}
    if len(algorithms) < 2:
        return []

    def having(key: str, value: object) -> list[str]:
        return [label for label, algorithm in algorithms.items() if algorithm[key] == value]

    found = []
    by_paper, by_all = having("scoring", "paper"), having("scoring", "evaluated")
    if by_paper and by_all:
        found.append(
            f"The scoring is mixed: every plan that is evaluated counts for {_listed(by_all)}, but "
            f'not for {_listed(by_paper)}. scoring="evaluated" gives one rule for all.'
        )
    if design["seconds"] is not None:
        late = effort.groupby("algorithm", sort=False).late_periods.mean()
        shares = [f"{share:.0%} for {label}" for label, share in late[late > _OFTEN].items()]
        if shares:
            found.append(
                "The budgets are unequal: the share of periods that took over 1.1 times their time "
                f"is {_listed(shares)}."
            )
        return found
    searching = having("local_search", True)
    by_budget: dict[int, list[str]] = {}
    for label in having("local_search", False):
        by_budget.setdefault(algorithms[label]["budget"], []).append(label)
    if len(by_budget) > 1:
        budgets = (f"{budget} for {_listed(by_budget[budget])}" for budget in sorted(by_budget))
        found.append(f"The budgets are unequal, in evaluations an iteration: {'; '.join(budgets)}.")
    if searching:
        found.append(
            f"The budgets are unequal: evaluations do not count the search of "
            f"{_listed(searching)}. seconds= gives all the same time."
        )
    return found
