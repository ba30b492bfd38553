"""The walk from an idea to a table in docs/python.md works as it is written."""

import re

import pytest
from conftest import ROOT


@pytest.mark.filterwarnings("error")
def test_the_first_example_ends_in_a_table(tmp_path, monkeypatch):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {"__name__": "__main__"})
    table = (tmp_path / "idea" / "tests.tex").read_text()
    assert all(word in table for word in ("ReplaceDearest", "MMAS", "paired on 10", "tab:tests"))
