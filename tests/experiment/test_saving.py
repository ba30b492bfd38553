"""A comparison is saved, reopened and merged."""

import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from conftest import ROOT

import dvrp
from dvrp import Comparison, report
from dvrp.experiment import comparison_file

DESIGN = {"frequencies": [10, 5], "magnitudes": [0.5, 0.1], "runs": 2, "draws": 2, "iterations": 20}
INSTANCES = ["vrp72", "vrp45"]
ODD = '=1+1,"NA"\r\n\\ü'


class Logging(dvrp.ModularMIACO):
    share = 0.3

    def rate(self, environment):
        environment.log(rate=self.share)
        return self.share


ALGORITHMS = {"MIACO": dvrp.MIACO(beta=4), ODD: Logging(), "NA": dvrp.ACS()}


def compare(*labels, instances=INSTANCES, **changes):
    algorithms = {label: ALGORITHMS[label] for label in labels}
    return dvrp.compare(instances, algorithms, **DESIGN | changes)


def assert_same(ours, theirs):
    assert ours.runs.equals(theirs.runs)
    assert np.array_equal(ours.best_costs, theirs.best_costs)
    assert np.array_equal(ours.diversity, theirs.diversity)
    assert ours.logs.keys() == theirs.logs.keys()
    assert all(np.array_equal(ours.logs[name], theirs.logs[name], True) for name in ours.logs)
    assert ours.design == theirs.design
    assert ours.effort.evaluations.equals(theirs.effort.evaluations)


@pytest.fixture(scope="module")
def whole():
    return compare(*ALGORITHMS)


@pytest.fixture
def folder(whole, tmp_path):
    whole.save(tmp_path / "saved")
    return tmp_path / "saved"


def test_it_reopens_whole(whole, folder):
    assert_same(Comparison.load(folder), whole)
    assert Comparison.load(folder).effort.equals(whole.effort)
    measured = compare("MIACO", diversity=True)
    measured.save(folder)
    assert_same(Comparison.load(folder), measured)
    assert len(list(folder.glob("[!.]*"))) == 3


def test_the_record_names_parameters_traffic_and_rule(folder):
    design = json.loads((folder / "comparison.json").read_text())["design"]
    assert design["scoring"] == "evaluated"
    assert design["algorithms"]["MIACO"]["parameters"]["beta"] == 4
    assert design["algorithms"][ODD]["parameters"]["share"] == 0.3
    assert design["cases"][1]["traffic"].items() >= {"order": "ring", "seed": 1}.items()


