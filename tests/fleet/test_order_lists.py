"""The depot, the names and the silent faults of a day's orders."""

import io
import json
import zipfile
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest

import dvrp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TOWN = {"lat": [52.36, 52.38, 52.35], "lon": [4.88, 4.91, 4.93]}


def load(options=None, **columns):
    return dvrp.load(pd.DataFrame(columns), capacity=9, **options or {})


@pytest.mark.parametrize(
    ("name", "depot"),
    [
        *((name, name) for name in ("Main Depot", "Warehouse 2", "Dépôt", "Almacén central")),
        *((name, "Yard") for name in ("Home Depot", "12 Depot Road", "Depotstraat")),
    ],
)
def test_a_later_row_may_sound_like_the_depot_and_a_note_says_which(name, depot):
    with pytest.warns(UserWarning, match=f"the depot is '{depot}' in record"):
        assert load(name=["Yard", name, "Ash"], demand=[0, 0, 1], **TOWN).names[0] == depot


def test_a_warehouse_that_orders_is_a_customer():
    kinds = ["yard", "warehouse", "warehouse"]
    assert load(name=list("ABC"), type=kinds, demand=[0, 1, 2], **TOWN).names[0] == "A"
    with pytest.raises(ValueError, match=r"record 2 and record 3 both look like a depot.*--depot"):
        load(name=list("ABC"), type=kinds, demand=[0, 0, 0], **TOWN)


@pytest.mark.parametrize("depot", ["52.37,4.90", "52.37, 4.9", "4.9;52.37", (52.37, 4.9)])
@pytest.mark.parametrize("order", [1, -1])
def test_a_position_adds_a_depot_whichever_way_round_it_is(depot, order):
    columns = dict(list(TOWN.items())[::order])
    instance = load({"depot": depot, "demand": 2}, name=["Ash", "Ash Warehouse", "C"], **columns)
    assert instance.names == ("Depot", "Ash", "Ash Warehouse", "C")
    assert instance.coordinates[0].tolist() == [4.9, 52.37]
    assert instance.demands.tolist() == [0, 2, 2, 2]


def test_a_position_moves_the_depot_that_a_table_has():
    instance = load({"depot": "3,4"}, name=["A", "Depot"], x=[0, None], y=[0, None], qty=[1, 0])
    assert instance.names == ("Depot", "A") and instance.distances[0, 1] == 5


def test_the_depot_by_name_or_id_or_only_in_the_matrix(saved):
    columns = {"id": [7, 8, 9], "name": ["Ash", "Yard", "Elm"], "demand": [1, 0, 1], **TOWN}
    assert [load({"depot": given}, **columns).names[0] for given in ("yard", 8)] == ["Yard"] * 2
    with pytest.raises(ValueError, match="'Yrd' is neither"):
        load({"depot": "Yrd"}, **columns)
    matrix = saved(",Ash,Yard\nAsh,0,2\nYard,1,0\n")
    instance = load({"depot": "Yard", "distances": matrix}, name=["Ash"], demand=[1])
    assert instance.names == ("Yard", "Ash") and instance.distances[0, 1] == 1


def test_the_depot_needs_no_order_number_in_a_matrix_either(saved):
    instance = load(order_no=["", "S1", "S2"], demand=[0, 1, 1], **TOWN)
    matrix = saved(",S2,S1,Depot\nS2,0,1,2\nS1,3,0,4\nDepot,5,6,0\n")
    assert dvrp.load_costs(matrix, instance)[0].tolist() == [0, 6, 5]


@pytest.mark.parametrize("customers", [["Ash", "Elm"], ["Ash", "Ash"], ["Ash", ""]])
def test_the_same_column_names_the_stops_every_day(customers):
    instance = load(id=[1, 2, 3], Shop=["Depot", *customers], demand=[0, 1, 1], **TOWN)
    assert instance.names[:2] == ("Depot", "Ash")


def test_a_memory_from_when_numbers_named_the_stops_still_opens(saved, tmp_path):
    columns = {"id": [1, 2, 3], "shop": ["Depot", "Ash", "Elm"], "demand": [0, 1, 1]}
    options = {"distances": saved("0,1,2\n1,0,1\n2,1,0\n")}
    by_number = load(options | {"columns": {"name": "id"}}, **columns)
    planner = dvrp.Planner(by_number)
    planner.replan(by_number.distances, iterations=9)
    planner.save(tmp_path / "fleet.npz")
    planner = dvrp.Planner(load(options, **columns))
    planner.load(tmp_path / "fleet.npz")
    planner.save(tmp_path / "fleet.npz")
    stops = json.loads(np.load(tmp_path / "fleet.npz")["stops"].tobytes())
    assert len(stops) == 3 and "Ash" in str(stops)


