"""Sentences on how a comparison's algorithms were scored, and on where their budgets differed."""

from collections.abc import Iterator

import pandas as pd

from dvrp._base.wording import listed
from dvrp.experiment.design import Design

_OFTEN = 0.05  # of an algorithm's periods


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
    labels = effort.algorithm.unique()
    if len(labels) < 2:
        return []
    algorithms = pd.DataFrame([design["algorithms"][label] for label in labels], index=labels)
    if design["seconds"] is None:
        budgets = _unequal_evaluations(algorithms)
    else:
        budgets = _unequal_time(algorithms, effort)
    return [*budgets, *_repeated_draws(design)]


def _unequal_evaluations(algorithms: pd.DataFrame) -> Iterator[str]:
    only_search = algorithms.local_search & (algorithms.budget <= 1)
    groups = algorithms[~only_search].groupby("budget")
    if len(groups) > 1:
        budgets = (f"{budget} for {listed(group.index)}" for budget, group in groups)
        yield f"The budgets are unequal, in evaluations an iteration: {'; '.join(budgets)}."
    if searching := list(algorithms.index[algorithms.local_search]):
        verb = "may be" if len(searching) == len(algorithms) else "are"
        yield (
            f"The budgets {verb} unequal: evaluations do not count the search of "
            f"{listed(searching)}. seconds= gives all the same time."
        )


def _unequal_time(algorithms: pd.DataFrame, effort: pd.DataFrame) -> Iterator[str]:
    late = effort.groupby("algorithm", sort=False).late_periods.mean()
    shares = [f"{share:.0%} for {label}" for label, share in late[late > _OFTEN].items()]
    if shares:
        yield (
            "The budgets are unequal: the share of periods that took over 1.1 times their time "
            f"is {listed(shares)}."
        )
    variants = algorithms.index[algorithms.based_on == "ModularMIACO"]
    classes = set(algorithms["class"])
    if len(variants) and "dvrp.MIACO" in classes and "dvrp.ModularMIACO" not in classes:
        yield (
            f"At equal time MIACO, which is compiled, makes more steps than {listed(variants)} "
            "would with no change at all. Add ModularMIACO() to see what a change is worth."
        )


def _repeated_draws(design: Design) -> Iterator[str]:
    cases = [repr((c["instance"], c["magnitude"], c["traffic"])) for c in design["cases"]]
    if len(set(cases)) < len(cases):
        yield "Several draws have the very same traffic, so they only repeat the runs on it."
