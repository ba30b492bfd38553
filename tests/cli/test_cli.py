"""The command line."""

import json

import pandas as pd
import pytest

import dvrp


def test_run_is_the_python_run_and_its_solutions_check_out(call, vrp45):
    status, out, _ = call(
        "run vrp45 --algorithm acs --set beta=3 --magnitude 0 --iterations 400 --json --sol out"
    )
    result = dvrp.run(vrp45, dvrp.Traffic.cyclic(vrp45, 0), dvrp.ACS(beta=3), iterations=400)
    assert (status, json.loads(out)["offline_performance"]) == (0, result.offline_performance)
    assert [plan["routes"] for plan in json.loads(out)["plans"]] == [p.routes for p in result.plans]
    assert call("cost vrp45 out/state2.sol")[:2] == (0, f"{result.plans[2].cost:g}\n")


def test_compare_takes_the_rules_of_a_fair_comparison(call):
    line = "compare vrp45 --algorithms MIACO MMAS --frequencies 5 --magnitudes 0.5 --iterations 10"
    status, out, _ = call(f"{line} --runs 2 --seconds 0.002 --holm --output fair")
    assert status == 0 and "Holm" in out
    design = dvrp.Comparison.load("fair").design
    assert (design["scoring"], design["seconds"]) == ("evaluated", 0.002)


@pytest.mark.parametrize(
    ("words", "kind", "more"),
    [
        ("--order never", dvrp.Traffic.random, {}),
        ("--change traffic --order shuffled", dvrp.Traffic.shuffled, {}),
        ("--change swapped --varying", dvrp.Traffic.swapped, {"varying": True}),
        ("--change replaced --order never", dvrp.Traffic.replaced, {"order": "never"}),
        ("--change congested --order shuffled", dvrp.Traffic.congested, {"order": "shuffled"}),
    ],
)
def test_the_kind_of_change_is_an_option(call, vrp45, words, kind, more):
    traffic = kind(vrp45, 0.25, 0, **more)
    result = dvrp.run(vrp45, traffic, dvrp.MultiMMAS(colonies=3), 5, 30)
    line = "run vrp45 --algorithm multimmas --set colonies=3 --frequency 5 --iterations 30 --json"
    out = json.loads(call(f"{line} {words}")[1])
    assert (out["offline_performance"], out["robustness"]) == (
        result.offline_performance,
        result.robustness,
    )
    assert (out["offline_error"] is None) == ("swapped" not in words)
    assert [plan["state"] for plan in out["plans"]] == sorted(set(result.states))
    for plan in out["plans"]:  # loads are those of the state's own customers
        own = traffic.model.states.own_demands(plan["state"])
        demands = vrp45.demands if own is None else own
        assert plan["loads"] == [demands[route].sum() for route in plan["routes"]]


def test_compare_takes_a_kind_of_change_and_draws(call, vrp45):
    line = "compare vrp45 --algorithms mmas PACO --change replaced --order never --draws 2 --runs 1"
    out = json.loads(call(f"{line} --frequencies 5 --magnitudes 0.5 --iterations 20 --json")[1])
    runs = [
        dvrp.run(vrp45, dvrp.Traffic.replaced(vrp45, 0.5, d, order="never"), dvrp.MMAS(), 5, 20, s)
        for d, s in ((0, 0), (1, 10**6))
    ]
    mean = (runs[0].offline_performance + runs[1].offline_performance) / 2
    assert out["table1"][0]["offline_performance"] == pytest.approx(mean)
    assert [row["rankings"] for row in out["ranking"]] == [2, 2]


@pytest.mark.parametrize("order", ["ring", "shuffled"])
def test_compare_takes_matrices_as_run_does(call, order):
    files = "--costs night.csv --costs rush.csv --costs rush.csv"
    given = f"stops.csv --capacity 40 {files} --order {order} --iterations 40 --json"
    one = json.loads(call(f"run {given} --algorithm PACO --frequency 5")[1])
    out = json.loads(call(f"compare {given} --algorithms PACO --frequencies 5 --runs 1")[1])
    (row,) = out["table1"]
    assert row["offline_performance"] == pytest.approx(one["offline_performance"])
    assert row["magnitude"] == 0.67  # all arcs differ, at two of the three changes


@pytest.mark.parametrize("command", ["run", "compare"])
@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--costs rush.csv --change swapped", "--change cannot"),
        ("--costs rush.csv --order never", "--order never"),
        ("--costs absent.csv", "absent.csv"),
        ("--change congested --varying", "--varying needs"),
        ("--change other", "invalid choice"),
    ],
)
def test_options_that_clash_are_refused(call, command, words, cause):
    status, out, error = call(f"{command} stops.csv --capacity 40 {words}")
    assert status and not out and cause in error and error.count("\n") == 1


