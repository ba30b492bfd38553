"""The kinds of file that a guess once turned into a wrong plan. misreads/ has one of each."""

import json
import os
import threading
from pathlib import Path

import pandas as pd
import pytest

import dvrp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
MISREADS = Path(__file__).with_name("misreads")
STOPS = {"name": ["Depot", "Ash", "Elm"], "x": [0, 3, 6], "y": [0, 4, 8], "demand": [0, 1, 1]}


def load(columns, /, **options):
    return dvrp.load(pd.DataFrame(STOPS | columns), capacity=99, **options)


def fits_into(shift, columns, /, **options):
    """Whether one vehicle can drive the 20 minutes, and serve both customers."""
    instance = load(columns, limits=True, unit="min", **options)
    planner = dvrp.Planner(instance, max_duration=shift)
    return len(planner.replan(instance.distances, iterations=50).routes) == 1


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Handling time (min)", [0, 30, 30]),
        ("LOADING_HOURS", [0, 0.5, 0.5]),
        ("Time on site", ["", "30 min", "0:30"]),
        ("Service (mm:ss)", ["", "30:00", "30:00"]),
        ("dwellSeconds", [0, 1800, 1800]),
    ],
)
def test_service_under_any_heading_counts(heading, cells):
    assert fits_into(80, {heading: cells}) and not fits_into(79, {heading: cells})


@pytest.mark.parametrize(
    "heading", ["Minutes", "Standzeit (min)", "Time needed (min)", "Service per case (min)"]
)
def test_a_column_that_may_be_service_is_the_users_to_settle(heading):
    columns = {heading: [0, 30, 30]}
    with pytest.raises(ValueError, match=r"the time spent at a stop\? Give --column"):
        fits_into(79, columns)
    assert not fits_into(79, columns, columns={"service": heading})
    assert fits_into(79, columns, ignore=[heading])


def test_a_bare_time_in_a_table_needs_its_unit():
    with pytest.raises(ValueError, match=r"'service' names no unit.*--time-unit"):
        fits_into(80, {"service": [0, 0.5, 0.5]})
    assert not fits_into(79, {"service": [0, 0.5, 0.5]}, time_unit="h")
    with pytest.raises(ValueError, match="'max_shift' names no unit"):
        fits_into(None, {"max_shift": [8, 0, 0]})


@pytest.mark.parametrize("count", ["qty", "Load", "Pallets"])
def test_a_count_and_a_weight(count):
    frame = pd.DataFrame(STOPS).rename(columns={"demand": count})
    with pytest.raises(ValueError, match=f"any of '{count}', 'kg'"):
        dvrp.load(frame.assign(kg=[0, 5, 6]), capacity=9)
    assert dvrp.load(frame.assign(kg=0), capacity=9).demands.sum() == 2


@pytest.mark.parametrize(
    ("heading", "days"),
    [
        ("fecha", ["2/3/26", "3/3/26"]),
        ("when", ["March 3rd, 2025", "4-Mar-25"]),
        ("run", ["Mon", "tuesday"]),
        ("Day", [1, 2]),
        ("Liefertag", ["Montag", "Dienstag"]),
        ("Order delivery date", [45719, 45720]),
    ],
)
def test_several_days(heading, days):
    with pytest.raises(ValueError, match=f"'{heading}' holds several days.*--ignore"):
        load({heading: ["", *days]})
    assert load({heading: ["", days[0], days[0]]}).nodes == 3


@pytest.mark.parametrize(
    "columns",
    [
        {"Delivery date": ["", "3 Mar 2025", "2025-03-03"]},
        {"Delivery day": ["", "Mon", "MONDAY"]},
        {"ordered_on": ["", "2025-03-01 09:12", "2025-02-27 17:40"]},
        {"Bestelldatum": ["", "01.03.2025", "27.02.2025"]},
        {"Order time": ["", "09:12", "17:40"], "Last delivery": ["", "1/2/25", "8/2/25"]},
    ],
)
def test_one_day_and_dates_of_ordering_do_no_harm(columns):
    assert load(columns, limits=True).service.fault == ""


@pytest.mark.parametrize(
    ("latitude", "longitude", "slip"),
    [(5.06, 52.1, "swapped"), (-52.1, 5.06, "latitude has"), (52.1, -5.06, "longitude has")],
)
def test_a_slip_in_the_degrees(latitude, longitude, slip):
    town = pd.DataFrame({"lat": [52.09, 52.1, 52.11], "lon": [5.08, 5.1, 5.04], "qty": [0, 1, 1]})
    town.loc[3] = [latitude, longitude, 1]
    with pytest.raises(ValueError, match=f"record 4 is far from the others: .*{slip}"):
        dvrp.load(town, capacity=3)
    town.loc[3] = [48.86, 2.35, 1]  # far, but no slip
    assert dvrp.load(town, capacity=3).nodes == 4


