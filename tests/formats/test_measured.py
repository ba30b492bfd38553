"""The week in Los Angeles, and days as draws."""

import datetime

import numpy as np
import pytest

import dvrp

DESIGN = dict(frequencies=3, runs=2, iterations=12)


def test_the_mean_travel_times_are_those_of_the_datas_readme():
    _, traffic = dvrp.los_angeles(194, hours=[3, 8, 17], days=["2012-03-06"])
    means = traffic.costs.sum(axis=(1, 2)) / (195 * 194)
    assert means == pytest.approx([11.17, 15.10, 13.33], abs=0.02)


def test_the_seed_picks_the_customers_and_the_days_only_the_traffic():
    first, week = dvrp.los_angeles(30, seed=1)
    same, tuesday = dvrp.los_angeles(30, seed=1, hours=[17, 8], days=datetime.date(2012, 3, 6))
    other, _ = dvrp.los_angeles(30, seed=2)
    assert first.fingerprint == same.fingerprint and set(first.names) != set(other.names)
    assert first.names[0] == other.names[0] and set(first.demands[1:]) <= set(range(1, 16))
    assert np.array_equal(tuesday.costs, week.costs[[14, 12]])
    with pytest.raises(ValueError, match="drawn for another instance"):
        dvrp.run(other, week, dvrp.MIACO())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"customers": 195}, "customers must be"),
        ({"hours": [24]}, "each hour must be"),
        ({"hours": []}, "days times hours"),
        ({"days": "2012-03-08"}, "each day must be one of '2012-03-01'"),
    ],
)
def test_bad_input_is_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        dvrp.los_angeles(**options)


@pytest.fixture(scope="module")
def days():
    made = [dvrp.los_angeles(12, days=day) for day in ("2012-03-05", "2012-03-06")]
    return made[0][0], [traffic for _, traffic in made]


def test_each_day_is_a_draw(days):
    instance, (monday, tuesday) = days
    both = dvrp.compare(instance, [dvrp.MIACO()], traffic=[monday, tuesday], **DESIGN)
    assert both.runs.draw.tolist() == [0, 0, 1, 1]
    alone = dvrp.run(instance, tuesday, dvrp.MIACO(), 3, 12, seed=10**6 + 1)
    assert both.runs.offline_performance[3] == alone.offline_performance
    first = dvrp.compare(instance, [dvrp.MIACO()], traffic=[monday], **DESIGN)
    second = dvrp.compare(instance, [dvrp.MIACO()], traffic=[tuesday], seed=1, **DESIGN)
    assert first.merge(second).runs.equals(both.runs)
    assert "paired on 2 samples" in dvrp.report.summary(both.extend([dvrp.EIACO()])).markdown()


def test_a_list_that_is_no_draws_is_refused(days, vrp45):
    instance, traffic = days
    for given, cause in [([], "a Traffic for each"), ([traffic[0].costs], "a Traffic for each")]:
        with pytest.raises(ValueError, match=cause):
            dvrp.compare(instance, traffic=given)
    with pytest.raises(ValueError, match="one draw"):
        dvrp.compare(instance, traffic=traffic, draws=3)
    with pytest.raises(ValueError, match="one magnitude"):
        dvrp.compare(vrp45, traffic=[dvrp.Traffic.cyclic(vrp45, m) for m in (0.1, 0.5)])