def test_a_new_process_adds_one_algorithm_and_gets_what_one_call_gives(whole, tmp_path):
    compare("MIACO", ODD).save(tmp_path / "kept")
    script = f"""
import dvrp
more = dvrp.compare({INSTANCES}, {{"NA": dvrp.ACS()}}, **{DESIGN})
dvrp.Comparison.load({str(tmp_path / "kept")!r}).merge(more).save({str(tmp_path / "kept")!r})
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT)
    merged = Comparison.load(tmp_path / "kept")
    assert_same(merged, whole)
    for make in (report.table1, report.table2, report.ranking):
        assert make(merged).latex() == make(whole).latex()


def test_an_algorithm_in_both_comes_once(whole):
    assert_same(compare("MIACO", ODD).merge(compare("NA", "MIACO", frequencies=[5, 10])), whole)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"scoring": "paper"}, "scoring is 'evaluated' in one"),
        ({"runs": 3}, "runs on each draw is 2"),
        ({"iterations": 21}, "iterations is 20"),
        ({"frequencies": [3]}, "neither ran MIACO on vrp72 at f = 3"),
        ({"seed": 1}, "neither ran MIACO on vrp72 at f = 10, m = 0.5, draw 2"),
        ({"instances": ["vrp135"], "seed": 1}, "neither has vrp72 at m = 0.5, draw 2"),
        ({"traffic": dvrp.Traffic.shuffled, "seed": 2}, "order is 'ring' and 'shuffled'"),
        ({"traffic": dvrp.Traffic.shuffled}, "order is 'ring' and 'shuffled'"),
        ({"traffic": lambda i, m, k: dvrp.Traffic.cyclic(i, m / 5, k), "seed": 2}, "magnitude is"),
        ({"traffic": dvrp.Traffic.congested}, "the traffic's"),
        ({"traffic": lambda *case: dvrp.Traffic.cyclic(*case).with_noise(0.1)}, "noise is 0"),
        ({"instances": ["vrp72", replace(dvrp.load("vrp45"), capacity=3000)]}, "other distances"),
    ],
)
def test_unlike_designs_are_not_merged(whole, change, cause):
    with pytest.raises(ValueError, match=f"cannot be merged: .*{cause}"):
        whole.merge(compare("NA", **change))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"draws": 1}, {"draws": 1, "seed": 1}),
        ({"draws": 1, "seed": 1}, {"draws": 1}),
        ({"draws": 1}, {}),
        ({"instances": "vrp72"}, {"instances": "vrp45"}),
        ({"magnitudes": 0.5}, {"magnitudes": 0.1}),
        ({"frequencies": 10}, {"frequencies": 5}),
    ],
)
def test_more_draws_or_cases_give_one_larger_comparison(whole, first, second):
    assert_same(compare(*ALGORITHMS, **first).merge(compare(*ALGORITHMS, **second)), whole)


def test_so_do_more_runs_on_draws_of_their_own():
    ten = compare("MIACO", draws=None, runs=10).merge(compare("MIACO", runs=1, draws=2, seed=10))
    assert_same(ten, compare("MIACO", draws=None, runs=12))


def test_a_label_cannot_stand_for_two_algorithms(whole, monkeypatch):
    with pytest.raises(ValueError, match="'MIACO' has another beta"):
        whole.merge(dvrp.compare(INSTANCES, [dvrp.MIACO()], **DESIGN, seed=2))
    monkeypatch.setattr(Logging, "rate", assert_same)
    with pytest.raises(ValueError, match="has another code"):
        whole.extend({ODD: Logging()})


@pytest.mark.parametrize("kind", ["cyclic", "random", "swapped", "replaced", "congested"])
def test_extending_gives_what_one_call_gives_even_after_saving(kind, tmp_path):
    options = {"traffic": getattr(dvrp.Traffic, kind), "instances": "vrp45", "seed": 5}
    first = compare("MIACO", **options)
    first.save(tmp_path)
    for earlier in first, Comparison.load(tmp_path):
        assert_same(earlier.extend({ODD: Logging()}), compare("MIACO", ODD, **options))


def test_ones_own_traffic_can_be_extended_only_in_memory(vrp45, traffic, tmp_path):
    options = {"traffic": dvrp.Traffic(traffic.costs), "instances": vrp45, "magnitudes": 0.5}
    first = compare("MIACO", **options, draws=1)
    assert_same(first.extend({"NA": dvrp.ACS()}), compare("MIACO", "NA", **options, draws=1))
    first.save(tmp_path)
    with pytest.raises(ValueError, match="use compare and merge"):
        Comparison.load(tmp_path).extend([dvrp.ACS()])


def test_any_damage_is_named(folder, tmp_path):
    for file in sorted(folder.glob("[!.]*")):
        content = file.read_bytes()
        # A time's last digit may not change its value.
        digit = re.compile(rb"(?<!\d\d)5").search(content, len(content) // 2).start()
        edited = content[:digit] + b"6" + content[digit + 1 :]
        for damaged in (None, b"", b"[]", content[: len(content) // 2], edited):
            copy = shutil.copytree(folder, tmp_path / "copy", dirs_exist_ok=True)
            (copy / file.name).unlink()
            if damaged is not None:
                (copy / file.name).write_bytes(damaged)
            with pytest.raises(ValueError, match=file.name):
                Comparison.load(copy)


def test_format_1_opens_and_takes_a_new_algorithm():
    kept = Comparison.load(ROOT / "tests/experiment/comparison_format_1")
    places = [[0, 0], [3, 4], [-5, 1], [2, -6], [7, 7]]
    town = dvrp.Instance(None, [0, 1, 2, 1, 2], 3, coordinates=places, name="town")
    design = {"frequencies": [2], "magnitudes": [0.5], "runs": 2, "iterations": 4}
    design |= {"scoring": "paper", "draws": 1}
    merged = kept.merge(dvrp.compare(town, [dvrp.RIACO()], **design))
    earlier = [dvrp.ACS(initial_trail="plan"), dvrp.MIACO(beta=2, initial_trail="plan")]
    single = dvrp.compare(town, [*earlier, dvrp.RIACO()], **design)
    assert merged.runs.equals(single.runs)
    assert np.array_equal(merged.best_costs, single.best_costs)


def test_a_later_format_is_named(folder):
    record = folder / "comparison.json"
    record.write_text(record.read_text().replace('"format": 1', '"format": 2'))
    with pytest.raises(ValueError, match="format 2, but this dvrp reads 1"):
        Comparison.load(folder)


@pytest.mark.parametrize("written", [0, 1, 2])
def test_a_save_that_is_cut_off_keeps_the_earlier_one(whole, folder, monkeypatch, written):
    write, files = comparison_file.write_atomically, []

    def failing(file, content):
        if len(files) == written:
            raise OSError("the disk is full")
        files.append(write(file, content))

    monkeypatch.setattr(comparison_file, "write_atomically", failing)
    with pytest.raises(OSError):
        compare("NA").save(folder)
    assert_same(Comparison.load(folder), whole)


def test_some_of_the_runs_are_saved_with_their_own_curves(whole, tmp_path):
    replace(whole, runs=whole.runs.query("algorithm == 'NA'")).save(tmp_path)
    part = Comparison.load(tmp_path)
    assert np.array_equal(part.best_costs, compare("NA").best_costs)
    assert list(part.merge(compare("MIACO")).design["algorithms"]) == ["NA", "MIACO"]


def test_runs_that_are_sorted_and_renumbered_keep_their_curves(whole, tmp_path):
    runs = whole.runs.sort_values("offline_performance", ignore_index=True)
    for factor in 1, 2:
        scaled = runs.assign(offline_performance=factor * runs.offline_performance)
        replace(whole, runs=scaled).save(tmp_path)
        assert np.allclose(Comparison.load(tmp_path).best_costs.mean(1), runs.offline_performance)
    with pytest.raises(ValueError, match="do not go with the curves"):
        replace(whole, runs=runs.assign(algorithm="renamed")).save(tmp_path)


def test_code_without_a_hash_is_not_merged_in_silence():
    own = Logging()
    own.unhashed = open
    first, second = (dvrp.compare("vrp45", [own], **DESIGN, seed=seed) for seed in (0, 2))
    with pytest.warns(UserWarning, match="code of Logging has no hash"):
        first.merge(second)
