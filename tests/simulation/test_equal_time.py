"""Runs with `seconds`, on a clock that the tests turn."""

import numpy as np
import pytest
from conftest import Own, returned

import dvrp
from dvrp import report
from dvrp.simulation import clocks
from dvrp.simulation.colony_loop import ColonyStepper
from dvrp.simulation.protocol import environment

LINE = dvrp.Instance(abs(np.arange(5)[:, None] - np.arange(5)), [0, 1, 1, 1, 1], 4)
STILL = dvrp.Traffic([LINE.distances])
BETTER_AND_BETTER = [[[1], [2], [3], [4]], [[1, 2], [3], [4]], [[1, 2], [3, 4]], [[1, 2, 3, 4]]]


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    for module in (clocks, environment):
        monkeypatch.setattr(module, "perf_counter", clock)
    return clock


def taking(clock, seconds):
    """Its plans cost 20, 18, 12 and then 8, and each step takes so long."""

    def step(environment):
        environment.log(left=environment.seconds_left)
        environment.evaluate(BETTER_AND_BETTER[min(environment.iteration, 3)])
        clock.now += seconds

    return Own(step)


def test_p_star_is_what_was_finished_at_each_moment(clock):
    result = dvrp.run(LINE, STILL, taking(clock, 0.75), 4, 4, seconds=4)
    assert result.best_costs.tolist() == [20, 18, 12, 8]  # steps end at 0.75, 1.5, 2.25, 3, ...
    assert result.effort.steps == 6


def test_a_slow_first_step_gets_no_credit_for_the_wait(clock):
    result = dvrp.run(LINE, STILL, taking(clock, 2.5), 4, 4, seconds=4)
    assert result.best_costs.tolist() == [20, 20, 20, 18]


def test_a_step_sees_the_time_that_is_left(clock):
    assert (
        dvrp.run(LINE, STILL, taking(clock, 1), 2, 4, seconds=2).logs["left"].tolist() == [2, 1] * 2
    )
    assert returned(LINE, lambda e: (e.evaluate([[1, 2, 3, 4]]), e.seconds_left))[1] is None


def test_the_faster_algorithm_makes_more_steps_and_a_late_one_is_named(clock, tmp_path):
    algorithms = {"fast": taking(clock, 0.125), "slow": taking(clock, 0.5)}
    algorithms["late"] = taking(clock, 3)
    design = {"frequencies": [2], "iterations": 6, "runs": 1, "seconds": 1}
    with pytest.warns(UserWarning, match="over 1.1 times their time is 100% for late"):
        comparison = dvrp.compare(LINE, algorithms, traffic=STILL, **design)
    assert comparison.effort.steps.tolist() == [24, 6, 3]
    assert "Each period had 1 s" in report.table1(comparison).markdown()


def test_a_colony_fills_its_time_and_is_not_cached(clock, vrp45, tmp_path, monkeypatch):
    advance = ColonyStepper.advance

    def at_128_steps_a_second(self, score, conditions, steps, deadline):
        advance(self, score, conditions, steps, deadline)
        clock.now += len(steps) / 128

    monkeypatch.setattr(ColonyStepper, "advance", at_128_steps_a_second)
    design = {"frequencies": [5], "magnitudes": [0.5], "iterations": 20, "runs": 1, "seconds": 1}
    comparison = dvrp.compare(vrp45, [dvrp.MIACO()], cache=tmp_path, **design)
    assert comparison.effort.steps[0] == 4 * 128
    assert (np.diff(comparison.best_costs.reshape(4, 5)) <= 0).all()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("algorithm", [dvrp.MIACO(), dvrp.MemeticMIACO(), dvrp.Replanner()])
@pytest.mark.parametrize("noise", [0, 0.2])
def test_on_the_real_clock_each_period_ends_on_its_plan(vrp45, traffic, algorithm, noise):
    result = dvrp.run(vrp45, traffic.with_noise(noise), algorithm, 4, 12, seconds=0.005)
    costs = [
        vrp45.evaluate(p.routes, c).cost
        for p, c in zip(result.plans, traffic.costs[:3], strict=True)
    ]
    assert result.best_costs[3::4] == pytest.approx(costs)
