"""VRPLIB instances and CVRPLIB solutions."""

import csv
import random

import numpy as np
import pytest
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st

import dvrp
from dvrp.formats import benchmarks
from dvrp.formats.solutions import write_solution
from dvrp_fleet.solution_file import read_solution

TEXT = """NAME : tiny-k2
TYPE : CVRP
DIMENSION : 3
CAPACITY : 5
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 1.5 2
3 10 11
DEMAND_SECTION
1 0
2 2.5
3 4
DEPOT_SECTION
1
-1
EOF
"""
LAYOUTS = {  # which (outer, inner) pairs each one lists
    "FULL_MATRIX": lambda a, b: True,
    "UPPER_ROW": lambda a, b: b > a, "LOWER_ROW": lambda a, b: b < a,
    "UPPER_COL": lambda a, b: b < a, "LOWER_COL": lambda a, b: b > a,
    "UPPER_DIAG_ROW": lambda a, b: b >= a, "LOWER_DIAG_ROW": lambda a, b: b <= a,
    "UPPER_DIAG_COL": lambda a, b: b <= a, "LOWER_DIAG_COL": lambda a, b: b >= a,
}  # fmt: skip


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    file = tmp_path_factory.mktemp("vrplib") / "tiny.vrp"

    def read(text, **options):
        file.write_bytes(text if isinstance(text, bytes) else text.encode())
        return dvrp.load(file, **options)

    return read


