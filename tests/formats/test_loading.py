"""A user's own files need no benchmark package, and their warnings point at the user's line."""

import inspect
import json
import warnings
from importlib.metadata import PackageNotFoundError

import pandas as pd
import pytest
from conftest import EXAMPLE

import dvrp
from dvrp.formats import benchmarks

GUESSED = "name,x,y,Cases\nDepot,0,0,0\nCafé,3,4,1\nAsh,6,8,1\n"
DEGREES = """DIMENSION: 2
CAPACITY: 5
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 50.1 4.1 Depot
2 50.2 4.3 Ash
DEMAND_SECTION
1 0
2 1
"""


@pytest.fixture
def without_benchmarks(monkeypatch):
    def missing(name):
        raise PackageNotFoundError(name)

    monkeypatch.setattr(benchmarks, "distribution", missing)
    monkeypatch.setattr(benchmarks, "packaged", benchmarks.packaged.__wrapped__)


def test_own_files_load_without_the_benchmark_package(without_benchmarks):
    instance = dvrp.load(EXAMPLE / "stops.csv", capacity=40)
    assert dvrp.load_costs(EXAMPLE / "rush.csv", instance).shape == (13, 13)


@pytest.mark.parametrize("name", ["vrp45", "A-n32-k5", "missing.csv"])
def test_a_benchmark_then_says_what_it_needs(without_benchmarks, name):
    with pytest.raises(ValueError, match=f"{name}: no such file; .* need VRPSolverEasy"):
        dvrp.load(name)


def test_warnings_point_at_the_callers_line(saved, tmp_path):
    stops, old = saved(GUESSED, "guessed"), saved(GUESSED.encode("cp1252"), "old")
    triangle = saved("0,5,10\n,0,5\n,,0\n", "triangle")
    square = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    (answer := tmp_path / "a.json").write_text(
        json.dumps({"durations": square, "distances": square})
    )
    (degrees := tmp_path / "degrees.vrp").write_text(DEGREES)
    three = dvrp.Instance(square, [0, 1, 1], 2)
    calls = [
        lambda: dvrp.load(stops, capacity=5),
        lambda: dvrp.load(old, capacity=5, encoding="cp1252"),
        lambda: dvrp.load(pd.read_csv(stops), capacity=5),
        lambda: dvrp.load(stops, capacity=5, distances=triangle),
        lambda: dvrp.load(degrees),
        lambda: dvrp.load_costs(triangle, three),
        lambda: dvrp.load_costs(answer, three),
        lambda: dvrp.compare(degrees, runs=1, iterations=1),
    ]
    for call in calls:
        with warnings.catch_warnings(record=True, action="always") as seen:
            call()
        assert {(w.filename, w.lineno) for w in seen} == {
            (__file__, inspect.getsourcelines(call)[1])
        }
