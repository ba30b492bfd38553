"""Nothing but what really ran is reported or cached."""

import copy
import importlib
import pickle
import sys
from dataclasses import dataclass, replace

import numpy as np
import pytest
from conftest import Own

import dvrp
from dvrp import Traffic

SMALL = {"frequencies": [5], "magnitudes": [0.5], "runs": 2, "iterations": 10}
ALONE = [[customer] for customer in range(1, 45)]
COPIES = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


def scores(algorithm, **options):
    return dvrp.compare("vrp45", [algorithm], **SMALL | options).best_costs.tolist()


def one_by_one(self, environment):
    environment.evaluate(ALONE)


@pytest.mark.parametrize("copied", COPIES)
def test_copies_are_read_only(vrp45, copied):
    instance = copied(vrp45)
    arrays = [instance.distances, instance.demands, instance.coordinates]
    given = Traffic([vrp45.distances], [vrp45.demands])
    for traffic in (given, Traffic.cyclic(vrp45), Traffic.swapped(vrp45), Traffic.replaced(vrp45)):
        assert traffic.costs.size and traffic.demands.size  # so that the copy takes them along
        twin = copied(traffic)
        (period,) = twin.periods(1, 1)
        arrays += [twin.costs, twin.demands, period.costs, period.demands]
    assert not any(array.flags.writeable for array in arrays)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_plug_in_cannot_change_the_instance_under_the_others(tmp_path, workers):
    def normalise(environment):
        demands = environment.instance.demands
        demands /= environment.instance.capacity

    with pytest.raises(ValueError, match="read-only"):
        algorithms = [Own(normalise), dvrp.MIACO()]
        dvrp.compare("vrp45", algorithms, cache=tmp_path, workers=workers, **SMALL)
    assert scores(dvrp.MIACO(), cache=tmp_path) == scores(dvrp.MIACO())


@pytest.mark.parametrize("workers", [1, 2])
def test_a_rival_with_a_replaced_method_runs_it(tmp_path, monkeypatch, workers):
    options = {"cache": tmp_path, "workers": workers}
    stock = scores(dvrp.MMAS(), **options)
    expected = scores(Own(lambda e: e.evaluate(ALONE)))
    rival = dvrp.MMAS()
    rival.step = lambda environment: environment.evaluate(ALONE)
    assert scores(rival, **options) == expected != stock
    with monkeypatch.context() as patch:
        patch.setattr(dvrp.MMAS, "step", one_by_one)
        assert scores(dvrp.MMAS(), **options) == expected
    assert scores(dvrp.MMAS(), **options) == stock


def test_a_subclass_with_a_rivals_name_is_not_taken_for_it(tmp_path):
    twin = type("MMAS", (dvrp.MMAS,), {"step": one_by_one})
    assert scores(dvrp.MMAS(), cache=tmp_path) != scores(twin(), cache=tmp_path)


@pytest.mark.parametrize("method", ["step", "start", "recall"])
def test_a_compiled_colony_refuses_a_method_that_it_would_ignore(vrp45, traffic, method):
    mine = type("Mine", (dvrp.MIACO,), {method: one_by_one})
    with pytest.raises(ValueError, match=f"never call its {method}: subclass dvrp.ModularMIACO"):
        dvrp.run(vrp45, traffic, mine())


def test_a_compiled_colony_refuses_a_setting_that_it_would_ignore(vrp45, traffic):
    @dataclass(frozen=True, kw_only=True)
    class Mine(dvrp.MEACO):
        replacement_rate: float = 0.4

    with pytest.raises(ValueError, match="Mine adds replacement_rate"):
        dvrp.run(vrp45, traffic, Mine())


MODULE = """
from my_settings import STOPS

class Mine:
    def start(self, environment):
        pass

    def step(self, environment):
        tour = list(range(1, 45))[::{direction}]
        environment.evaluate([tour[k : k + STOPS] for k in range(0, 44, STOPS)], repair=True)
"""


def test_workers_run_a_file_as_it_was_last_loaded(tmp_path, monkeypatch):
    files = {"my_module": "my_module.py", "my_package": "my_package/__init__.py"}
    (tmp_path / "my_package").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def write(direction, stops):
        (tmp_path / "my_settings.py").write_text(f"STOPS = {stops}")
        for file in files.values():
            (tmp_path / file).write_text(MODULE.format(direction=direction))

    def both(workers):
        return scores({name: sys.modules[name].Mine() for name in files}, workers=workers)

    found = []
    for edit in (1, 2), (-1, 2), (-1, 4):
        write(*edit)
        for name in ("my_settings", *files):
            importlib.reload(importlib.import_module(name))
        found.append(both(workers=1))
        assert both(workers=2) == found[-1]
    assert found[0] != found[1] != found[2]
    write(1, 3)  # and not reloaded
    assert both(workers=2) == found[-1]
    for name in ("my_settings", *files):
        del sys.modules[name]


@pytest.mark.parametrize("kind", [Traffic.cyclic, Traffic.swapped, Traffic.congested])
def test_traffic_of_another_instance_is_refused(vrp45, kind, recwarn):
    other = replace(vrp45, distances=vrp45.distances * 2, name="far")
    dvrp.run(replace(vrp45, name="renamed"), kind(vrp45), dvrp.MIACO(), 1, 1)
    assert not recwarn
    with pytest.raises(ValueError, match=r"drawn for another instance \(far\)"):
        dvrp.run(vrp45, kind(other), dvrp.MIACO(), 1, 1)
    with pytest.raises(ValueError, match="drawn for another instance"):
        dvrp.compare(vrp45, traffic=lambda _, m, seed: kind(other, m, seed), **SMALL)


def test_run_and_compare_take_the_same_forms(vrp45, traffic):
    expected = dvrp.run(vrp45, traffic, dvrp.MIACO(), 5, 10).best_costs
    design = SMALL | {"runs": 1, "magnitudes": [0.25]}
    for instance, given in (("vrp45", traffic), (vrp45, Traffic.cyclic)):
        done = []
        for progress in (True, False, None, done.append):
            ran = dvrp.run(instance, given, dvrp.MIACO(), 5, 10, progress=progress)
            both = dvrp.compare(instance, dvrp.MIACO(), traffic=given, progress=progress, **design)
            assert np.array_equal(both.best_costs, [expected])
            assert np.array_equal(ran.best_costs, expected)
        assert sum(done) == 20


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"instance": 45}, "instance"),
        ({"traffic": "cyclic"}, "traffic must be a Traffic"),
        ({"traffic": np.ones((2, 45, 45))}, "traffic must be a Traffic"),
        ({"traffic": lambda instance: None}, "an instance, a magnitude and a seed"),
        ({"progress": "yes"}, "progress must be"),
        ({"scoring": "all"}, "scoring must be one of"),
        ({"seconds": 0}, "seconds must be"),
        ({"seconds": 1, "diversity": True}, "diversity cannot be measured"),
    ],
)
def test_both_name_a_wrong_form(vrp45, traffic, wrong, cause):
    options = {"traffic": traffic} | wrong
    instance = options.pop("instance", vrp45)
    with pytest.raises(ValueError, match=cause):
        dvrp.run(instance, algorithm=dvrp.MIACO(), **options)
    with pytest.raises(ValueError, match=cause):
        dvrp.compare(instance, **options)
