"""The map in docs/method.md leads to the code that each algorithm really runs."""

import json
import os
import re
import subprocess
import sys

from conftest import ROOT

PAPER = ["ACS", "RIACO", "MEACO", "MIACO"]
TRACED = f"""
import json, sys, dvrp
called = dict()
for name in {PAPER}:
    instance = dvrp.load("vrp45")
    few = dict(ants=2) if name == "ACS" else dict(ants=3, short_memory_size=3)
    algorithm, run, traffic = getattr(dvrp, name)(**few), dvrp.run, dvrp.Traffic.cyclic(instance)
    codes = set()
    sys.setprofile(lambda frame, event, _: codes.add(frame.f_code))
    run(instance, traffic, algorithm, 1, 7).offline_performance
    sys.setprofile(None)
    called[name] = [(code.co_filename, code.co_name) for code in codes]
print(json.dumps(called))
"""


def test_each_function_runs_for_just_the_algorithms_that_the_map_names():
    interpreted = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    called = json.loads(subprocess.check_output([sys.executable, "-c", TRACED], env=interpreted))
    page = (ROOT / "docs" / "method.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|[^|]+\| `([\w/]+\.py)`: ([^|]+) \|([^|]*)\|$", page, re.MULTILINE)
    assert len(rows) > 15
    for file, functions, algorithms in rows:
        path = ROOT / "dvrp" / file
        named = PAPER if algorithms.strip() == "all" else re.findall(r"\w+", algorithms)
        for function in re.findall(r"`(\w+)`", functions):
            assert f"def {function}(" in path.read_text(encoding="utf-8")
            if named:
                assert [a for a in PAPER if [str(path), function] in called[a]] == named, function
