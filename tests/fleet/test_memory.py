"""The planner's memory and its file, as traffic returns and orders change."""

import io
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from conftest import ROOT

import dvrp
from benchmarks.fleet.orders import days_of_orders, kept_neighbours
from dvrp_fleet.memory_file import read_memory

FOUR = dvrp.Instance(None, [0, 1, 2, 1.5], 3, coordinates=[[0, 0], [1, 0], [2, 1], [0, 3]])


def test_returning_traffic_is_recognised_after_saving(vrp45, traffic, tmp_path):
    first, second = dvrp.Planner(vrp45), dvrp.Planner(vrp45, memory_size=2)
    found = [first.replan(costs, iterations=20_000) for costs in traffic.costs]
    first.save(tmp_path / "fleet.npz")
    second.load(tmp_path / "fleet.npz")
    for costs, plan in zip(traffic.costs, found, strict=True):
        assert second.replan(costs, iterations=1).cost <= plan.cost
        assert dvrp.Planner(vrp45).replan(costs, iterations=1).cost > plan.cost


def test_the_memory_is_bounded_and_distinct(vrp45, tmp_path):
    planner, file = dvrp.Planner(FOUR), tmp_path / "fleet.npz"
    for _ in range(3):
        planner.replan(FOUR.distances + np.tri(4), iterations=500)
    planner.save(file)
    assert len(read_memory(file, FOUR)[1]) == 1
    planner = dvrp.Planner(vrp45, memory_size=3)
    for costs in dvrp.Traffic.cyclic(vrp45, levels=["normal"] * 6).costs:
        planner.replan(costs, iterations=500)
    planner.save(file)
    assert len(read_memory(file, vrp45)[1]) == 3


STORED = ROOT / "tests" / "fleet" / "memory_format_1.npz"


def test_a_memory_of_format_1_opens():
    assert read_memory(STORED, FOUR)[1] == [[[1, 2], [3]]]


def rewritten(**changes):
    buffer = io.BytesIO()
    with np.load(STORED) as stored:
        np.savez(buffer, **(dict(stored) | changes))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format": 3}, "format 3"),
        ({"stops": "others"}, "other stops"),
        ({"paths": np.array([{}])}, "not a planner memory"),  # a pickle
        ({"paths": np.zeros((1, 3), "u2")}, "wrong shape"),
        ({"paths": np.array([[0, 1, 2, 1, 0, 0, 0, 0]], "u2")}, "a stop twice"),
        ({"format": 2, "stops": np.frombuffer(b"[[1, 2]]", "u1")}, "stops cannot be read"),
        ({"paths": np.array([[0, 1, 2, 0, 99, 0, 0, 0]], "u2")}, "visits 99"),
    ],
)
def test_a_foreign_memory_is_refused(tmp_path, changes, cause):
    (tmp_path / "fleet.npz").write_bytes(rewritten(**changes))
    with pytest.raises(ValueError, match=rf"fleet\.npz: .*{cause}"):
        dvrp.Planner(FOUR).load(tmp_path / "fleet.npz")


@pytest.mark.parametrize("stored", [STORED, STORED.with_stem("memory_format_2")])
def test_no_damage_to_a_memory_is_misread(tmp_path, stored):
    data, file = stored.read_bytes(), tmp_path / "fleet.npz"
    for place in range(len(data)):
        for damaged in (
            data[:place],
            data[:place] + bytes([data[place] ^ 0x55]) + data[place + 1 :],
        ):
            file.write_bytes(damaged)
            with suppress(ValueError):
                assert read_memory(file, FOUR)[1] == [[[1, 2], [3]]]
    file.write_bytes(data[:-1])
    with pytest.raises(ValueError, match=r"fleet\.npz: not a planner memory, or a damaged one"):
        dvrp.Planner(FOUR).load(file)


def test_format_1_is_upgraded_whole(tmp_path):
    planner, file = dvrp.Planner(FOUR), tmp_path / "fleet.npz"
    planner.load(STORED)
    planner.save(file)
    assert np.load(file)["format"] == 2
    assert read_memory(file, replace(FOUR, capacity=9)) == read_memory(STORED, FOUR)


def part(instance, nodes, named):
    return dvrp.Instance(
        instance.distances[np.ix_(nodes, nodes)],
        instance.demands[nodes],
        instance.capacity,
        **{"names": nodes} if named else {"coordinates": instance.coordinates[nodes]},
    )


def next_day(instance, file, iterations):
    planner = dvrp.Planner(instance)
    if file.exists():
        planner.load(file)
    plan = planner.replan(instance.distances, iterations=iterations)
    planner.save(file)
    return plan


@pytest.mark.parametrize("named", [True, False])
def test_stops_are_known_in_any_order_and_after_a_day_away(vrp45, tmp_path, named):
    file, everyone = tmp_path / "fleet.npz", list(range(45))
    best = next_day(part(vrp45, everyone, named), file, 100_000)
    away = {*best.routes[0], best.routes[1][0], *best.routes[2][2:5]}
    next_day(part(vrp45, [k for k in everyone if k not in away], named), file, 1)
    backwards = part(vrp45, [0, *everyone[:0:-1]], named)
    assert next_day(backwards, file, 1).cost == best.cost
    assert dvrp.Planner(backwards).replan(backwards.distances, iterations=1).cost > best.cost


def test_a_plan_found_without_a_stop_still_has_a_place_for_it(vrp45, tmp_path):
    file = tmp_path / "fleet.npz"
    next_day(vrp45, file, 10)
    next_day(part(vrp45, list(range(40)), False), file, 20_000)
    stops, plans = read_memory(file, vrp45)
    assert [stop.missed for stop in stops] == [0] * 40 + [1] * 5
    assert len(plans) == 2
    assert all(sorted(k for route in plan for k in route) == list(range(1, 45)) for plan in plans)


def test_a_memory_of_almost_other_stops_is_refused(vrp45, tmp_path):
    next_day(part(vrp45, list(range(25)), True), file := tmp_path / "fleet.npz", 1)
    with pytest.raises(ValueError, match="other stops: it knows 2 of the 22 customers"):
        dvrp.Planner(part(vrp45, [0, *range(23, 45)], True)).load(file)


def test_on_average_a_memory_does_no_harm_and_steadies_the_routes(tmp_path):
    ratios, steadier = [], []
    for name, seed in product(["X-n101-k25", "vrp135", "A-n80-k10", "X-n200-k36"], range(10)):
        days = days_of_orders(dvrp.load(name), 6, seed)
        kept = [next_day(day, tmp_path / f"{name}{seed}.npz", 5000) for day in days]
        fresh = [dvrp.Planner(day).replan(day.distances, iterations=5000) for day in days]
        ratios += [a.cost / b.cost for a, b in zip(kept[1:], fresh[1:], strict=True)]
        steadier.append(kept_neighbours(days, kept) - kept_neighbours(days, fresh))
    assert np.mean(ratios) <= 1 and np.mean(steadier) > 0


def test_a_plan_outlives_its_repair_for_a_slow_day():
    instance = dvrp.load("A-n32-k5")
    planner = dvrp.Planner(instance, max_duration=267)  # the optimum's longest route
    first = planner.replan(instance.distances, iterations=20_000)
    planner.replan(1.02 * instance.distances, iterations=1)
    assert planner.replan(instance.distances, iterations=1).cost == first.cost
