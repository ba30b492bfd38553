"""Tables of costs by the hour, with the hours and dates as people write them."""

import datetime
import json
import random
from itertools import permutations
from pathlib import Path

import openpyxl
import pytest

import dvrp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
FOLDER = Path(__file__).parent / "hours"
ROADS = list(permutations([10, 21, 32, 43], 2))


@pytest.fixture(scope="module")
def zones():
    with pytest.warns(UserWarning):
        return dvrp.load(FOLDER / "zones.csv", capacity=12, distances=FOLDER / "by-hour.csv")


def costs(file, zones, **options):
    """The cost from 10 to 32 in each state."""
    return dvrp.load_traffic(file, zones, **options).costs[:, 0, 2].tolist()


def long(times, heading="hour"):
    """The k-th time has the cost k + 1, and the rows are in no order."""
    rows = [f"{a};{b};{time};{k + 1}" for k, time in enumerate(times) for a, b in ROADS]
    random.Random(0).shuffle(rows)
    return "\n".join([f"from;to;{heading};minutes", *rows])


def wide(times):
    """Likewise, with the columns backwards."""
    cells = ";".join(str(k + 1) for k in reversed(range(len(times))))
    rows = [f"{a};{b};{cells}" for a, b in ROADS]
    return "\n".join([";".join(["from", "to", *reversed(times)]), *rows])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("by-hour", [1200, 600, 900]),
        ("hours-across", [1200, 600, 900]),
        ("two-days", [1200, 600, 900, 1260, 660, 960]),
    ],
)
def test_the_examples(zones, name, expected):
    assert costs(FOLDER / f"{name}.csv", zones) == expected


def test_the_commands_take_each_hour_as_a_state(call):
    files = f"'{FOLDER}/zones.csv' --capacity 12 --costs '{FOLDER}/by-hour.csv' --json"
    for command in "plan", "run":
        plans = json.loads(call(f"{command} {files} --iterations 300")[1])["plans"]
        assert [plan["cost"] for plan in plans] == [2980, 1490, 2235]
        assert [plan["traffic"] for plan in plans] == ["08:00", "12:00", "17:00"]


SPELLINGS = [
    ["0", "8", "10", "21"],  # some are also the stops' names
    ["8:00", "08:30:00", "12:00", "17:15", "24:00"],
    ["12 AM", "8am", "11:30 a.m.", "12 pm", "5:00 PM"],
    ["8h", "8h30", "12 Uhr", "17.30"],
    ["08:00-09:00", "9-10", "11am - 12pm", "4pm to 5pm", "23:00-24:00"],
    ["Mon 17:00", "Tuesday 8:00", "Fri 8 am", "sun 06:00"],
    ["2024-12-31 17:00", "2025-01-02", "2025-01-02T08:00:00", "2025/02/01 07:00"],
    ["2025-03-03T09:00+02:00", "2025-03-03T08:00:00Z", "2025-03-03T04:00-05:00"],
    ["28.02.2025 17:00", "01.03.2025 08:00", "1.3.2025 12:00"],
    ["02.01.2025 17:00", "01.02.2025 08:00"],
    ["28/02/25 17:00", "01/03/25 08:00", "02/03/25 07:00"],
    ["2/28/2025 5:00 PM", "3/1/2025 8:00 AM", "3/2/2025 7:00:00 AM"],
    ["03/03/2025 17:00", "04/03/2025 08:00"],  # either way, this is the order
    ["28 Feb 2025 17:00", "March 1, 2025 8:00", "Mon 3 Mar 2025, 07:00"],
    ["28 Feb", "Mar 1", "2 Mar", "Mar 10", "Mar 30", "2 April"],
    ["midnight", "7-9am", "11-1pm", "noon", "1-3pm", "4:00-6:00 PM", "11-1am"],
    ["Tues 08:00", "Weds 07:00", "Thurs 06:00"],
]


