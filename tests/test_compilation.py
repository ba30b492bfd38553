"""The same bits on another processor, and no stale code after an edit."""

import os
import shutil
import subprocess
import sys

from conftest import ROOT

RUNS = """
import hashlib, dvrp
instance = dvrp.load("vrp135")
traffic = dvrp.Traffic.cyclic(instance, 0.5)
for algorithm in (dvrp.ACS(), dvrp.RIACO(alpha=1.3, beta=2.7), dvrp.MEACO(), dvrp.MIACO()):
    result = dvrp.run(instance, traffic, algorithm, 10, 150, diversity=True)
    print(hashlib.sha256(result.best_costs.tobytes() + result.diversity.tobytes()).hexdigest())
planner = dvrp.Planner(instance)
print([planner.replan(costs, iterations=3000) for costs in traffic.costs])
"""


def output(script, folder=ROOT, **environment):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, cwd=folder, env=os.environ | environment, text=True)


def test_a_generic_processor_gives_the_same_bits(capsys):
    generic = output(RUNS, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    exec(RUNS, {})
    assert capsys.readouterr().out == generic


def test_an_edit_to_a_callee_in_another_file_is_noticed(tmp_path):
    shutil.copytree(ROOT / "dvrp", tmp_path / "dvrp", ignore=shutil.ignore_patterns("__pycache__"))
    script = """
import numpy, dvrp._fingerprint, dvrp.kernels.roads
roads = dvrp.kernels.roads.Roads.of(numpy.array([[0.0, 1, 2]] * 3), 5.0)
print(roads.visibility[0, 2], dvrp._fingerprint.ALGORITHMS)
"""
    before = output(script, tmp_path).split()
    assert list(tmp_path.rglob("*.nbc"))  # numba did cache it
    callee = tmp_path / "dvrp" / "kernels" / "numeric.py"
    callee.write_text(callee.read_text().replace("base * base * base * base * base", "base * base"))
    after = output(script, tmp_path).split()
    assert (before[0], after[0]) == ("0.03125", "0.25")
    assert before[1] != after[1]


def test_heavy_libraries_are_imported_late():
    script = """
import sys, dvrp, dvrp.cli
print(sorted(sys.modules.keys() & {"numpy", "numba"}))
dvrp.run, dvrp.load, dvrp.Planner
print(sorted(sys.modules.keys() & {"pandas", "matplotlib", "joblib", "VRPSolverEasy"}))
"""
    assert output(script).split() == ["[]", "[]"]
