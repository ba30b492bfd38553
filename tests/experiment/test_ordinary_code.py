"""A script in each ordinary style resumes after a kill, and computes anew after an edit."""

import os
import subprocess
import sys

import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from dvrp.experiment.keys import hash_of

# Each style gives the share 0.2, and 0.8 once it is edited.
STYLES = {
    "njit": ("@numba.njit\ndef compiled():\n    return 0.2", "compiled()"),
    "enum": ("class Rule(enum.Enum):\n    FEW = 0.2", "Rule.FEW.value"),
    "lambda": ("anonymous = lambda: 0.2", "anonymous()"),
    "lru_cache": (
        "@functools.lru_cache(4)\ndef cached(k):\n    return cached(0) if k else 0.2",
        "cached(1)",
    ),
    "argparse": (
        "parser = argparse.ArgumentParser()\nparser.add_argument('--share', default=0.2)\n"
        "args = parser.parse_args()",
        "args.share",
    ),
    "perf_counter": ("SHARE = 0.2", "environment.log(time=time.perf_counter()) or SHARE"),
    "import": ("def late():\n    from math import fabs\n    return fabs(0.2)", "late()"),
    "default_factory": (
        "@dataclasses.dataclass\nclass Shares:\n"
        "    each: list = dataclasses.field(default_factory=lambda: [0.2])",
        "Shares().each[0]",
    ),
    "set": ("SHARES = {('a', 0.2), ('b', 0.1), ('c', 0.0)}", "max(x for _, x in SHARES)"),
}
SCRIPT = """
import argparse, dataclasses, enum, functools, os, time
import numba, dvrp
{styles}
done = []
def progress(iterations):
    done.append(iterations // 20)
    if len(done) == 9 and os.environ["KILL"]:
        os._exit(9)
design = dict(frequencies=5, magnitudes=0.5, runs=4, iterations=20, workers=2, cache="runs")
runs = dvrp.compare("vrp45", [kind() for kind in KINDS], progress=progress, **design).runs
print(done[0], runs.offline_performance.round(6).tolist())
"""


def script(share):
    text = "KINDS = []\n"
    for number, (defined, used) in enumerate(STYLES.values()):
        text += f"{defined}\nclass Own{number}(dvrp.ModularMIACO):\n"
        text += f"    def rate(self, environment):\n        return {used}\nKINDS += [Own{number}]\n"
    return SCRIPT.format(styles=text.replace("0.2", share))


def test_all_styles_resume_and_none_is_stale(tmp_path):
    def run(share, kill=""):
        (tmp_path / "idea.py").write_text(script(share))
        variables = os.environ | {"KILL": kill, "DVRP_PROGRESS": ""}
        done = subprocess.run(
            [sys.executable, "idea.py"], cwd=tmp_path, env=variables, capture_output=True, text=True
        )
        assert done.returncode == (9 if kill else 0) and "not stored" not in done.stderr, (
            done.stderr
        )
        return done.stdout.split(" ", 1)

    def stored():
        return len(list(tmp_path.glob("runs/*/*/[!.]*")))

    runs = 4 * len(STYLES)
    run("0.2", kill="yes")
    kept = stored()
    resumed, scores = run("0.2")
    assert 0 < kept == int(resumed) < runs == stored()
    assert run("0.2") == [str(runs), scores]
    assert run("0.8")[1] != scores and stored() == 2 * runs


@pytest.fixture
def shell(monkeypatch):
    """What runs a notebook's cells."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # it takes that over
    return InteractiveShell(config=Config(HistoryManager=Config(enabled=False)))


CELL = """
import numpy as np
class Own:
    def start(self, environment):
        self.trails = np.ones(environment.costs.shape) * 1