@pytest.mark.parametrize("times", SPELLINGS, ids=lambda times: times[0])
@pytest.mark.parametrize("form", [long, wide])
def test_states_come_in_order_of_time(saved, zones, form, times):
    assert costs(saved(form(times)), zones) == list(range(1, len(times) + 1))


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("time", ["8", "12"]),
        ("Start Hour", ["8", "12"]),
        ("when", ["08:00", "12:00"]),
        ("hour of day;date", ["17;2025-03-03", "8;2025-03-04", "17;2025-03-04"]),
        ("weekday;time;date", ["Sun;17:00;2025-03-02", "Mon;08:00;2025-03-03"]),
        ("hod;dow", ["17;1", "8;2", "17;2"]),
        ("day;hour", ["Mon;17", "Tue;8"]),
        ("year;month;day;hour", ["2024;12;31;17", "2025;1;1;8", "2025;1;2;7"]),
        ("hour;minute", ["8;0", "8;30", "9;15"]),
        ("weekday;week;hour", ["Fri;9;17", "Mon;10;8"]),
        ("departure;arrival", ["08:00;13:00", "12:00;12:30"]),
    ],
)
def test_columns_of_the_time_are_found_and_combined(saved, zones, heading, times):
    assert costs(saved(long(times, heading)), zones) == list(range(1, len(times) + 1))


@pytest.mark.parametrize("form", ["hour_{}", "h{:02}", "{}:00 (min)", "duration {}h"])
def test_a_heading_may_say_more_than_its_hour(saved, zones, form):
    file = saved(wide([form.format(hour) for hour in (0, 8, 17)]))
    assert costs(file, zones, unit="min") == [1, 2, 3]


def test_a_workbooks_own_times_and_dates(tmp_path, zones):
    book = openpyxl.Workbook()
    book.active.append(["Travel times"])
    book.active.append(["From", "To", "Date", datetime.time(17), datetime.time(0)])
    for day in 4, 3:
        for road in ROADS:
            book.active.append([*road, datetime.date(2025, 3, day), 10 * day + 1, 10 * day])
    book.save(tmp_path / "times.xlsx")
    assert costs(tmp_path / "times.xlsx", zones) == [30, 31, 40, 41]


def test_a_column_of_any_name_can_be_the_hour(saved, zones):
    file = saved(long(["1", "2"], "wave"))
    with pytest.raises(ValueError, match="--column hour=HEADING"):
        costs(file, zones)
    assert costs(file, zones, columns={"hour": "wave"}) == [1, 2]


def test_one_row_for_each_road_is_one_state_whatever_its_date(saved, zones):
    rows = [f"{a},{b},2025-03-{k + 1:02},7" for k, (a, b) in enumerate(ROADS)]
    assert dvrp.load_costs(saved("\n".join(["from,to,date,cost", *rows])), zones)[0, 2] == 7


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (long(["8", "12"]).replace("21;43;12;2", ""), "no cost from '21' to '43' at 12:00"),
        (wide(["8:00", "9:00"]).replace("21;43;2;", "21;43;;"), "from '21' to '43' at 9:00"),
        (long(["8", "rush"]), "'rush' is no hour or date"),
        (long(["8;AM", "5;PM"], "hour;half"), "'half' has am and pm"),
        (long(["8", "9"]).replace("minutes", "speed_kph"), "speeds cannot be read"),
        (wide(["Mon 8:00", "Die 8:00", "Wed 8:00"]), "'Die 8:00' is no hour or date"),
        (2 * ",10,21,32,43\n10,0,1,1,1\n21,1,0,1,1\n32,1,1,0,1\n43,1,1,1,0\n", "a second matrix"),
        (long(["8", ""]), "'' is no hour or date"),
        (wide(["08:00", "12:OO", "17:00"]), "'12:OO' is no hour or date"),
        (wide(["8:00", "8 am"]), "for the same time"),
        (long(["01/02/2025 08:00", "02/01/2025 08:00"]), "may start with its day or its month"),
        (long(["8", "08:00", "9"]), "a second, different cost"),
    ],
)
def test_a_gap_or_a_doubt_is_named(saved, zones, call, text, cause):
    with pytest.raises(ValueError, match=cause):
        costs(saved(text), zones)
    assert cause in call(f"plan '{FOLDER}/zones.csv' --capacity 12 --costs {saved(text)}")[2]


