"""make paper, on a project of one small notebook, with a space and braces in its path."""

import gzip
import json
import os
import shutil
import signal
import subprocess
import sys
import time

import jupytext
import pandas as pd
import psutil
import pytest
from conftest import ROOT

from dvrp._base.atomic import write_atomically
from dvrp.report import saving
from study.make.staging import content, publish, scratch_folder

BODY = """
# %% tags=["parameters"]
runs = 30
instances = ["vrp45"]

# %%
import os, pathlib, time



# %% title="blank lines and metadata that a pair must keep"
figures = pathlib.Path(os.environ["DVRP_OUTPUT"], "figures")
figures.mkdir(parents=True)
(figures / "table.csv").write_text(f"{runs} {instances}")
assert runs != 13, "an unlucky number"
if runs == 14:
    from dvrp.experiment.workers.tasks import WorkerError
    raise WorkerError("the scheduler is gone")
if runs == 99:
    pathlib.Path("started").write_text(str(os.getpid()))
    time.sleep(600)
"""
STORING = """
# %%
import dvrp
from dvrp.report.artifact import Artifact

assert len(Artifact().store("small").folders) == 1  # the cache, and not data/runs
design = dict(frequencies=[2], magnitudes=[0.5], runs=1, iterations=2)
dvrp.compare("vrp45", [dvrp.ACS()], cache=Artifact().store("small"), **design)
"""
CONTENTS = '[paper.01_small]\nruns = 30\ninstances = ["vrp45"]\n'
FAKE_PYTHON = """#!/bin/sh
case "$*" in
  *base_prefix*) echo {name} ;;
  *version_info*) exit {status} ;;
  *) [ "$3" != --clear ] || rm -r .venv; mkdir -p .venv/bin; cp "$0" .venv/bin/python ;;
esac
"""


@pytest.fixture
def project(tmp_path):
    root = tmp_path / "my project {0} {x}"
    shutil.copytree(ROOT / "study", root / "study")
    header = (ROOT / "notebooks" / "01_setup.py").read_text(encoding="utf-8").split("# %%")[0]
    broken = json.dumps({"argv": ["false"], "display_name": "the user's", "language": "python"})
    files = {
        "notebooks/01_small.py": header + BODY,
        "notebooks/contents.toml": CONTENTS,
        "notebooks/titles.toml": "",
        "figures/table.csv": "committed",
        "jupyter/kernels/python3/kernel.json": broken,
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return root


def build(project, **variables):
    theirs = dict.fromkeys(["JUPYTER_PATH", "JUPYTER_DATA_DIR"], str(project / "jupyter"))
    return subprocess.Popen(
        [sys.executable, "-m", "study.make.notebooks", "paper", *variables],
        cwd=project,
        text=True,
        env=os.environ | theirs | {"DVRP_WORKERS": ""} | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_parameters_keep_away_from_the_committed_outputs(project):
    assert build(project, RUNS="5", INSTANCES="vrp45 vrp72").wait() == 0
    assert (project / "build/custom/figures/table.csv").read_text() == "5 ['vrp45', 'vrp72']"
    assert (project / "figures/table.csv").read_text() == "committed"


def test_what_a_reader_left_in_jupyter_is_named_and_not_published(project):
    source = project / "notebooks/01_small.py"
    source.with_stem("01_small-Copy1").write_text(source.read_text().replace("= 30", "= 13"))
    source.write_text(source.read_text().replace("= 30", "= 3"))
    process = build(project)
    said = process.communicate()[0]
    assert process.returncode == 0
    assert "Leaving out 01_small-Copy1.py" in said and "01_small.py has runs = 3," in said
    assert (project / "build/custom/figures/table.csv").read_text() == "3 ['vrp45']"
    assert (project / "figures/table.csv").read_text() == "committed"


def test_make_records_runs_and_reads_none(project):
    source = project / "notebooks/01_small.py"
    source.write_text(source.read_text() + STORING)
    assert build(project).wait() == 0
    assert len(content(project / "data/runs/small.runs.gz")) == 1


def test_committed_runs_are_renewed_only_if_they_differ(tmp_path):
    def published(text, level):
        write_atomically(tmp_path / "staging/small.runs.gz", gzip.compress(text, level, mtime=0))
        publish(tmp_path / "staging", tmp_path)
        return (tmp_path / "small.runs.gz").read_bytes()

    assert published(b"a run", 0) == published(b"a run", 9) != published(b"another", 0)


def test_two_builds_give_the_same_notebook(project):
    texts = []
    for _ in range(2):
        assert build(project).wait() == 0
        texts.append((project / "notebooks/01_small.ipynb").read_text())
    assert texts[0] == texts[1]
    assert "my project" not in texts[0]
    pair = [jupytext.read(project / f"notebooks/01_small.{kind}") for kind in ("py", "ipynb")]
    assert jupytext.writes(pair[0], "py:percent") == jupytext.writes(pair[1], "py:percent")


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"RUNS": "13", "OUTPUT": "."}, "an unlucky number"),
        ({"RUN": "5"}, "RUN is no parameter"),
        ({"RUNS": "many"}, "RUNS must be a whole number"),
    ],
)
def test_a_failure_is_shown_and_changes_nothing(project, variables, message):
    process = build(project, **variables)
    assert message in process.communicate()[0]
    assert process.returncode == 1
    assert (project / "figures/table.csv").read_text() == "committed"


