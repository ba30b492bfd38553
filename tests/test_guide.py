"""The docs' longer examples work as they are written."""

import json
import re

from conftest import ROOT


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