def test_an_hour_that_one_day_lacks_is_named(saved, zones):
    times = ["2025-03-03 08:00", "2025-03-03 12:00", "2025-03-04 08:00"]
    with pytest.warns(UserWarning, match="no costs for 2025-03-04 12:00"):
        assert costs(saved(long(times)), zones) == [1, 2, 3]


def test_one_direction_is_mirrored_only_if_no_hour_has_the_other(saved, zones):
    rows = [f"{a},{b},{hour},{hour}" for a, b in ROADS for hour in (8, 9) if a > b]
    assert costs(saved("\n".join(["from,to,hour,cost", *rows])), zones) == [8, 9]
    rows += [f"{a},{b},8,8" for a, b in ROADS if a < b]
    with pytest.raises(ValueError, match=r"at 09:00 \(6 missing\)"):
        costs(saved("\n".join(["from,to,hour,cost", *rows])), zones)


def test_where_one_matrix_is_needed_a_table_of_hours_is_refused(zones):
    with pytest.raises(ValueError, match="3 times, and one is needed"):
        dvrp.load_costs(FOLDER / "by-hour.csv", zones)
    assert (
        dvrp.load_costs(FOLDER / "hours-across.csv", zones, columns={"cost": "12:00"})[0, 2] == 600
    )
    with pytest.raises(ValueError, match="needs its stops"):
        dvrp.load_traffic(FOLDER / "by-hour.csv")


@pytest.mark.parametrize("days", [["Mon", "Tue"], ["2025-03-03", "2025-03-04"]])
def test_columns_of_days_are_met_day_by_day(saved, zones, days):
    rows = [f"{a},{b},{hour},{hour},{100 + hour}" for a, b in ROADS for hour in (17, 8)]
    table = "\n".join([",".join(["from", "to", "hour", *days]), *rows])
    assert costs(saved(table), zones) == [8, 17, 108, 117]


def test_named_periods_keep_the_files_order_and_the_cost_is_what_changes(saved, zones):
    periods = {"Morning peak": 9, "Midday": 6, "Evening peak": 8}
    rows = [f"{a},{b},{name},5,{cost}" for a, b in ROADS for name, cost in periods.items()]
    table = "\n".join(["from,to,period,free_flow_time,congested_time", *rows])
    assert costs(saved(table), zones) == [9, 6, 8]


def beside(steady, changing):
    rows = [f"{a},{b},{hour},5,{100 + hour}" for a, b in ROADS for hour in (8, 17)]
    return "\n".join([f"from,to,hour,{steady},{changing}", *rows])


@pytest.mark.parametrize(
    ("steady", "changing"),
    [
        ("km", "trip_time"),
        ("km", "mean_time_of_trips"),
        ("usual_time", "measured_time"),
        ("max_time_min", "time_min"),
        ("lanes", "Fahrzeit"),
    ],
)
def test_the_cost_says_so_and_changes_with_the_time(saved, zones, steady, changing):
    with pytest.warns(UserWarning, match=f"took '{changing}' for cost; passed over"):
        assert costs(saved(beside(steady, changing)), zones) == [108, 117]


@pytest.mark.parametrize("steady", ["km", "free_flow_time", "minutes", "id"])
@pytest.mark.parametrize(
    "changing",
    ["trips", "value", "n_time_samples", "std_travel_time", "delay_min", "km/h", "min_time"],
)
def test_no_cost_is_chosen_by_elimination(saved, zones, steady, changing):
    table = saved(beside(steady, changing))
    with pytest.raises(ValueError, match="--column cost="):
        costs(table, zones)
    assert costs(table, zones, columns={"cost": changing}) == [108, 117]


@pytest.mark.parametrize("heading", ["value", "Wert", "min", "free_flow_time"])
def test_the_only_column_is_the_cost(saved, zones, heading):
    assert costs(saved(long(["8", "9"]).replace("minutes", heading)), zones) == [1, 2]


@pytest.mark.parametrize("heading", ["rides", "Trip count", "mph", "km per hour", "delay (s)"])
def test_unless_it_names_something_else(saved, zones, heading):
    plain = "\n".join([f"a;b;{heading}", *(f"{a};{b};5" for a, b in ROADS)])
    across = wide([f"{hour}:00 ({heading})" for hour in (8, 9)])
    for table in long(["8", "9"]).replace("minutes", heading), plain, across:
        with pytest.raises(ValueError, match="--column cost="):
            costs(saved(table), zones)