def test_a_failed_cluster_gets_no_traceback(project):
    lines = build(project, RUNS="14").communicate()[0].splitlines()
    assert (len(lines), lines[1]) == (3, "the scheduler is gone")


def stuck(project):
    """A build that is in the middle of a notebook, and its kernel."""
    process, started = build(project, RUNS="99", OUTPUT="."), project / "notebooks/started"
    while process.poll() is None and not (started.exists() and started.read_text()):
        time.sleep(0.05)
    return process, psutil.Process(int(started.read_text()))


def ended(kernel):
    return not kernel.is_running() or kernel.status() == psutil.STATUS_ZOMBIE


def test_ctrl_c_stops_the_kernel_and_changes_nothing(project):
    process, kernel = stuck(project)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130
    assert ended(kernel)
    assert (project / "figures/table.csv").read_text() == "committed"
    assert not list((project / "build").iterdir())


def test_a_failure_stops_the_notebook_beside_it(project):
    header = (project / "notebooks/01_small.py").read_text().split("# %%")[0]
    cells = '# %% tags=["parameters"]\n\n# %%\nimport os, time\n'
    cells += 'while not os.path.exists("started"):\n    time.sleep(0.05)\ntime.sleep(0.5)\n1 / 0\n'
    (project / "notebooks/02_failing.py").write_text(header + cells)
    (project / "notebooks/contents.toml").write_text(f"{CONTENTS}[paper.02_failing]\n")
    process, kernel = stuck(project)
    assert "02_failing.py failed" in process.communicate(timeout=60)[0]
    assert ended(kernel)


def test_only_a_killed_builds_staging_folder_is_swept(project):
    def sweep():
        with scratch_folder(project / "build") as own:
            return {path for path in (project / "build").iterdir() if own.name not in path.name}

    process, kernel = stuck(project)
    assert len(sweep()) == 2  # its folder, and the lock on it
    process.kill()
    process.wait()
    kernel.kill()
    assert sweep() == set()


def test_a_record_is_renewed_only_with_its_results(tmp_path, monkeypatch):
    def published(code, score):
        monkeypatch.setattr(saving, "code_hash", lambda: code)
        runs = pd.DataFrame({"algorithm": ["ACS"], "draw": 0, "seed": 0, "score": score})
        saving.write_runs(tmp_path / "staging/data/results/small.csv", runs)
        publish(tmp_path / "staging", tmp_path)
        return json.loads((tmp_path / "data/results/small.json").read_text())["source_sha256"]

    assert published("first", 1.0) == published("second", 1.0) == {"algorithms": "first"}
    assert published("second", 2.0) == {"algorithms": "second"}


def test_a_named_python_replaces_the_environment_of_another(tmp_path):
    def make(*variables):
        command = ["make", "-f", ROOT / "Makefile", ".venv/.created", *variables]
        bare = {"PATH": os.environ["PATH"]}
        return subprocess.run(command, cwd=tmp_path, env=bare, capture_output=True).returncode

    for name, status in ("one", 0), ("two", 0), ("old", 1):  # each says who it is, or makes .venv
        (tmp_path / name).write_text(FAKE_PYTHON.format(name=name, status=status))
        (tmp_path / name).chmod(0o755)
    python, package = tmp_path / ".venv/bin/python", tmp_path / ".venv/package"
    assert make("PYTHON=./one") == 0
    package.touch()
    assert [make("PYTHON=./one"), make(), make("PYTHON=./old"), make("PYTHON=./no")] == [0, 0, 2, 2]
    assert package.exists()
    assert make("PYTHON=./two") == 0
    assert "echo two" in python.read_text()
    assert not package.exists()


def test_make_can_use_the_active_environment(project):
    def make(python):
        command = ["make", "-f", ROOT / "Makefile", "paper", "VENV=none", f"PYTHON={python}"]
        bare = {"PATH": os.environ["PATH"], "HOME": str(project.parent)}
        return subprocess.run(command, cwd=project, env=bare, capture_output=True, text=True)

    bare_python = project / "bare python"  # its path has spaces, as a clone's may
    bare_python.write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n')
    bare_python.chmod(0o755)
    assert "activate the environment" in make(bare_python).stderr
    assert "has the dvrp of another folder" in make(sys.executable).stderr
    (project / "dvrp").symlink_to(ROOT / "dvrp")
    assert make(sys.executable).returncode == 0
    assert (project / "notebooks/01_small.ipynb").exists()
    assert not (project / ".venv").exists() and not (project / "none").exists()
