"""From an order list to what a driver gets, and the files that must survive it."""

import csv
import json
import os
import stat
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from conftest import ROOT

ORDERS = """Order,Customer,Phone,Notes,Latitude,Longitude,Cases,Service (min),route,slot
007,Ash,+31 20 555,=1+1,-7.78,110.40,4,10,old,08:00-09:00
008,Elm,0100 2,"back, door",-7.82,110.35,4,15,old,
"""
PLAN = "plan a.csv --capacity 4 --depot -7.8,110.37 --speed 30 --ignore slot --iterations 9"


@pytest.fixture(autouse=True)
def orders(tmp_path):
    (tmp_path / "a.csv").write_text(ORDERS)


def test_the_table_has_the_released_columns_then_the_clock_then_the_orders_own(call):
    status, out, _ = call(f"{PLAN} --start 23:55 --csv out.csv")
    with open("out.csv", encoding="utf-8", newline="") as file:
        ash = next(row for row in csv.DictReader(file) if row["stop"] == "Ash")
    assert status == 0 and "duration 25.9" in out and " min, back at 00:21 (+1 day)" in out
    assert list(ash)[:10] == [
        "state",
        "traffic",
        "route",
        "visit",
        "node",
        "stop",
        "demand",
        "arrival",
        "clock",
        "Order",
    ]
    assert ash["clock"] == "00:03 (+1 day)"
    own = [ash[heading] for heading in ("Order", "Phone", "Notes", "Latitude", "route (2)", "slot")]
    assert own == ["007", "'+31 20 555", "'=1+1", "-7.78", "old", "08:00-09:00"]


def test_a_workbook_has_a_sheet_for_each_route_and_no_formula(call):
    assert call(f"{PLAN} --start 7:30 --csv out.xlsx")[0] == 0
    book = openpyxl.load_workbook("out.xlsx")
    assert book.sheetnames == ["Route 1", "Route 2"]
    rows = [dict(zip(*sheet.values, strict=True)) for sheet in book]
    ash = next(row for row in rows if row["stop"] == "Ash")
    assert [ash[key] for key in ("Order", "Notes", "clock", "demand")] == [
        "007",
        "=1+1",
        "07:38",
        4,
    ]
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)


def test_the_map_numbers_its_routes(call, monkeypatch):
    texts = []

    def render(figure, _):
        texts.extend(text.get_text() for text in figure.axes[0].texts)
        return b""

    monkeypatch.setattr("dvrp.report.style.render", render)
    assert call(f"{PLAN} --plot map.png")[0] == 0
    assert {"1", "2", "Ash", "Elm", "Depot"} <= set(texts)


def test_the_readmes_example(call):
    line = next(
        line
        for line in (ROOT / "dvrp_fleet" / "README.md").read_text("utf-8").splitlines()
        if "xlsx" in line
    )
    assert (
        call(line.removeprefix("dvrp ").replace("data/example/", "") + " --iterations 999")[0] == 0
    )
    sheets = pd.read_excel("sheets.xlsx", sheet_name=None, dtype=str)
    assert sorted(pd.concat(sheets.values()).Order) == [f"{order:04}" for order in range(101, 111)]


@pytest.mark.parametrize("seed", range(4))
def test_a_day_is_the_same_in_seconds_minutes_and_hours(call, seed):
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 900, (25, 2))
    driving = np.hypot(*(points[:, None] - points).T).round()  # symmetric, so routes tie
    service, demands = rng.integers(1, 20, (2, 25)) * [[30], [1]]
    demands[0] = 0
    plans = []
    units = {"s": 1, "min": 60, "h": 3600}
    for unit, typed in zip(units, ("1:10", "4200s", "70min"), strict=True):
        of_service = rng.choice(list(units))
        columns = {"demand": demands, f"Service ({of_service})": service / units[of_service]}
        pd.DataFrame(columns).to_csv("day.csv", index=False)
        np.savetxt("costs.csv", driving / units[unit], delimiter=",")
        given = f"--costs costs.csv --unit {unit} --max-duration {typed} --start 07:30"
        _, out, _ = call(f"plan day.csv --capacity 70 {given} --iterations 3000 --json")
        (plan,) = json.loads(out)["plans"]
        assert max(plan["durations"]) * units[unit] <= 4200.001
        plans.append((plan["routes"], plan["clocks"], round(plan["cost"] * units[unit], 6)))
    assert plans[0] == plans[1] == plans[2] and len(plans[0][0]) > 2


