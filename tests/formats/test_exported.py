"""`dvrp export`: a colleague gets the very traffic that a run met."""

import csv
import json
import shutil

import numpy as np
import pytest
import vrplib
from conftest import EXAMPLE, ROOT

import dvrp
from dvrp.cli import main

LENGTH = ["--frequency", "4", "--iterations", "30", "--seed", "3"]
CHANGES = [
    f"--change {kind} --order {order} --magnitude 0.4"
    for kind in ("traffic", "swapped", "replaced", "congested")
    for order in ("ring", "shuffled", "never")
]
CHANGES += [f"--change swapped --varying --order {order}" for order in ("ring", "never")]


def run(capsys, *words):
    capsys.readouterr()
    assert main(["run", *map(str, words), *LENGTH, "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    plans = [(plan["state"], plan["cost"], plan["routes"]) for plan in facts["plans"]]
    return facts["offline_performance"], facts["robustness"], facts["offline_error"], plans


@pytest.fixture
def exported(tmp_path):
    assert (
        main(["export", "vrp45", "--output", str(tmp_path), "--change", "replaced", *LENGTH]) == 0
    )
    return tmp_path


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("algorithm", ["MIACO", "MMAS"])
def test_a_run_on_an_export_repeats_the_original(capsys, tmp_path, change, algorithm):
    assert main(["export", "vrp45", "--output", str(tmp_path), *change.split(), *LENGTH]) == 0
    again = run(capsys, tmp_path / "instance.vrp", "--traffic", tmp_path, "--algorithm", algorithm)
    assert again == run(capsys, "vrp45", *change.split(), "--algorithm", algorithm)


def test_a_users_own_stops_and_matrices_repeat_too(capsys, tmp_path):
    given = [EXAMPLE / "stops.csv", "--capacity", 40, "--order", "shuffled"]
    for file in sorted(set(EXAMPLE.glob("*.csv")) - {EXAMPLE / "stops.csv"}):
        given += ["--costs", file]
    assert given.count("--costs") > 1
    assert main(["export", *map(str, given), "--output", str(tmp_path), *LENGTH]) == 0
    assert run(capsys, tmp_path / "instance.vrp", "--traffic", tmp_path) == run(capsys, *given)


def test_another_reader_finds_the_periods(vrp45, exported):
    periods = dvrp.Traffic.replaced(vrp45, 0.25, 3).periods(4, 30)
    with open(exported / "schedule.csv") as file:
        rows = list(csv.DictReader(file))
    assert [(p.start, p.stop) for p in periods[-2:]] == [(24, 28), (28, 30)]
    for row, period in zip(rows, periods, strict=True):
        state = vrplib.read_instance(exported / row["file"])
        assert (int(row["start"]), int(row["stop"])) == (period.start, period.stop)
        assert np.array_equal(state["edge_weight"], period.costs)
        assert np.array_equal(state["demand"], period.demands)
        assert state["capacity"] == vrp45.capacity


@pytest.mark.parametrize("name", ["traffic.json", "schedule.csv", "state2.vrp"])
def test_a_changed_or_missing_file_is_named(exported, name):
    file = exported / name
    file.write_text(file.read_text().replace("4", "5"))
    with pytest.raises(ValueError, match=f"{name}.*changed since"):
        dvrp.load_traffic(exported)
    file.unlink()
    with pytest.raises(ValueError, match=name):
        dvrp.load_traffic(exported)


def test_a_run_on_another_instance_is_refused(vrp45, exported):
    other = dvrp.Instance(2 * vrp45.distances, vrp45.demands, vrp45.capacity)
    with pytest.raises(ValueError, match="drawn for another instance"):
        dvrp.run(other, dvrp.load_traffic(exported), dvrp.ACS(), 4, 4)


def test_format_1_opens():
    folder = ROOT / "tests/formats/exported_format_1"
    drawn = dvrp.Traffic.swapped(dvrp.load(folder / "instance.vrp"), 0.75, order="shuffled")
    for kept, period in zip(
        *(t.periods(2, 5) for t in (dvrp.load_traffic(folder), drawn)), strict=True
    ):
        assert (kept.start, kept.stop, kept.state) == (period.start, period.stop, period.state)
        assert np.array_equal(kept.costs, period.costs)
        assert np.array_equal(kept.demands, period.demands)


def test_windows_line_ends_are_no_change(exported):
    before = dvrp.load_traffic(exported).costs
    for file in exported.iterdir():
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert np.array_equal(dvrp.load_traffic(exported).costs, before)


def test_it_holds_only_for_the_exported_periods(vrp45, exported):
    for frequency, iterations in (5, 30), (4, 31):
        with pytest.raises(ValueError, match="exported for a frequency of 4 and up to 30"):
            dvrp.run(vrp45, dvrp.load_traffic(exported), dvrp.ACS(), frequency, iterations)


def test_it_replaces_an_export_and_nothing_else(exported, capsys):
    assert main(["export", "vrp45", "--output", str(exported), "--iterations", "1"]) == 0
    assert [file.name for file in exported.glob("state*")] == ["state0.vrp"]
    shutil.move(exported / "traffic.json", exported / "notes.json")
    assert main(["export", "vrp72", "--output", str(exported)]) != 0
    assert "instance.vrp would be overwritten" in capsys.readouterr().err
