"""make verify, on a project of one small notebook: it passes, and fails for each kind of fault."""

import os
import re
import runpy
import shutil
import subprocess
import sys

import numpy as np
import pytest
from conftest import ROOT

import dvrp
from dvrp.report.results import write_runs
from study.make.replay import Saved, read_results
from study.make.verify import choose_sample, verify

pytestmark = pytest.mark.filterwarnings("ignore:The budgets are unequal")  # to save time

NOTEBOOK = """# %%
import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact

artifact = Artifact()


class Own:
    def start(self, environment):
        pass

    def step(self, environment):
        environment.construct(environment.costs, 2)


# %%
algorithms = [dvrp.ACS(ants=2), dvrp.MIACO(ants=3, short_memory_size=3), Own()]
design = dict(frequencies=[2], magnitudes=[0.5], runs=4, iterations=3, cache=artifact.cache)
store = artifact.store("main", curves=True)
comparison = dvrp.compare("vrp45", algorithms, **design | dict(cache=store))
artifact.results("main", comparison.runs)
artifact.table("means", report.table1(comparison))

# %%
kinds = {"swapped": dvrp.Traffic.swapped, "congested": dvrp.Traffic.congested}
others = pd.concat(
    dvrp.compare("vrp45", algorithms[:1], traffic=kind, **design).runs.assign(change=name)
    for name, kind in kinds.items()
)
artifact.results("untabled", others, all_measures=True)
"""
MAIN, UNTABLED = "data/results/main.csv", "data/results/untabled.csv"
RUNS = "data/runs/main"
MEANS = {f"figures/means.{suffix}" for suffix in ("csv", "md", "tex")}


@pytest.fixture
def project(tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks/01_small.py").write_text(NOTEBOOK)
    (tmp_path / "notebooks/contents.toml").write_text("[paper.01_small]")
    monkeypatch.setenv("DVRP_OUTPUT", str(tmp_path))
    monkeypatch.setenv("DVRP_CACHE", str(tmp_path / ".cache"))
    runpy.run_path(str(tmp_path / "notebooks/01_small.py"), run_name="__main__")
    return tmp_path


def differences(project):
    found = verify(project)
    return {file.relative_to(project).as_posix(): " ".join(found[file]) for file in found}


def edit(file, old, new):
    text = file.read_text()
    assert old in text
    file.write_text(text.replace(old, new, 1))


def test_true_results_pass_and_nothing_is_written(project):
    before = {file: file.read_bytes() for file in project.rglob("*") if file.is_file()}
    assert differences(project) == {}
    assert {file: file.read_bytes() for file in project.rglob("*") if file.is_file()} == before


def test_a_changed_kernel_is_found_despite_the_run_cache(project):
    for name in "dvrp", "study":
        shutil.copytree(ROOT / name, project / name, ignore=shutil.ignore_patterns("__pycache__"))

    def run():
        command = [sys.executable, "-m", "study.make.verify"]
        interpreted = os.environ | {"NUMBA_DISABLE_JIT": "1"}  # quicker than compiling a copy
        return subprocess.run(command, cwd=project, env=interpreted, capture_output=True, text=True)

    assert run().returncode == 0
    edit(project / "dvrp/colony/pheromone.py", "there, 1.0)", "there, 0.001)")  # Eq. (4)
    failed = run()
    assert failed.returncode == 1
    assert set(re.findall(r"^(\S+):$", failed.stdout, re.MULTILINE)) == {MAIN, UNTABLED, RUNS}
    assert set(re.findall(r"algorithm (\w+).* but the code gives", failed.stdout)) == {"ACS"}


@pytest.mark.parametrize("row", range(8))
def test_an_edit_to_any_row_is_found(project, row):
    score = read_results(project / UNTABLED).offline_performance.tolist()[row]
    edit(project / UNTABLED, repr(score), repr(score + 1))
    found = differences(project)
    assert list(found) == [UNTABLED] and "edited" in found[UNTABLED]


@pytest.mark.parametrize("measure", ["offline_performance", "best_before_change", "robustness"])
def test_one_wrong_bit_is_named_though_the_record_agrees(project, measure):
    runs = read_results(project / UNTABLED)
    runs.loc[runs.change == "congested", measure] = np.nextafter(runs[measure], 0)
    write_runs(project / UNTABLED, runs)
    (text,) = differences(project).values()
    assert re.fullmatch(rf"line [6-9] .*change congested\) has {measure} .* gives [\d.]+", text)


def test_tables_that_do_not_follow_from_the_runs(project):
    runs = read_results(project / MAIN)
    runs.loc[2, "offline_performance"] += 10
    write_runs(project / MAIN, runs)
    assert differences(project).keys() >= MEANS


@pytest.mark.parametrize("table", sorted(MEANS))
def test_an_edited_or_missing_table(project, table):
    edit(project / table, "MIACO", "MEACO")
    found = differences(project)
    assert list(found) == [table] and "MEACO" in found[table]
    (project / table).unlink()
    assert differences(project) == {table: "it is missing"}


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([2, 3, 4, 5, 6, 7, 8], "a run is missing (instance vrp45"),
        ([*range(2, 10), 2], "line 10 is no run that its notebook makes, or repeats one"),
    ],
)
def test_other_runs_than_the_notebook_asks_for(project, lines, cause):
    write_runs(project / UNTABLED, read_results(project / UNTABLED).loc[lines])
    assert cause in differences(project)[UNTABLED]