def test_own_stops_and_costs_come_back_with_their_names(call, tmp_path):
    for file in tmp_path.glob("*.csv"):
        text = file.read_text(encoding="utf-8")
        file.write_text(
            text.replace("Old Mill", "=1+1").replace("Hospital", r"$\x$"), encoding="utf-8"
        )
    status, out, _ = call(
        "run stops.csv --capacity 40 --costs night.csv --costs rush.csv "
        "--csv plans.csv --plot plans.png"
    )
    assert status == 0
    assert "state 1 (rush.csv)" in out
    assert out.count("Café Noord") == out.count("=1+1") == 2
    visits = pd.read_csv(tmp_path / "plans.csv")
    assert len(visits) == 24
    assert {"'=1+1", r"$\x$"} < set(visits.stop)
    assert (tmp_path / "plans.png").read_bytes().startswith(b"\x89PNG")


def test_compare(call, tmp_path):
    status, out, _ = call(
        "compare vrp45 A-n32-k5 --runs 2 --iterations 20 --frequencies 5 "
        "--magnitudes 0.5 --output o --json"
    )
    assert (status, len(json.loads(out)["table1"]), len(json.loads(out)["table2"])) == (0, 8, 12)
    assert {"runs.csv", "table1.tex", "table2.md", "dynamics_f5.pdf"} < {
        f.name for f in (tmp_path / "o").iterdir()
    }


def test_a_larger_fleet_than_the_files_is_noted(call, tmp_path):
    (tmp_path / "alone.sol").write_text("".join(f"Route #{k}: {k}\n" for k in range(1, 45)))
    status, _, err = call("cost vrp45 alone.sol")
    assert status == 0
    assert "uses 44 vehicles, where vrp45 names 4" in err


def test_stops_without_coordinates_serve_every_command(call, tmp_path):
    pd.read_csv("stops.csv")[["name", "demand"]].assign(deadline=9).to_csv("bare.csv", index=False)
    given = "--capacity 40 --ignore deadline --iterations 50 --json"
    both = f"{given} --costs night.csv --costs rush.csv"
    assert (
        call(f"run bare.csv {both} --plot a.png")[1].replace("bare", "stops")
        == call(f"run stops.csv {both}")[1]
    )
    assert call(f"compare bare.csv {both} --runs 1 --frequencies 5 --algorithms ACS")[0] == 0
    for costs in ("night.csv", "rush.csv"):
        assert call(f"plan bare.csv {given} --costs {costs} --memory fleet.npz")[0] == 0


SHIFTS = {
    "options.csv": (
        "name,x,y,demand\nDepot,0,0,0\nA,3,4,1\nB,6,8,1\n",
        "--max-duration 23 --service 2",
    ),
    "columns.csv": (
        "name,x,y,demand,service,max_duration\nDepot,0,0,0,9,23\nA,3,4,1,2\nB,6,8,1,2\n",
        "",
    ),
    "keys.vrp": (
        "DIMENSION: 3\nDISTANCE: 23\nSERVICE_TIME: 2\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\nDEMAND_SECTION\n1 0\n2 1\n3 1\n",
        "",
    ),
}


@pytest.mark.parametrize("file", SHIFTS)
def test_a_shift_is_kept_by_plan_checked_by_cost_and_refused_by_run(call, tmp_path, file):
    text, options = SHIFTS[file]
    (tmp_path / file).write_text(text)
    (tmp_path / "one.sol").write_text("Route #1: 1 2\n")
    given = f"{file} --capacity 5 {options}"
    (plan,) = json.loads(call(f"plan {given} --iterations 99 --json --csv a.csv --sol a.sol")[1])[
        "plans"
    ]
    assert (plan["cost"], sorted(plan["durations"])) == (30, [12, 22])
    assert sorted(pd.read_csv("a.csv").arrival) == [5, 10]
    assert call(f"cost {given} a.sol")[:2] == (0, "30\n")
    assert "route 1 takes 24, above the limit of 23" in call(f"cost {given} one.sol")[2]
    assert "2 routes are more than the 1" in call(f"cost {given} a.sol --vehicles 1")[2]
    out = call(f"plan {given} --max-duration 24 --iterations 99")[1]
    assert "(load 2, duration 24)" in out and "state" not in out
    assert all(call(f"{command} {given}")[0] for command in ("run", "compare"))


