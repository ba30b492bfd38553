"""The suite's runs come with the package, and a researcher's are added to them."""

import os
import re
import subprocess
import sys
import time

import numpy as np
import pytest
from conftest import ROOT

import dvrp
from dvrp import report, suites
from dvrp.experiment.record import Record

PART = dict(instances="vrp45", frequencies=10, magnitudes=[0.1, 0.75])


@pytest.fixture
def computed(monkeypatch):
    names, compute = [], Record.of
    monkeypatch.setattr(Record, "of", lambda run: names.append(run.algorithm.name) or compute(run))
    return names


def test_it_opens_without_a_run_and_has_the_design_of_the_docs(computed):
    suite = dvrp.suite("cec2012")
    runs = suite.runs
    assert computed == [] and len(runs) == 24 * 9 * 30
    assert sorted(set(runs.draw)) == list(range(30)) and (runs.seed == 10**6 * runs.draw).all()
    assert (suite.design["scoring"], suite.design["iterations"]) == ("evaluated", 1000)
    assert {one["budget"] for one in suite.design["algorithms"].values()} == {50}
    assert (suites.FOLDER / "cec2012.runs.gz").stat().st_size < 2e6


def test_extending_with_miaco_repeats_its_rows_and_adds_their_curves(computed):
    part = dvrp.suite("cec2012", **PART)
    again = part.extend([dvrp.MIACO()])
    assert computed == ["MIACO"] * 60 and again.runs.equals(part.runs)
    assert (np.isfinite(again.best_costs[:, 0]) == (again.runs.algorithm == "MIACO")).all()


def test_a_row_that_does_not_repeat_is_noticed():
    part = dvrp.suite("cec2012", **PART, runs=1, algorithms="MIACO")
    part.runs.loc[0, "offline_performance"] += 1e-9
    with pytest.raises(ValueError, match="'MIACO', with other results"):
        part.extend([dvrp.MIACO()])


def test_saving_computes_no_curve_and_a_figure_only_those_that_it_shows(computed, tmp_path):
    part = dvrp.suite("cec2012", **PART, runs=2)
    part.save(tmp_path)
    assert computed == []
    for whole in part, dvrp.Comparison.load(tmp_path):
        two = whole.select(["MMAS", "ACS"])
        figure = report.dynamics(two, 10, magnitudes=[0.75])
        report.dynamics(two, 10, magnitudes=[0.75], folded=True)
        assert sorted(computed) == ["ACS", "ACS", "MMAS", "MMAS"]
        assert [text.get_text() for text in figure.legends[0].texts] == ["MMAS", "ACS"]
        shown = two.runs.query("magnitude == 0.75 and algorithm == 'MMAS'")
        drawn = figure.axes[0].lines[0].get_ydata()
        assert drawn.mean() == pytest.approx(shown.offline_performance.mean())
        computed.clear()


def test_curves_go_into_the_users_cache(computed, tmp_path):
    for _ in range(2):
        computed.clear()
        part = dvrp.suite("cec2012", **PART, runs=3, algorithms="ACS")
        report.dynamics(part.extend([dvrp.MIACO(beta=4)], cache=tmp_path), 10)
    assert computed.count("ACS") <= 2  # a sample of the six


def test_bad_input_is_refused_before_any_run(computed):
    with pytest.raises(ValueError, match="suite must be one of 'cec2012'"):
        dvrp.suite("cec2013")
    with pytest.raises(ValueError, match="'MIACO' has another beta"):
        dvrp.suite("cec2012", **PART).extend([dvrp.MIACO(beta=4)])
    with pytest.raises(ValueError, match="an option of extend must be"):
        dvrp.suite("cec2012", **PART).extend([dvrp.ACS()], runs=5)
    with pytest.raises(ValueError, match="cache must be the name of a folder"):
        dvrp.suite("cec2012", cache=True)
    assert computed == []


def test_the_guides_script_resumes_after_a_kill(tmp_path):
    """It runs on a part of the suite here, and counts the runs that it computes."""
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    script = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    assert len(script.splitlines()) <= 20
    small = "magnitudes=0.25, frequencies=100, runs=10"
    script = script.replace('"cec2012"', f'"cec2012", instances="vrp45", {small}')
    script = script.replace(', "vrp72", "vrp135"', "").replace("runs=3", small)
    counting = """
from dvrp.experiment.record import Record
compute = Record.of
Record.of = lambda run: print("ran", run.algorithm.name, flush=True) or compute(run)
"""
    (tmp_path / "study.py").write_text(counting + script)
    command = [sys.executable, "study.py"]
    options = dict(cwd=tmp_path, text=True, env=os.environ | {"PYTHONPATH": str(ROOT)})
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, **options) as first:
        while first.poll() is None and len(list(tmp_path.glob("runs/*/*/[!.]*"))) < 20:
            time.sleep(0.01)
        first.kill()
    assert not (tmp_path / "summary.tex").exists()
    ran = re.findall(r"^ran (\w+)", subprocess.check_output(command, **options), re.M)
    assert (
        set(ran) == {"ReplaceWorst"} and len(ran) <= 50 - 20 + 5 * 3
    )  # up to three checks of each
    table = (tmp_path / "summary.tex").read_text()
    assert all(word in table for word in ("ReplaceWorst", "MMAS", "paired on 10", "tab:summary"))
