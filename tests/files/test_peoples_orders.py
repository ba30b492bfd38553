"""Each row of orders/expected.csv at the command line."""

import csv
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from dvrp.cli import main

FOLDER = Path(__file__).with_name("orders")
ROWS = list(csv.reader((FOLDER / "expected.csv").read_text("utf-8").splitlines()))[1:]


@pytest.mark.parametrize(("arguments", "expected"), ROWS)
def test_the_expected_result(arguments, expected, tmp_path, monkeypatch, capsys):
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    status = main([*shlex.split(arguments), "--json", "--iterations", "500"])
    out, notes = capsys.readouterr()
    if expected.startswith("refused: "):
        error = notes.splitlines()[-1]
        cause = re.sub(r"^dvrp: error: (\S+\.\w+: )?", "", error)  # the file's name is no cause
        assert status == 1 and expected.removeprefix("refused: ") in cause
        return
    assert status == 0, notes
    (plan,) = json.loads(out)["plans"]
    cost, _, more = expected.partition("; ")
    kind, _, value = more.partition(" ")
    assert plan["cost"] == pytest.approx(float(cost), abs=0.005)
    if kind == "lasts":
        assert max(plan["durations"]) == pytest.approx(float(value), abs=0.05)
    elif kind == "routes":
        assert sorted(map(sorted, plan["stops"])) == list(map(str.split, value.split(" / ")))
    else:
        assert kind in ("", "says") and value in notes
