"""What a reader must be told about a comparison: its scoring, and anything that makes it unfair.

These sentences end the caption of each table. Those that point to a fault are warnings too.
"""

from collections.abc import Iterator

import pandas as pd

from dvrp._base.messages import listed
from dvrp.experiment.design import Design
from dvrp.experiment.results import Results, effort_of

_OFTEN = 0.05  # the share of an algorithm's periods that may be late without a word


def notes(results: Results) -> list[str]:
    """List all that a table's caption must say."""
    design = results.design
    if design is None:
        return []
    found = []
    if design["scoring"] == "evaluated":
        found.append("Every solution that an algorithm evaluates counts towards its score.")
    if design["seconds"] is not None:
        found.append(f"Each period had {design['seconds']:g} s, so the runs do not repeat exactly.")
    return [*found, *faults(results, design)]


def faults(results: Results, design: Design) -> Iterator[str]:
    """Say what makes a comparison of these algorithms unfair or pointless."""
    effort = effort_of(results)
    if effort is None:
        yield "The runs were edited, so it is unknown whether the budgets were equal."
        return
    labels = effort.algorithm.unique()
    if len(labels) < 2:
        return
    algorithms = pd.DataFrame([design["algorithms"][label] for label in labels], index=labels)
    if design["seconds"] is None:
        yield from _unequal_evaluations(algorithms)
    else:
        yield from _unequal_time(algorithms, effort)
    cases = [
        repr((case["instance"], case["magnitude"], case["traffic"])) for case in design["cases"]
    ]
    if len(set(cases)) < len(cases):
        yield "Several draws have identical traffic, so they only repeat the runs on it."
    yield from _same_runs(results.runs)


def _unequal_evaluations(algorithms: pd.DataFrame) -> Iterator[str]:
    """Name budgets that differ, and searches that no budget counts. Each row is an algorithm."""
    only_searches = algorithms.local_search & (algorithms.budget <= 1)
    groups = algorithms[~only_searches].groupby("budget")
    if len(groups) > 1:
        budgets = (f"{budget} for {listed(group.index)}" for budget, group in groups)
        yield f"The budgets are unequal, in evaluations an iteration: {'; '.join(budgets)}."
    searching = algorithms.index[algorithms.local_search]
    if len(searching):
        verb = "may be" if len(searching) == len(algorithms) else "are"
        yield (
            f"The budgets {verb} unequal: evaluations do not count the search of "
            f"{listed(searching)}. seconds= gives all the same time."
        )


def _unequal_time(algorithms: pd.DataFrame, effort: pd.DataFrame) -> Iterator[str]:
    """Name those who overran their time, and Python variants that race the compiled MIACO."""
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


def _same_runs(runs: pd.DataFrame) -> Iterator[str]:
    """Name algorithms whose scores agree to the last bit in every run.

    One was probably meant to differ, and its change never took effect.
    """
    labels_by_scores: dict[tuple[float, ...], list[str]] = {}
    for label, scores in runs.groupby("algorithm", sort=False).offline_performance:
        labels_by_scores.setdefault(tuple(sorted(scores)), []).append(label)
    for labels in labels_by_scores.values():
        if len(labels) > 1:
            yield (
                f"{listed(labels)} gave exactly the same runs. If that is not meant, look for a "
                "misspelt method, or a setting that is never read."
            )