@pytest.mark.parametrize(
    ("columns", "is_refused"),
    [
        ({"lat": [5.6, 0, 5.7], "lon": [-0.2, 0, -0.1]}, True),
        ({"lat": [0, 52.1, 52.2], "lon": [0, 5.1, 5.2]}, True),
        ({"x": [630_000, 0, 634_000], "y": [5_800_000, 0, 5_803_000]}, True),
        ({"lat": [0.02, 0, -0.03], "lon": [0.01, 0, 0.04]}, False),
        ({"x": [0, 1000, 1001], "y": [0, 1000, 1001]}, False),
    ],
)
def test_a_failed_geocode(columns, is_refused):
    columns |= {"name": ["Depot", "Ash", "Elm"], "demand": [0, 1, 1]}
    if is_refused:
        with pytest.raises(ValueError, match=r"'(Ash|Depot)' in record . is at \(0, 0\)"):
            load(**columns)
    else:
        assert load(**columns).nodes == 3


def test_a_stop_at_no_cost_is_refused_but_twins_are_not(saved):
    instance = load(name=["Depot", "Ash", "Elm"], demand=[0, 1, 1], **TOWN)
    with pytest.raises(ValueError, match="every cost to and from 'Ash' is zero"):
        dvrp.load_costs(saved("0,0,2\n0,0,0\n2,0,0\n"), instance)
    assert dvrp.load_costs(saved("0,2,2\n2,0,0\n2,0,0\n"), instance).sum() == 8
    flats = load(x=[1, 1], y=[2, 2], demand=[0, 1])
    assert dvrp.load_costs(saved("0,0\n0,0\n"), flats).sum() == 0


@pytest.mark.parametrize(
    "columns",
    [
        {"od": ["", "8:00", "13:30"], "do": ["", "9:00", "15:00"]},
        {"alku": ["2026-03-02 08:00"] * 3, "loppu": ["2026-03-02T09:00:00"] * 3},
        {"horario": ["", "de 08:00 a 09:00", "10:00 hasta 12:00"]},
    ],
)
def test_time_windows_are_known_by_what_they_hold(columns):
    with pytest.raises(ValueError, match="sets time windows"):
        load(demand=[0, 1, 1], **TOWN, **columns)
    assert load({"ignore": list(columns)}, demand=[0, 1, 1], **TOWN, **columns).nodes == 3


def workbook(values, asks_for_calculation):
    book = openpyxl.Workbook()
    book.calculation.fullCalcOnLoad = asks_for_calculation
    for row in ["x", "y", "demand"], [0, 0, "=0"], [3, 4, "=1"]:
        book.active.append(row)
    plain, edited = io.BytesIO(), io.BytesIO()
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            part = source.read(name).decode().replace("<v/>", "<v />").replace("<v></v>", "<v />")
            for value in values:
                part = part.replace("<v />", f"<v>{value}</v>", 1)
            target.writestr(name, part)
    return edited.getvalue()


def test_zeros_only_count_as_values_if_the_formulas_were_calculated(saved):
    with pytest.raises(ValueError, match="formula with no saved value; recalculate"):
        dvrp.load(saved(workbook([0, 0], True)), capacity=9)
    for values, asks in ([0, 0], False), ([0, 1], True):
        instance = dvrp.load(saved(workbook(values, asks)), capacity=9)
        assert instance.demands.tolist() == values


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_table_that_is_too_long_is_refused_at_the_limit(saved, encoding):
    file = saved(("name,x,y,demand\n" + "é,1,2,3\n" * 40_000).encode(encoding))
    with pytest.raises(ValueError, match="line 6051: more stops than the limit"):
        dvrp.load(file, capacity=9)


def test_a_position_takes_no_customer_for_the_depot():
    kinds = ["shop", "warehouse", "shop"]
    assert load({"depot": "52.37,4.9", "demand": 1}, type=kinds, **TOWN).demands.sum() == 3


def test_one_due_date_is_no_window():
    assert load(demand=[0, 1, 1], due_date=["2026-03-02"] * 3, **TOWN).nodes == 3


def test_a_workbooks_codes_and_dates_stay_as_they_are_shown(saved):
    book = openpyxl.Workbook()
    for row in ["x", "y", "demand", "zip", "day"], [0, 0, 0], [3, 4, 2, 1060, date(2026, 3, 2)]:
        book.active.append(row)
    book.active["D3"].number_format = "00000"
    book.save(file := io.BytesIO())
    columns = dvrp.load(saved(file.getvalue()), capacity=9).columns
    assert [column.labels[1] for column in columns] == ["3", "4", "2", "01060", "2026-03-02"]


def test_googles_addresses_may_show_another_order(saved):
    instance = load(name=["Depot", "Ash", "Elm"], demand=[0, 1, 1], **TOWN)
    answer = {"rows": [{"elements": [{"duration": {"value": 5}}] * 3}] * 3}
    answer["origin_addresses"] = ["1 Yard Road, Town", "Ash, Town", "Elm, Town"]
    assert dvrp.load_costs(saved(json.dumps(answer)), instance)[0, 1] == 5
    answer["origin_addresses"] = ["1 Yard Road, Town", "Elm, Town", "Ash, Town"]
    with pytest.raises(ValueError, match="'ash' in another place"):
        dvrp.load_costs(saved(json.dumps(answer)), instance)