@pytest.mark.parametrize("cell", ["5 min", "-1", "n/a"])
def test_service_times_that_cannot_be_read_stop_a_plan_unless_replaced(call, tmp_path, cell):
    (tmp_path / "a.csv").write_text(
        f"name,x,y,demand,service_time\nD,0,0,0,\nA,3,4,1,{cell}\nB,3,4,1,2"
    )
    line = "plan a.csv --capacity 5 --iterations 9"
    assert "error: a.csv: line 3, column 5" in call(line)[2]
    assert "duration 16" in call(f"{line} --max-duration 99 --service 3")[1]


def test_service_times_follow_their_stops_wherever_the_depot_is(call, tmp_path):
    (tmp_path / "a.csv").write_text("name,x,y,demand,service\nA,3,4,1,2\nDepot,0,0,0,0\nB,6,8,1,7")
    (plan,) = json.loads(call("plan a.csv --capacity 1 --iterations 9 --json")[1])["plans"]
    assert sorted(plan["durations"]) == [12, 27]


def test_plan_keeps_its_memory_between_calls(call, tmp_path):
    def cost(iterations):
        line = f"plan vrp72 --iterations {iterations} --memory fleet.npz --json"
        return json.loads(call(line)[1])["plans"][0]["cost"]

    assert cost(1) > cost(5000) >= cost(1)
    before = (tmp_path / "fleet.npz").read_bytes()
    status, _, err = call("plan vrp45 --memory fleet.npz")
    assert (status, (tmp_path / "fleet.npz").read_bytes()) == (1, before)
    assert "other stops" in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run vrp46", "did you mean vrp45"),
        ("run stops.csv", "needs --capacity"),
        ("run stops.csv --capacity 10", "stops.csv: line 5, column 4: demand 14"),
        ("run vrp45 --costs rush.csv", "rush.csv: 14 rows"),
        ("run vrp45 --costs absent.npy", "absent.npy: cannot be read"),
        ("run vrp45 --algorithm bees", "unknown algorithm"),
        ("run vrp45 --set replacement_rate=2", "replacement_rate"),
        ("run vrp45 --iterations many", "--iterations"),
        ("run vrp45 --plot routes.doc", "a picture must be"),
        ("run stops.csv --capacity 40 --csv stops.csv", "would be overwritten"),
        ("cost vrp45 short.sol", "short.sol: infeasible: customer 3 is not visited"),
        ("cost vrp45 stops.csv", "no line of the form"),
        ("cost vrp45 short.sol --costs a --costs b", "--costs once"),
        ("run stops.csv --column demand", "ROLE=HEADING"),
        ("run stops.csv --column x=a --column x=b", "gives x twice"),
        ("plan vrp45 --seconds -1", "seconds"),
        ("plan vrp45 --memory stops.csv", "stops.csv: not a planner memory"),
    ],
)
def test_bad_input_is_one_line(call, tmp_path, line, cause):
    (tmp_path / "short.sol").write_text("Route #1: 1 2\n")
    status, out, err = call(line)
    assert status and not out
    (message,) = [line for line in err.splitlines() if "compiling" not in line]
    assert cause in message


def test_too_few_runs_are_called_so(call):
    line = "compare vrp45 --iterations 20 --frequencies 10 --magnitudes 0.1 --algorithms ACS MIACO"
    assert "too few samples" in call(f"{line} --runs 5")[1]
    line += " --draws 1"
    assert "few runs to tell: with 3 each, p cannot be below 0.10" in call(f"{line} --runs 3")[1]
    assert "too few runs" in call(f"{line} --runs 3 --json")[2]
    assert "too few runs" not in call(f"{line} --runs 4")[1]


def test_a_setting_of_compare_goes_to_each_algorithm_that_has_it(call):
    line = "compare vrp45 --algorithms ACS MMAS --runs 1 --iterations 4 --output out --set "
    assert call(line + "initial_trail=plan --set beta=3")[0] == 0
    acs, mmas = (
        one["parameters"] for one in dvrp.Comparison.load("out").design["algorithms"].values()
    )
    assert (acs["initial_trail"], acs["beta"], mmas["beta"]) == ("plan", 3, 3)
    assert "ACS or MMAS has no parameter 'memory_size'" in call(line + "memory_size=2")[2]


def test_a_setting_with_a_name_goes_to_that_algorithm_alone(call):
    line = "compare vrp45 --algorithms ACS MIACO --runs 1 --iterations 4 --output out --set "
    assert call(line + "acs.initial_trail=1/n --set initial_trail=.03")[0] == 0
    algorithms = dvrp.Comparison.load("out").design["algorithms"].values()
    assert [one["parameters"]["initial_trail"] for one in algorithms] == ["1/n", 0.03]
    assert "ACS has no parameter 'memory_size'" in call(line + "ACS.memory_size=2")[2]
    assert "MMAS is not among the algorithms" in call(line + "MMAS.beta=2")[2]
