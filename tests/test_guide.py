"""The docs' longer examples work as they are written."""

import json
import re

import pytest
from conftest import ROOT


@pytest.mark.filterwarnings("error")
def test_the_first_example_ends_in_a_table(tmp_path, monkeypatch):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {"__name__": "__main__"})
    table = (tmp_path / "idea" / "tests.tex").read_text()
    assert all(word in table for word in ("ReplaceWorst", "MMAS", "paired on 10", "tab:tests"))


def test_the_planners_week_gets_better_after_its_first_day(capsys):
    page = (ROOT / "docs" / "planner.md").read_text(encoding="utf-8")
    exec(re.search(r"## A week.*?```python\n(.*?)```", page, re.DOTALL)[1], {})
    first, *_, last = (sum(json.loads(line)) for line in capsys.readouterr().out.splitlines())
    assert last < first
