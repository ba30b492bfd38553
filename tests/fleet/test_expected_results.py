"""Each row of each folder's expected.csv, at the command line."""

import csv
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from dvrp.cli import main

ROWS = [
    (table.parent.name, *row)
    for table in sorted(Path(__file__).parent.glob("*/expected.csv"))
    for row in list(csv.reader(table.read_text("utf-8").splitlines()))[1:]
]


def check_plans(plans, expected, notes):
    costs, _, more = expected.replace(" on the routes ", "; routes ").partition("; ")
    kind, _, value = more.partition(" ")
    assert [plan["cost"] for plan in plans] == pytest.approx(
        [float(cost) for cost in costs.replace(" and ", " ").split()], abs=0.005
    )
    plan = plans[0]
    if kind == "lasts":
        assert max(plan["durations"]) == pytest.approx(float(value), abs=0.05)
    elif kind == "routes":
        assert sorted(map(sorted, plan["stops"])) == list(map(str.split, value.split(" / ")))
    elif kind == "names":
        assert any(value in route for route in plan["stops"])
    else:
        assert kind in ("", "says") and value in notes


@pytest.mark.parametrize(("folder", "arguments", "expected"), ROWS)
def test_the_expected_result(folder, arguments, expected, tmp_path, monkeypatch, capsys):
    shutil.copytree(Path(__file__).with_name(folder), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    words = [*shlex.split(arguments), "--json"]
    status = main(words + ["--iterations", "500"] * (words[0] == "plan"))
    out, notes = capsys.readouterr()
    assert {file: file.read_bytes() for file in before} == before
    answers = expected.split(" or ")  # any of them is right
    refusals = [one.removeprefix("refused: ") for one in answers if one.startswith("refused: ")]
    if status:
        error = notes.splitlines()[-1]
        cause = re.sub(r"^dvrp: error: (\S+\.\w+: )?", "", error)  # the file's name is no cause
        assert status == 1 and any(refusal in cause for refusal in refusals), error
    else:
        printed, faults = json.loads(out), []
        results = [one for one in answers if not one.startswith("refused: ")]
        for result in results:
            try:
                check_plans(printed.get("plans", [printed]), result, notes)
            except AssertionError as fault:
                faults.append(fault)
        assert len(faults) < len(results), faults


def test_the_tables_of_cases_are_found():
    assert len(list(Path(__file__).parent.glob("*/expected.csv"))) == 4