@pytest.mark.parametrize("heading", ["travel_time", "time", "Duration (min)"])
def test_durations_are_read_in_seconds(saved, zones, heading):
    rows = [f"{a},{b},{hour},0:{hour:02}:30" for a, b in ROADS for hour in (8, 17)]
    table = "\n".join([f"from,to,hour,{heading}", *rows])
    assert costs(saved(table), zones, unit="s") == [510, 1050]
    for unclear in "08:30", "510":
        with pytest.raises(ValueError, match=f"line 2, column 4: the unit of '{unclear}'"):
            costs(saved(table.replace("0:08:30", unclear, 1)), zones)


def test_a_workbooks_durations_may_last_over_a_day(tmp_path, zones):
    book = openpyxl.Workbook()
    book.active.append(["from", "to", "km", "duration"])
    for a, b in ROADS:
        book.active.append([a, b, 5, datetime.timedelta(hours=b, seconds=1)])
    book.save(tmp_path / "long.xlsx")
    assert dvrp.load_costs(tmp_path / "long.xlsx", zones)[0].tolist() == [0, 75601, 115201, 154801]


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        *((name, "7", "--column cost=") for name in ("time_zone", "toll_cost", "cost_per_mile")),
        ("departure_time", "08:00:00", "--column cost="),
        ("duration", "451s", "'451s' is not a number"),
    ],
)
def test_a_length_is_not_taken_beside_what_may_be_the_time(saved, zones, heading, cell, cause):
    table = "\n".join([f"from,to,km,{heading}", *(f"{a},{b},5,{cell}" for a, b in ROADS)])
    with pytest.raises(ValueError, match=cause):
        costs(saved(table), zones)


def test_a_matrix_may_hold_durations(saved, zones):
    stops = ["10", "21", "32", "43"]
    rows = [[a, *("0" if a == b else "01:07:30" for b in stops)] for a in stops]
    table = "\n".join(map(",".join, [["", *stops], *rows]))
    assert dvrp.load_costs(saved(table), zones, unit="s")[0, 2] == 4050


def test_a_zero_is_a_gap_unless_the_road_is_always_free(saved, zones, call):
    gap = long(["8", "12"]).replace("10;32;12;2", "10;32;12;0")
    with pytest.raises(ValueError, match="from '10' to '32' is 0 at 12:00"):
        costs(saved(gap), zones)
    with pytest.raises(ValueError, match="is 0 at 12:00"):
        costs(saved(long(["8", "12"]).replace(";12;2", ";12;0")), zones)
    assert costs(saved(gap.replace("10;32;8;1", "10;32;8;0")), zones) == [0, 0]
    files = saved(long(["8"]), "night"), saved(long(["9"]).replace("32;9;1", "32;9;0", 1), "day")
    line = "plan '{}/zones.csv' --capacity 12 --costs '{}' --costs '{}'".format(FOLDER, *files)
    assert "is 0 at day.csv" in call(line)[2]


def test_traffic_keeps_to_the_stops_that_it_was_read_for(saved, zones):
    traffic = dvrp.load_traffic(FOLDER / "by-hour.csv", zones)

    def run(stops, capacity):
        instance = dvrp.load(stops, capacity=capacity, distances=FOLDER / "by-hour.csv")
        return dvrp.run(instance, traffic, dvrp.MIACO(), 2, 6)

    assert run(FOLDER / "zones.csv", 8).offline_performance > 0
    with pytest.raises(ValueError, match="in another order: call load_traffic"):
        run(saved("name,demand\n10,0\n43,4\n21,4\n32,4"), 12)


def test_a_year_of_hours(saved, zones):
    start, year = datetime.datetime(2025, 1, 1), range(365 * 24)
    times = [f"{start + datetime.timedelta(hours=k):%Y-%m-%d %H:%M}" for k in year]
    assert costs(saved(long(times)), zones) == [k + 1 for k in year]


def test_a_total_and_a_footnote_are_no_hours(saved, zones):
    assert costs(saved(long(["8", "12"]) + "\nTotal;;;36\nSource: our own trips"), zones) == [1, 2]