@pytest.mark.parametrize(
    "matrix",
    [
        ",Ash,Main Depot,Elm\nAsh,0,1,2\nMain Depot,3,0,4\nElm,5,6,0\n",
        "from,to,min\nMain Depot,Ash,3\nMain Depot,Elm,4\nAsh,Elm,2\n",
    ],
)
def test_a_depot_that_only_the_costs_have(saved, matrix):
    orders = pd.DataFrame({"name": ["Ash", "Elm"], "qty": [1, 2]})
    instance = dvrp.load(orders, capacity=3, distances=saved(matrix))
    assert instance.names[0] == "Main Depot" and instance.distances[0].tolist() == [0, 3, 4]
    with pytest.raises(ValueError, match="also have 'HQ': name the depot with --depot"):
        unmarked = saved(matrix.replace("Main Depot", "HQ"))
        dvrp.load(orders, capacity=3, demand=1, distances=unmarked)


@pytest.mark.parametrize(
    ("old", "new", "lengths"),
    [
        ("DIMENSION : 3", "DIMENSION : 4", [0, 50, 100, 50]),
        ("0 0\n-1", "0 0 -1", [0, 50, 100, 50]),
        ("0 0\n-1", "30.0 0\n-1", [0, 40, 85, 72]),
        ("0 0\n-1", "2 1\n-1", [0, 48, 98, 50]),
    ],
)
def test_a_vrplib_depot_by_its_position(tmp_path, old, new, lengths):
    file = tmp_path / "a.vrp"
    file.write_text((MISREADS / "depot-position.vrp").read_text().replace(old, new))
    assert dvrp.load(file).distances[0].tolist() == lengths


def test_a_position_that_is_a_node_adds_none(tmp_path):
    text = (MISREADS / "depot-position.vrp").read_text()
    (tmp_path / "a.vrp").write_text(text.replace("0 0\n", "60 80\n").replace("2 4\n", "2 0\n"))
    assert dvrp.load(tmp_path / "a.vrp").distances[0].tolist() == [0, 50, 98]


def test_an_order_of_nothing_is_no_depot_beside_the_matrixs(saved):
    orders = pd.DataFrame({"name": ["Ash", "Elm"], "qty": [0, 2]})
    matrix = saved(",Ash,Depot,Elm\nAsh,0,1,2\nDepot,3,0,4\nElm,5,6,0\n")
    with pytest.raises(ValueError, match="also have 'Depot'"):
        dvrp.load(orders, capacity=3, distances=matrix)


def test_a_single_column_of_names(saved):
    names = saved("name\nDepot\nAsh Farm\nElm\n", "names")
    instance = dvrp.load(names, capacity=3, demand=1, distances=saved("0,1,2\n1,0,1\n2,1,0\n"))
    assert instance.names == ("Depot", "Ash Farm", "Elm")


@pytest.mark.parametrize("title", ["Customers within 50 km", "time (0.1 min)"])
def test_a_quantity_in_a_title_is_no_unit(saved, title):
    assert load({}, distances=saved(f"{title}\n0,1,2\n1,0,1\n2,1,0\n")).origin.unit == ""


@pytest.mark.parametrize("heading", ["Shift (h)", "Max hours", "Working hours"])
def test_a_shift_under_any_heading_counts(heading):
    with pytest.raises(ValueError, match="above the limit of 15 min"):
        fits_into(None, {heading: [0.25, None, None]})


def test_a_second_column_of_times_is_not_passed_over():
    with pytest.raises(ValueError, match=r"is 'Parking \(min\)' the time spent"):
        fits_into(99, {"Service (min)": [0, 1, 1], "Parking (min)": [0, 5, 5]})


def test_half_of_the_degrees_swapped():
    degrees = {"lat": [52.1, 52.2, 5.1, 5.2], "lon": [5.1, 5.2, 52.0, 52.3], "qty": [0, 1, 1, 1]}
    with pytest.raises(ValueError, match="swapped"):
        dvrp.load(pd.DataFrame(degrees), capacity=3)


def test_a_triangle_filled_up_with_zeros(saved):
    assert dvrp.load_costs(saved("0,0,0\n1,0,0\n2,3,0\n"), load({}))[0].tolist() == [0, 1, 2]