def test_a_changed_notebook(project):
    edit(project / "notebooks/01_small.py", "ACS(ants=2)", "ACS(ants=2, beta=1)")
    assert differences(project).keys() == {MAIN, UNTABLED, RUNS}


def test_a_tried_parameter_is_named(project):
    edit(project / "notebooks/01_small.py", "# %%\n", '# %% tags=["parameters"]\nn = 3\n\n# %%\n')
    assert "has n = 3" in differences(project)["notebooks/01_small.py"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda saved: saved.runs.update({"best_before_change": [1.0]}), "other measures"),
        (lambda saved: saved.best_costs[:1].fill(1), "does not give its offline performance"),
        (lambda saved: saved.best_costs.sort(), "another curve than the code gives"),
    ],
)
def test_committed_runs_that_a_reader_would_be_wrongly_shown(project, change, cause):
    saved = dvrp.Comparison.load(project / RUNS)
    change(saved)
    saved.save(project / RUNS)
    found = differences(project)
    assert list(found) == [RUNS] and cause in found[RUNS]


def test_files_that_no_notebook_makes(project):
    shutil.copy(project / "figures/means.csv", project / "figures/stray.csv")
    write_runs(project / "data/results/stray.csv", read_results(project / MAIN))
    strays = ["data/results/stray.csv", "figures/stray.csv"]
    assert differences(project) == dict.fromkeys(strays, "no notebook makes it")


@pytest.mark.parametrize("content", [None, b"", b"\xff\xfe", b"instance\nvrp45\n"])
def test_an_unreadable_file_is_named(project, content):
    (project / MAIN).unlink()
    if content is not None:
        (project / MAIN).write_bytes(content)
    assert "main.csv" in differences(project)["notebooks/01_small.py"]


def test_a_record_with_other_seeds(project):
    edit((project / MAIN).with_suffix(".json"), '"traffic_seeds": [', '"traffic_seeds": [77, ')
    assert differences(project) == {MAIN: "main.json has the wrong traffic_seeds"}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda runs: runs.rename(columns={"robustness": "sturdy"}), "makes no column sturdy"),
        (lambda runs: runs.assign(robustness="8o1"), "line 2 has robustness '8o1'"),
    ],
)
def test_a_damaged_column_is_named(project, change, cause):
    write_runs(project / UNTABLED, change(read_results(project / UNTABLED)))
    assert cause in differences(project)["notebooks/01_small.py"]


def test_the_sample_has_each_variant_and_follows_its_seed():
    runs = read_results(ROOT / "data/results/readings.csv")
    first, second = (choose_sample(Saved(runs, runs), np.random.default_rng(k)) for k in (0, 1))
    for columns in ["algorithm", "reading"], ["algorithm", "instance"], ["frequency", "magnitude"]:
        assert first.groupby(columns).ngroups == runs.groupby(columns).ngroups
    assert len(first) < len(runs) / 50
    assert set(first.index) != set(second.index)