def test_the_published_files(corpus):
    rows = list(csv.DictReader((corpus / "expected.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        source = corpus / row["instance"] if "." in row["instance"] else row["instance"]
        if row["expected"].startswith("refused: "):
            with pytest.raises(ValueError, match=row["expected"].removeprefix("refused: ")):
                dvrp.load(source)
        else:
            plan = dvrp.load(source).evaluate(read_solution(corpus / row["solution"])[0])
            assert plan.cost == pytest.approx(float(row["expected"]), abs=5e-4), row


def test_all_packaged_instances_agree_with_vrplib_and_run():
    assert len(benchmarks.packaged()) == 114
    for name, file in benchmarks.packaged().items():
        ours, theirs = dvrp.load(name), vrplib.read_instance(file)
        assert np.array_equal(ours.demands, theirs["demand"])
        assert np.abs(ours.distances - theirs["edge_weight"]).max() <= 0.5 + 1e-6
        traffic = dvrp.Traffic.cyclic(ours)
        (plan,) = dvrp.run(ours, traffic, dvrp.MIACO(), iterations=3).plans
        assert ours.evaluate(plan.routes, traffic.costs[0]) == plan


def test_the_papers_files_are_checked(monkeypatch):
    monkeypatch.setitem(benchmarks.packaged(), "F-n45-k4", benchmarks.packaged()["A-n32-k5"])
    with pytest.raises(ValueError, match="SHA-256"):
        dvrp.load("vrp45")


@pytest.mark.parametrize(
    ("kind", "rounding", "expected"),
    [
        ("EUC_2D", None, [3, 15]),
        ("EUC_2D", "none", [2.5, 221**0.5]),
        ("EXACT_2D", None, [2.5, 221**0.5]),
        ("CEIL_2D", None, [3, 15]),
        ("FLOOR_2D", None, [2, 14]),
        ("MAN_2D", None, [4, 21]),
        ("MAX_2D", None, [2, 11]),
        ("ATT", None, [1, 5]),
        ("GEO", None, [303, 1651]),
    ],
)
def test_distance_rules(read, kind, rounding, expected):
    assert (
        read(TEXT.replace("EUC_2D", kind), rounding=rounding).distances[0, 1:].tolist() == expected
    )


@pytest.mark.parametrize(("kind", "expected"), [("EUC_3D", 7), ("MAN_3D", 10), ("MAX_3D", 6)])
def test_three_dimensions(read, kind, expected):
    text = TEXT.replace("1 0 0", "1 0 0 0").replace("1.5 2", "1.5 2 6").replace("10 11", "10 11 0")
    instance = read(text.replace("EUC_2D", kind))
    assert instance.distances[0, 1] == expected and instance.coordinates.shape == (3, 2)
    with pytest.raises(ValueError, match="needs a node and 2 value"):
        read(text)


def test_optaplanners_sparse_numbers_and_names(read, saved):
    text = """DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nEDGE_WEIGHT_UNIT_OF_MEASUREMENT: km
    CAPACITY: 5\nNODE_COORD_SECTION\n55 50.3 4.4 LA HULPE\n0 50 4 BRUSSEL\n7 50 5 AS
    DEMAND_SECTION\n0 0\n7 1\n55 2\nDEPOT_SECTION\n0\n-1"""
    with pytest.warns(UserWarning, match="too short to round"):
        instance = read(text)
    assert (instance.names, instance.demands.tolist()) == (("BRUSSEL", "LA HULPE", "AS"), [0, 2, 1])
    assert instance.distances[0] == pytest.approx([0, 0.5, 1])
    with pytest.warns(UserWarning, match="node number"):
        costs = dvrp.load_costs(saved(",0,7,55\n0,0,1,2\n7,3,0,4\n55,5,6,0"), instance)
    assert costs[0].tolist() == [0, 2, 1]


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=20)
@given(st.integers(2, 8), st.integers(0, 9999))
def test_every_layout_round_trips_in_any_order(read, layout, size, seed):
    rng, matrix = (
        random.Random(seed),
        np.random.default_rng(seed).integers(0, 400, (size, size)) / 4,
    )
    matrix = (matrix if layout == "FULL_MATRIX" else matrix + matrix.T) * (1 - np.eye(size))
    depot = rng.randrange(size)
    demands = [0 if node == depot else rng.randrange(9) / 2 for node in range(size)]
    weights = [matrix[a, b] for a in range(size) for b in range(size) if LAYOUTS[layout](a, b)]
    parts = [
        f"DIMENSION: {size}",
        "capacity :\t9",
        "EDGE_WEIGHT_TYPE : EXPLICIT",
        f"EDGE_WEIGHT_FORMAT : {layout}",
        "EDGE_WEIGHT_SECTION\n" + "".join(f"{w}" + rng.choice(" \t\n") for w in weights),
        "DEMAND_SECTION\n"
        + "\n".join(f"{k + 1} {demands[k]}" for k in rng.sample(range(size), size)),
        f"DEPOT_SECTION\n{depot + 1}\n-1" if depot or seed % 2 else "",
    ]
    instance = read("\n".join(rng.sample(parts, len(parts))))
    order = [depot, *(node for node in range(size) if node != depot)]
    assert np.array_equal(instance.distances, matrix[np.ix_(order, order)])
    assert instance.demands.tolist() == [demands[node] for node in order]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("EOF", "TIME_WINDOW_SECTION\n1 0 9", "line 17: .*time windows"),
        ("TYPE : CVRP", "DISTANCE : 200", "line 2: .*route length limit"),
        ("1\n-1", "1\n2\n-1", "line 16: .*several depots"),
        ("DIMENSION : 3", "DIMENSION : 999999999999", "line 3: .*limit of 6000"),
        ("3 4\n", "3 6\n", "line 13: demand 6 is above the capacity 5"),
        ("3 4\n", "", "line 10: .*no row for node 3"),
        ("3 10 11", "2 10 11", "line 9: node 2 is given twice"),
        ("1.5", "nan", "line 8: 'nan' is not a finite number"),
        ("CAPACITY : 5", "", "CAPACITY is missing"),
    ],
)
def test_refusals_name_the_line_and_the_cause(read, old, new, cause):
    with pytest.raises(ValueError, match=rf"tiny\.vrp: {cause}"):
        read(TEXT.replace(old, new))


@settings(max_examples=400)
@given(
    st.integers(0, len(TEXT)),
    st.integers(0, 12),
    st.binary(max_size=4) | st.text("0123456789.-e \n:", max_size=6).map(str.encode),
)
def test_damage_gives_an_instance_or_a_clear_error(read, start, length, junk):
    try:
        assert read(TEXT.encode()[:start] + junk + TEXT.encode()[start + length :]).nodes == 3
    except ValueError as error:
        assert "tiny.vrp: " in str(error)


def test_an_unknown_name_suggests_near_ones():
    with pytest.raises(ValueError, match="did you mean vrp45"):
        dvrp.load("vrp46")


def test_solutions_are_read_back_by_us_and_by_vrplib(tmp_path):
    file, plan = tmp_path / "plan.sol", dvrp.Plan([[3, 1], [2]], 12.625)
    write_solution(file, plan)
    assert read_solution(file) == (plan.routes, plan.cost)
    assert vrplib.read_solution(file) == {"routes": plan.routes, "cost": plan.cost}
