"""Times as people type them, and the units of headings and of routing services."""

import json

import numpy as np
import pandas as pd
import pytest

import dvrp
from dvrp_fleet.units import Time, clock, parse_clock, parse_time, unit_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    "text", ["1.5h", "1,5 hours", "90min", "90m", "5400 s", "1:30", "1h30", "1h 30min", "01:30:00"]
)
def test_an_hour_and_a_half(text):
    assert parse_time(text) == Time(5400, "s")


@pytest.mark.parametrize("text", ["", "h", "8 km", "1:75", "-1h", "8h tomorrow", "1" * 99 + "x"])
def test_what_is_no_time(text):
    with pytest.raises(ValueError, match="is not a time such as"):
        parse_time(text)


def test_clock_times():
    assert [clock(parse_clock(text)) for text in ("7:05", "7h05", "12 am", "7:05pm")] == [
        "07:05",
        "07:05",
        "00:00",
        "19:05",
    ]
    assert [clock(seconds) for seconds in (29.4, 30 - 1e-9, 86_400)] == [
        "00:00",
        "00:01",
        "00:00 (+1 day)",
    ]
    with pytest.raises(ValueError, match="not a time of day"):
        parse_clock("25:00")


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Service (min)", "min"),
        ("serviceSeconds", "s"),
        ("max_shift_h", "h"),
        ("duration_m", "min"),
        ("distance_m", "m"),
        ("min_service_time", ""),
        ("driver's time", ""),
        ("minutes per km", ""),
    ],
)
def test_the_unit_of_a_heading(heading, unit):
    assert unit_in(heading) == unit


def two_stops(costs=None, **options):
    frame = pd.DataFrame({"name": ["Depot", "Ash"], "demand": [0, 1], "Service (min)": [0, 15]})
    return dvrp.load(frame, capacity=9, distances=costs, limits=True, **options)


def square(value):
    return [[0, value], [value, 0]]


def google(**element):
    return {"rows": [{"elements": [element] * 2}] * 2, "status": "OK"}


def routes_api(**route):
    return [
        {"destinationIndex": 1} | route,
        {"originIndex": 1} | route,
        {"status": {}},
        {"originIndex": 1, "destinationIndex": 1},
    ]


@pytest.mark.parametrize(
    "costs",
    [
        "km,Depot,Ash\nDepot,0,3\nAsh,3,0\n",
        "Distances in metres\n0,3000\n3000,0\n",
        "from,to,distance_m\nDepot,Ash,3000\nAsh,Depot,3000\n",
        {"code": "Ok", "distances": square(3000)},
        {"distances": square(3), "metadata": {"query": {"units": "km"}}},
        {"sources_to_targets": {"distances": square(3 / 1.609344)}, "units": "miles"},
        {"status": "finished", "solution": {"distances": square(3000)}},
        google(distance={"value": 3000}),
        routes_api(distanceMeters=3000),
    ],
)
def test_three_kilometres_take_six_minutes(saved, costs):
    instance = two_stops(saved(costs if isinstance(costs, str) else json.dumps(costs)), speed=30)
    assert instance.distances[0, 1] == pytest.approx(6)


@pytest.mark.parametrize(
    "answer",
    [
        {"durations": square(360)},
        {"times": square(360), "distances": square(1), "weights": square(2)},
        google(duration={"value": 1}, duration_in_traffic={"value": 360}),
        routes_api(duration="360s", condition="ROUTE_EXISTS"),
    ],
)
def test_minutes_of_service_are_added_to_seconds_of_driving(saved, answer):
    instance = two_stops(saved(json.dumps(answer)))
    plan = dvrp.Planner(instance, max_duration="27min").replan(instance.distances, iterations=1)
    assert plan.cost == 720
    with pytest.raises(ValueError, match="takes 1620 s with service, above the limit of 1619 s"):
        dvrp.Planner(instance, max_duration=1619).replan(instance.distances, iterations=1)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (google(status="ZERO_RESULTS", duration={"value": 1}), "no durations"),
        ({"status": "REQUEST_DENIED", "error_message": "No key", "rows": []}, "error: No key"),
        ({"message": "Cannot find point", "hints": []}, "error: Cannot find point"),
        ([{"error": {"message": "Quota"}}], "error: .*Quota"),
        (routes_api(duration="1s")[:3], "a pair of stops is missing"),
    ],
)
def test_a_failed_answer(saved, answer, cause):
    with pytest.raises(ValueError, match=cause):
        two_stops(saved(json.dumps(answer)))


def test_a_rush_hour_is_no_unit(saved):
    assert two_stops(saved("Rush hour\n0,1\n1,0\n")).origin.unit == ""
    assert two_stops(saved("Driving (hours)\n0,1\n1,0\n")).origin.unit == "h"
    with pytest.raises(ValueError, match="the costs are in h, not min"):
        two_stops(saved("Driving (hours)\n0,1\n1,0\n"), unit="minutes")


def test_in_python_a_matrix_needs_its_unit_told(saved):
    instance = two_stops(saved("In minutes\n0,6\n6,0\n"))
    seconds = dvrp.load_costs(saved(json.dumps({"durations": square(360)})), instance)
    planner = dvrp.Planner(instance, max_duration="27min")
    assert planner.replan(seconds, iterations=1, unit="s").cost == 720
    assert planner.replan(np.array(square(6)), iterations=1).cost == 12  # its own distances
    for limit in "27min", 27, None:
        with pytest.raises(ValueError, match="name no unit: give it as in --unit min"):
            dvrp.Planner(instance, max_duration=limit).replan(seconds, iterations=1)
