"""The docs' longer examples work as they are written."""

import json
import re

import numpy as np
from conftest import ROOT, Own

import dvrp


def test_optuna_finds_better_settings_than_most_that_it_tries():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    made = {}
    exec(re.search(r"let \[Optuna\].*?```python\n(.*?)```", page, re.DOTALL)[1], made)
    values = sorted(trial.value for trial in made["search"].trials)
    assert values[0] < values[len(values) // 2] and made["best"].beta > 3


def test_the_planners_week_gets_better_after_its_first_day(capsys):
    page = (ROOT / "docs" / "fleet" / "planner.md").read_text(encoding="utf-8")
    exec(re.search(r"## A week.*?```python\n(.*?)```", page, re.DOTALL)[1], {})
    first, *_, last = (sum(json.loads(line)) for line in capsys.readouterr().out.splitlines())
    assert last < first


def example(heading):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    return re.search(rf"# {heading}\n.*?```python\n(.*?)```", page, re.DOTALL)[1]


def test_the_genetic_algorithm_learns_and_keeps_to_the_budget(recwarn):
    made, code = {}, example("A population")
    exec(code, made)
    comparison = made["comparison"]
    curves = comparison.select("MemoryGA").best_costs
    assert len(code.splitlines()) <= 40 and not recwarn
    assert comparison.design["algorithms"]["MemoryGA"]["budget"] == 50
    assert curves[:, 800:900].mean() < 0.8 * curves[:, :100].mean()  # the same state, later


def test_ants_can_follow_another_heuristic():
    made = {"dvrp": dvrp, "np": np}
    exec(
        example("Your own algorithm").split("comparison =")[0] + example("Another heuristic"), made
    )
    blind = Own(lambda environment: environment.construct(environment.costs * 0 + 1, beta=0))
    saving, unguided = (
        dvrp.run("vrp45", dvrp.Traffic.cyclic, algorithm, 5, 20).offline_performance
        for algorithm in (made["Savings"](), blind)
    )
    assert saving < 0.7 * unguided
