"""make verify, on a project of one small notebook: it passes, and fails for each kind of fault."""

import gzip
import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT

HEADER = (ROOT / "notebooks/01_setup.py").read_text(encoding="utf-8").split("# %%")[0]
NOTEBOOK = """# %% tags=["parameters"]
runs = 4

# %%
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
design = dict(frequencies=[2], magnitudes=[0.5], runs=runs, iterations=3)
comparison = dvrp.compare("vrp45", algorithms, cache=artifact.store("main"), **design)
artifact.results("main", comparison.runs)
artifact.table("means", report.table1(comparison))
"""
RUNS = "data/runs/main.runs.gz"


def make(project, *command):
    """Run without compiling, which for a copy of the package is quicker."""
    variables = os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONPATH": str(project)}
    variables["DVRP_CACHE"] = str(project / ".cache")
    options = dict(cwd=project, env=variables, capture_output=True, text=True)
    return subprocess.run([sys.executable, "-m", *command], **options)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("built")
    for name in "dvrp", "study":
        left_out = shutil.ignore_patterns("__pycache__", "*.runs.gz")
        shutil.copytree(ROOT / name, root / name, ignore=left_out)
    (root / "notebooks").mkdir()
    (root / "notebooks/01_small.py").write_text(HEADER + NOTEBOOK)
    (root / "notebooks/contents.toml").write_text("[paper.01_small]\nruns = 4")
    (root / "notebooks/titles.toml").touch()
    assert make(root, "study.make.notebooks", "paper").returncode == 0
    return root


@pytest.fixture
def project(built, tmp_path):
    return shutil.copytree(built, tmp_path / "project")


def complaint(project):
    verified = make(project, "study.make.verify")
    assert verified.returncode == 1
    return verified.stdout + verified.stderr


def edit(file, old, new):
    text = file.read_text()
    assert old in text
    file.write_text(text.replace(old, new, 1))


def test_true_results_pass_after_a_reworded_comment_and_nothing_is_written(project):
    def files():
        outputs = [*project.glob("data/*/*"), *project.glob("figures/*"), *project.glob("note*/*")]
        return {file: file.read_bytes() for file in outputs}

    edit(project / "dvrp/colony/pheromone.py", "Eq. (4)", "Equation 4")
    before = files()
    assert "files of runs, results and tables agree" in make(project, "study.make.verify").stdout
    assert files() == before


def test_a_changed_kernel_is_found_despite_the_run_cache(project):
    edit(project / "dvrp/colony/pheromone.py", "there, 1.0)", "there, 0.001)")  # Eq. (4)
    assert "other results than the committed run of ACS" in complaint(project)


def test_each_edited_missing_or_stray_file_is_named(project):
    edit(project / "data/results/main.csv", "vrp45", "vrp46")
    edit(project / "data/results/main.json", '"traffic_seeds": [', '"traffic_seeds": [77, ')
    edit(project / "figures/means.md", "MIACO", "MEACO")
    (project / "figures/means.tex").rename(project / "figures/stray.tex")
    shutil.copy(project / RUNS, project / "dvrp/data/suite.runs.gz")
    found = dict(re.findall(r"^(\S+):\n  (.*)", complaint(project), re.MULTILINE))
    assert {file: fault.split()[0] for file, fault in found.items()} == {
        "data/results/main.csv": "line",
        "data/results/main.json": "line",
        "dvrp/data/suite.runs.gz": "no",
        "figures/means.md": "line",
        "figures/means.tex": "it",
        "figures/stray.tex": "no",
    }


def test_an_edited_run_is_found(project):
    text = gzip.decompress((project / RUNS).read_bytes())
    (project / RUNS).write_bytes(gzip.compress(text.replace(b'mance": ', b'mance": 1', 1)))
    assert re.search("other results than the committed run|results/main.csv:", complaint(project))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("ACS(ants=2)", "ACS(ants=2, beta=1)", "no committed run of ACS"),
        ("runs=runs", "runs=runs - 1", f"{RUNS}:"),
        ("runs = 4", "runs = 3", "has runs = 3"),
    ],
)
def test_a_changed_notebook(project, old, new, cause):
    edit(project / "notebooks/01_small.py", old, new)
    assert cause in complaint(project)
