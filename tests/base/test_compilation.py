"""The same bits on another processor and in plain Python, and no stale code after an edit."""

import os
import shutil
import subprocess
import sys
from functools import partial

import numba
import numpy as np
import pytest
from conftest import OPTIONS, ROOT

import dvrp
from dvrp.colony.state import Colony
from dvrp.simulation.colony_loop import _advance, compiled
from dvrp.simulation.score import Score
from dvrp.simulation.traffic_view import TrafficView

RUNS = """
import hashlib, dvrp
instance = dvrp.load("vrp135")
traffic = dvrp.Traffic.cyclic(instance, 0.5)
for algorithm in (dvrp.ACS(), dvrp.RIACO(alpha=1.3, beta=2.7), dvrp.MEACO(), dvrp.MIACO()):
    result = dvrp.run(instance, traffic, algorithm, 10, 150, diversity=True)
    print(hashlib.sha256(result.best_costs.tobytes() + result.diversity.tobytes()).hexdigest())
for algorithm, kind in (
    (dvrp.MMAS(alpha=1.3), dvrp.Traffic.congested),
    (dvrp.PACO(), dvrp.Traffic.replaced),
    (dvrp.MultiMMAS(), dvrp.Traffic.swapped),
):
    result = dvrp.run(instance, kind(instance, order="never"), algorithm, 10, 150)
    print(hashlib.sha256(result.best_costs.tobytes()).hexdigest(), result.robustness)
planner = dvrp.Planner(instance)
print([planner.replan(costs, iterations=3000) for costs in traffic.costs])
"""


def output(script, folder=ROOT, **environment):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, cwd=folder, env=os.environ | environment, text=True)


def test_a_generic_processor_gives_the_same_bits(capsys):
    vectors = " ".join(np.show_config("dicts")["SIMD Extensions"].get("found", []))
    generic = output(
        RUNS, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="", NPY_DISABLE_CPU_FEATURES=vectors
    )
    exec(RUNS, {})
    assert capsys.readouterr().out == generic


STEPPED = """
import sys, warnings, dvrp
sys.path.append("tests")
from conftest import OPTIONS, scattered_instance
small = scattered_instance(0, 11)
with warnings.catch_warnings(action="error"):
    for algorithm in [dvrp.ACS(), dvrp.MMAS(), dvrp.PACO(), *OPTIONS]:
        result = dvrp.run(small, dvrp.Traffic.swapped(small, 0.5), algorithm, 2, 4, diversity=True)
        print(result.best_costs.tolist(), result.diversity.tolist(), result.plans)
    large = scattered_instance(1, 300)  # past what a byte holds, and n squared past two
    print(dvrp.run(large, dvrp.Traffic.cyclic(large), dvrp.MIACO(ants=10), 1, 2).plans)
    for instance in small, large:
        planner = dvrp.Planner(instance, max_duration=500)
        for costs in dvrp.Traffic.congested(instance).costs[:2]:
            print(planner.replan(costs, iterations=50))
"""


def test_the_kernels_run_as_plain_python_and_give_the_same_bits(capsys):
    exec(STEPPED, {})
    assert output(STEPPED, NUMBA_DISABLE_JIT="1") == capsys.readouterr().out


@pytest.mark.parametrize("algorithm", [*OPTIONS, dvrp.Restart(), dvrp.MIACO(alpha=1, beta=2)])
def test_every_colony_has_the_types_that_were_compiled_for(algorithm, vrp45):
    """Nothing checks them on the way into the kernel."""
    compiled()
    given = dvrp.Traffic(np.asfortranarray([vrp45.distances] * 2, np.int32))
    for traffic in given, given.with_noise(0.1), dvrp.Traffic.swapped(vrp45, order="never"):
        state = 0 if traffic.model.states.count == 2 else 5
        conditions = next(TrafficView(vrp45, traffic, algorithm, 0).conditions_in(state, 0, 1))
        arguments = (
            Colony.new(algorithm, conditions.world, 0),
            Score.new(3, 45, 50),
            conditions,
            0,
            1,
        )
        assert [tuple(map(numba.typeof, arguments))] == _advance.signatures


EDITED = """
import pathlib, numpy, dvrp
instance = dvrp.Instance([[0, 1, 2]] * 3, [0, 1, 1], 2)
{meanwhile}
from dvrp.colony.world import Cargo, HeuristicSettings, World
from dvrp._base.source import code_hash
print(World.of(instance.distances, Cargo.of(instance), HeuristicSettings(4.0)).visibility[0, 2])
print(code_hash())
"""


def test_an_edit_reaches_the_code_and_the_results_that_depend_on_it(tmp_path):
    shutil.copytree(ROOT / "dvrp", tmp_path / "dvrp", ignore=shutil.ignore_patterns("__pycache__"))

    def edit(name, old, new):
        assert old in (tmp_path / "dvrp" / f"{name}.py").read_text()
        file = f"pathlib.Path('dvrp/{name}.py')"
        return f"{file}.write_text({file}.read_text().replace({old!r}, {new!r}))"

    def seen(meanwhile="", **variables):
        script = EDITED.format(meanwhile=meanwhile)
        return output(script, tmp_path, NUMBA_CACHE_DIR="", **variables).split()

    first = seen()
    assert list(tmp_path.rglob("*.nbc"))  # numba did cache it
    during, after = seen(edit("_base/numeric", "range(whole)", "range(whole - 2)")), seen()
    assert [run[0] for run in (first, during, after)] == ["0.0625", "0.25", "0.25"]
    assert len({first[1], after[1], "None"}) == 3 and during[1] == "None"
    harmless = [
        edit("report/table", "def to_csv", "def as_csv"),
        edit("_base/numeric", "# bytes", "# in bytes"),
        edit("colony/world", "One state of", "A state of"),
        "pathlib.Path('dvrp/rivals/paco.py').rename('dvrp/local_search/moved.py')",
    ]
    seen = partial(seen, NUMBA_DISABLE_JIT="1")  # the rest is about the hash alone
    seen("\n".join(harmless))
    assert seen() == after
    assert seen(edit("rivals/eiaco", "Source.ELITE", "Source.RANDOM"))[1] == "None"
    assert seen()[1] not in (after[1], "None")


@pytest.mark.parametrize("earlier", ["dvrp.MIACO", "compare('before')"])
def test_nothing_is_cached_once_our_code_is_edited_under_a_running_python(tmp_path, earlier):
    shutil.copytree(ROOT / "dvrp", tmp_path / "dvrp")
    script = f"""
import pathlib, dvrp
def compare(cache):
    dvrp.compare("vrp45", [dvrp.MIACO()], runs=1, iterations=2, cache=cache)
{earlier}
file = pathlib.Path("dvrp/colony/parameters.py")
file.write_text(file.read_text().replace("Source.MEMORY", "Source.RANDOM"))
compare("after")
"""
    output(script, tmp_path, NUMBA_DISABLE_JIT="1")  # or the edit would compile all kernels anew
    assert not (tmp_path / "after").exists()
    assert (tmp_path / "before").exists() == ("before" in earlier)


def test_heavy_libraries_are_imported_late():
    script = """
import sys, dvrp, dvrp.cli
print(sorted(sys.modules.keys() & {"numpy", "numba"}))
dvrp.run, dvrp.load, dvrp.Planner
print(sorted(sys.modules.keys() & {"pandas", "matplotlib", "joblib", "VRPSolverEasy"}))
"""
    assert output(script).split() == ["[]", "[]"]
