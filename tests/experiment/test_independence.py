"""A researcher's runs repeat, do not affect each other, and disturb nobody else."""

import os
import random
import subprocess
import sys
import time
from typing import ClassVar

import numpy as np
import pytest
from conftest import ROOT

import dvrp

SMALL = dict(frequencies=5, magnitudes=0.25, runs=3, iterations=40)


class DrawsFromGlobals(dvrp.ModularMIACO):
    def rate(self, environment):
        return (random.random() + np.random.random()) / 2


def test_the_global_generators_are_seeded_for_each_run():
    first, again, parallel = (
        dvrp.compare("vrp45", DrawsFromGlobals(), workers=k, **SMALL).runs for k in (1, 1, 2)
    )
    assert first.equals(again) and first.equals(parallel)


class LogsDraws(dvrp.ModularMIACO):
    def rate(self, environment):
        environment.log(python=random.random(), numpy=np.random.random())
        return 0.4


def test_each_seed_gives_other_numbers_and_the_callers_go_on(vrp45, traffic):
    def callers_numbers(between):
        random.seed(1)
        np.random.seed(1)
        found = between()
        return found, (random.random(), np.random.random())

    def runs():
        return [dvrp.run(vrp45, traffic, LogsDraws(), 2, 2, seed).logs for seed in (0, 2**40)]

    logs, after = callers_numbers(runs)
    assert after == callers_numbers(list)[1]
    assert len({series[1] for one in logs for series in one.values()}) == 4


class Inherits:
    kept: ClassVar = []

    def start(self, environment):
        pass

    def step(self, environment):
        plan = environment.construct(environment.costs * 0 + 1, ants=9, keep=1)[0]
        if not self.kept or plan.cost < environment.evaluate(self.kept[-1]).cost:
            self.kept.append(plan.routes)


FIRST_COSTS = []


class ReadsTheFirstRuns:
    """It repeats a run exactly, but uses the first one's costs in all others."""

    def start(self, environment):
        if not FIRST_COSTS:
            FIRST_COSTS.append(environment.costs + 1)

    def step(self, environment):
        environment.construct(FIRST_COSTS[0] ** -3, ants=5)


class Unseeded(dvrp.ModularMIACO):
    def rate(self, environment):
        return np.random.default_rng().random()


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("kind", [Inherits, ReadsTheFirstRuns, Unseeded])
def test_runs_that_do_not_repeat_stop_the_comparison_and_reach_no_cache(kind, workers, tmp_path):
    Inherits.kept.clear()
    FIRST_COSTS.clear()
    with pytest.raises(ValueError, match=f"^{kind.__name__} gives other results.*class's body"):
        dvrp.compare("vrp45", kind(), workers=workers, cache=tmp_path, **SMALL)
    assert list(tmp_path.iterdir()) == []


class UnseededWithItsProcess(Unseeded):
    def rate(self, environment):
        environment.log(process=os.getpid())
        return super().rate(environment)


def test_a_timed_algorithm_that_does_not_repeat_still_runs_on_the_workers():
    timed = dvrp.compare("vrp45", UnseededWithItsProcess(), workers=2, seconds=0.02, **SMALL)
    logged = timed.logs["process"]
    processes = set(logged[~np.isnan(logged)])
    assert processes and os.getpid() not in processes


class LogsTheTime(dvrp.ModularMIACO):
    def rate(self, environment):
        environment.log(time=time.perf_counter())
        return 0.4


class CountsItsCalls(dvrp.ModularMIACO):
    calls: ClassVar = []

    def rate(self, environment):
        self.calls.append(environment.iteration)
        return 0.4


@pytest.mark.parametrize("kind", [LogsTheTime, CountsItsCalls])
def test_what_changes_no_result_is_allowed(kind):
    runs = dvrp.compare("vrp45", [kind(), dvrp.MIACO()], **SMALL).runs
    assert runs.groupby("draw").offline_performance.nunique().tolist() == [1, 1, 1]


@pytest.mark.filterwarnings("ignore:The budgets are unequal")
@pytest.mark.parametrize(("ants", "winner"), [([10, 46, 200], 46), ([100, 400], 100)])
def test_tune_lets_no_variant_win_by_more_evaluations(ants, winner):
    with pytest.warns(UserWarning, match=f"tune leaves out .*ants = {ants[-1]}"):
        assert dvrp.tune("vrp45", dvrp.sweep(dvrp.MIACO, ants=ants), **SMALL).ants == winner


def test_joblib_and_compare_take_turns_in_one_process():
    script = f"""
import dvrp, joblib
for _ in range(2):
    dvrp.compare("vrp45", dvrp.MIACO(), workers=2, **{SMALL})
    print(joblib.Parallel(2)(joblib.delayed(abs)(k) for k in (-1, -2)))
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert printed == "[1, 2]\n" * 2