"""


@pytest.mark.parametrize(("edit", "is_same"), [("* 1  # why", True), ("* 2", False)])
def test_a_cell_that_imports_and_defines_counts_by_its_source(edit, is_same, shell):
    def hashed(*cells):
        for cell in cells:
            shell.run_cell(cell).raise_error()
        return hash_of(shell.user_ns["Own"]())

    apart = hashed(*CELL.replace("np\n", "np\n\0").split("\0"))
    assert apart and hashed(CELL) == apart
    assert (hashed(CELL.replace("* 1", edit)) == apart) == is_same


HIDDEN = {
    "overload": "def g(): pass\n@numba.extending.overload(g)\ndef _(): return lambda: 0.2",
    "query": "LIMIT = 0.2\ndef g(): return frame.query('b < @LIMIT')",
    "metadata": "@dataclasses.dataclass\nclass g:\n"
    "    x: int = dataclasses.field(metadata={'most': 0.2})",
    "jitclass": "@numba.experimental.jitclass([('x', numba.float64)])\nclass g:\n"
    "    def __init__(self): self.x = 0.2",
    "frozen distribution": "g = scipy.stats.norm(0.2)",
    "an attribute called open": "def g(own): own.open = 0.2",
}


@pytest.mark.parametrize("style", HIDDEN)
def test_a_value_out_of_plain_sight_counts(style, shell):
    def hashed(text):
        np.random.seed()
        imports = "import dataclasses, numba.experimental, numba.extending, scipy.stats\n"
        shell.run_cell(f"{imports}{text}\nclass Own:\n    def step(self): g").raise_error()
        return hash_of(shell.user_ns["Own"]())

    text = HIDDEN[style]
    assert hashed(text) and hashed(text) == hashed(text) != hashed(text.replace("0.2", "0.8"))


def test_machine_code_follows_the_source_that_is_hashed(shell):
    inner = "import numba\n@numba.njit\ndef inner(): return 1"
    shell.run_cell(f"{inner}\n@numba.njit\ndef outer(): return inner()").raise_error()
    outer = shell.user_ns["outer"]
    assert hash_of(outer) and outer() == 1
    shell.run_cell(inner.replace("1", "2")).raise_error()
    assert outer() == 1  # numba's own view
    assert hash_of(outer) and outer() == 2


ON_WORKERS = """
import dataclasses, functools, threading, dvrp, numba, scipy.stats, settings
settings.SHARE = 0.9
{defined}
class Own(dvrp.ModularMIACO):
    def start(self, environment):
        super().start(environment)
        self.is_rare = environment.rng.random() < 0.3
    def rate(self, environment):
        return {used} if self.is_rare else 0.1
    @functools.cached_property
    def share(self): return 0.9
design = dict(frequencies=5, magnitudes=0.5, runs=8, iterations=20)
one, two = (dvrp.compare("vrp45", Own(), workers=k, **design).runs for k in (1, 2))
assert one.equals(two)
"""
SENDABLE = """
@dataclasses.dataclass(slots=True)
class Slotted:
    x: float = 1.0
NORMAL = scipy.stats.norm(1, 0)
same = numba.vectorize(lambda x: x)
"""


@pytest.mark.parametrize(
    ("defined", "used", "stays"),
    [
        (SENDABLE, "same(self.share) * Slotted().x * NORMAL.rvs() * settings.SHARE", False),
        ("def late():\n    from settings import SHARE\n    return SHARE", "late()", True),
        ("LOCK = threading.Lock()", "LOCK and 0.9", True),
    ],
    ids=["all that can be sent", "a late import", "a lock"],
)
def test_runs_go_to_workers_only_if_those_get_the_same_code(defined, used, stays, tmp_path):
    (tmp_path / "settings.py").write_text("SHARE = 0.2")
    (tmp_path / "idea.py").write_text(ON_WORKERS.format(defined=defined, used=used))
    variables = os.environ | {"DVRP_PROGRESS": ""}
    done = subprocess.run(
        [sys.executable, "idea.py"], cwd=tmp_path, env=variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert ("the runs stay in this process" in done.stderr) == stays, done.stderr