def test_a_service_that_failed_closes_no_road(saved):
    rows = [{"elements": [{"duration": {"value": 5}} for _ in range(3)]} for _ in range(3)]
    rows[1]["elements"][2] = {"status": "UNKNOWN_ERROR"}
    with pytest.raises(ValueError, match="failed from 'Ash' to 'Elm'"):
        dvrp.load_costs(saved(json.dumps({"rows": rows})), load({}))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["São João", "Conceição"]),
        ("cp1252", ["Søren Ærø", "O\N{RIGHT SINGLE QUOTATION MARK}Neil"]),
        ("cp1250", ["Łódź Śródmieście", "Gdańsk"]),
        ("cp1251", ["Центральный рынок", "Новый книжный"]),
        ("cp1253", ["Αθήνα", "Πάτρα"]),
        ("cp1254", ["Şişli", "Beşiktaş"]),
        ("cp932", ["東京商店", "さくら"]),
        ("mac-roman", ["Café Müller", "Bäckerei Süd"]),
    ],
)
def test_a_name_is_never_garbled(saved, encoding, names):
    table = pd.DataFrame(STOPS | {"name": ["Depot", *names]}).to_csv(index=False)
    file = saved(table.encode(encoding))
    assert list(dvrp.load(file, capacity=9, encoding=encoding).names[1:]) == names
    with pytest.raises(ValueError, match=r"line 3: .*--encoding cp1252"):
        dvrp.load(file, capacity=9)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_needs_no_option_and_overrides_one(saved, encoding, mark):
    names = ["Depot", "Café", "東京"]
    file = saved(
        (mark + pd.DataFrame(STOPS | {"name": names}).to_csv(index=False)).encode(encoding)
    )
    for option in None, "cp1252":
        assert list(dvrp.load(file, capacity=9, encoding=option).names) == names


@pytest.mark.parametrize("end", ["", "\n"])
@pytest.mark.parametrize(
    "rows",
    [
        'A,1,5,2,"gate\nB,4,2,2,\nC,3,3,3,',
        'A,1,5,2,"\nB,4,2,2,\nC,3,3,3,"',
        '"A,1,5,2,\nB,4,2,2,\nC,3,3,3,',
    ],
)
def test_an_open_quote_hides_no_stop(saved, rows, end):
    start = "name,x,y,demand,note\nDepot,0,0,0,\n"
    with pytest.raises(ValueError, match="line 3: a quote is not closed"):
        dvrp.load(saved(start + rows + end), capacity=9)
    long_note = 'A,1,5,2,"Unit 4\n12, High St, Leeds"\nB,4,2,2,'
    assert dvrp.load(saved(start + long_note + end), capacity=9).names == ("Depot", "A", "B")


def test_an_accent_late_in_a_long_file_is_noticed(saved):
    rows = [f"Shop number {k},{k},1,1" for k in range(1500)]
    file = saved("\n".join(["name,x,y,demand", *rows, "Süd,2,2,1"]).encode("cp1252"))
    with pytest.raises(ValueError, match=r"line 1502: .*--encoding"):
        dvrp.load(file, capacity=9)


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"])
def test_a_stray_byte_does_harm_only_outside_a_vrplib_comment(tmp_path, end):
    text = (MISREADS.parent / "columns" / "unrounded.vrp").read_bytes().replace(b"\n", end)
    file = tmp_path / "town.vrp"
    file.write_bytes(text.replace(b"73.01", b"M\xfcller \x81, Optimal value: 72"))
    assert dvrp.load(file).optimum == 72
    file.write_bytes(file.read_bytes().replace(b"2 10 10", b"2 10 10 S\xfcd"))
    with pytest.raises(ValueError, match="--encoding"):
        dvrp.load(file)


@pytest.mark.parametrize("header", ["customer,note", "Wer,Hinweis"])
@pytest.mark.parametrize("mark", ["x", "Y", "two boxes", "long drive"])
@pytest.mark.parametrize("row", [0, 2])
def test_a_stops_row_is_not_taken_for_the_header(saved, header, mark, row):
    if header.startswith("Wer") and len(mark) > 1:
        header = "Kunde,Hinweis"  # with no known word at all, it could be a title
    rows = [f"{name},{mark * (k == row)}" for k, name in enumerate(["Cedar", "Birch", "Ash"])]
    matrix = MISREADS.parent / "columns" / "marked-matrix.csv"
    instance = dvrp.load(saved("\n".join([header, *rows])), capacity=3, demand=1, distances=matrix)
    assert instance.distances[0].tolist() == [0, 25, 22, 20]  # to Cedar, Birch and Ash


@pytest.mark.parametrize(
    "design",
    [{"magnitudes": "[0.1, 0.5]"}, {"frequencies": "10 100"}, {"instances": "[vrp45, vrp72, x]"}],
)
def test_a_list_that_papermill_passed_as_text_is_named(design):
    with pytest.raises(ValueError, match="with papermill, write -y"):
        dvrp.compare(**{"instances": "vrp45"} | design)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="no named pipes here")
@pytest.mark.parametrize(("name", "nodes"), [("stops.csv", 4), ("depot-position.vrp", 4)])
def test_a_pipe_is_read(tmp_path, name, nodes):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = threading.Thread(target=pipe.write_bytes, args=[(MISREADS / name).read_bytes()])
    writer.start()
    assert dvrp.load(pipe, capacity=12).nodes == nodes
    writer.join()