@pytest.mark.parametrize("words", ["--start 7:30", "--max-duration 300", "--service 5min"])
def test_kilometres_are_no_times(call, words):
    line = PLAN.replace("--speed 30", "")
    assert "--speed" in call(f"{line} {words}")[2].splitlines()[-1]
    status, out, _ = call(line)
    assert status == 0 and "length 7.96" in out


@pytest.mark.parametrize("second", ["--csv same.png", "--sol ./same.png", "--plot link.png"])
def test_no_output_overwrites_another(call, second):
    Path("link.png").symlink_to("same.png")
    status, _, notes = call(f"{PLAN} --memory same.png {second}")
    assert status == 1 and "and --memory both name it" in notes and not Path("same.png").exists()


def test_a_write_protected_file_stays(call):
    Path("out.csv").write_text("mine")
    Path("out.csv").chmod(0o444)
    status, out, notes = call(f"{PLAN} --csv out.csv")
    assert status == 1 and not out and "out.csv: the file is write-protected" in notes
    assert Path("out.csv").read_text() == "mine"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="no named pipes here")
def test_a_named_pipe_is_written_to(call):
    os.mkfifo("pipe")
    assert "pipe: nobody reads this pipe" in call(f"{PLAN} --csv pipe")[2]
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        assert call(f"{PLAN} --csv pipe")[0] == 0
        assert reader.read().startswith(b"state,traffic")
    assert stat.S_ISFIFO(os.stat("pipe").st_mode)


@pytest.mark.parametrize("cell", ["5-10", "=5+5", "10:00"])
def test_no_clock_time_leaves_out_service_that_cannot_be_read(call, cell):
    Path("a.csv").write_text(ORDERS.replace(",15,", f",{cell},"))
    assert "error: a.csv: line 3, column 8" in call(PLAN)[2]
    assert call(PLAN.replace("--speed 30", ""))[0] == 0  # a length has no service in it
    assert call(f"{PLAN} --start 7:30 --service 5min")[0] == 0


def test_a_bare_service_time_beside_kilometres_is_refused(call):
    assert "--service 10 names no unit" in call(f"{PLAN.replace('--speed 30', '')} --service 10")[2]


def test_a_promise_of_24h_is_no_service_time(call):
    Path("a.csv").write_text("name,x,y,demand,Service\nDepot,0,0,0,\nAsh,3,4,1,24h\n")
    assert "duration 10)" in call("plan a.csv --capacity 1 --max-duration 10 --iterations 9")[1]


def test_a_limit_in_kilometres_is_not_taken_for_minutes(call):
    Path("a.csv").write_text("lat,lon,demand,range_km\n50,8,0,30\n50.1,8,1,\n")
    line = "plan a.csv --capacity 1 --column max_duration=range_km --iterations 9"
    assert call(line)[0] == 0
    assert "the limit is in km, but the costs are in min" in call(f"{line} --speed 30")[2]


def test_the_files_are_written_though_the_reader_of_the_text_has_gone(call, monkeypatch):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w", encoding="utf-8") as pipe, monkeypatch.context() as patch:
        patch.setattr("sys.stdout", pipe)
        call(f"{PLAN} --csv out.csv --sol out.sol")
    assert {"Ash", "Elm"} <= set(pd.read_csv("out.csv").stop) and Path("out.sol").is_file()
