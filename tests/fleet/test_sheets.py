"""Tables of stops and cost matrices, as people save them."""

import io
import re
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest
from conftest import EXAMPLE
from hypothesis import given, settings
from hypothesis import strategies as st

import dvrp

STOPS, RUSH = pd.read_csv(EXAMPLE / "stops.csv"), pd.read_csv(EXAMPLE / "rush.csv", index_col=0)
CLEAN = dvrp.load(EXAMPLE / "stops.csv", capacity=40)
SMALL = "name,x,y,demand\nDepot,0,0,0\nA,3,4,1\nB,6,8,2\n"


def workbook(frame, **options):
    buffer = io.BytesIO()
    frame.to_excel(buffer, index=False, **options)
    return buffer.getvalue()


def text(frame, encoding="utf-8", above="", **options):
    return (above + frame.to_csv(index=False, **options)).encode(encoding)


SAVINGS = {
    "byte-order mark": lambda f: text(f, "utf-8-sig", lineterminator="\r\n"),
    "UTF-16 with tabs": lambda f: text(f, "utf-16", sep="\t"),
    "decimal commas": lambda f: text(f, sep=";", decimal=","),
    "quoted decimal commas": lambda f: text(f, decimal=","),
    "declared separator": lambda f: text(f, above="sep=|\n", sep="|"),
    "upper case": lambda f: text(f.rename(columns=str.upper)),
    "title and empty rows": lambda f: text(
        f, above="Week 12, north,,\n,,,\n", lineterminator="\n\n"
    ),
    "workbook": workbook,
    "workbook with margins": lambda f: workbook(f, startrow=3, startcol=2),
}


def assert_clean(instance):
    assert instance.names == CLEAN.names == tuple(STOPS.name)
    assert np.array_equal(instance.distances, CLEAN.distances)
    assert np.array_equal(instance.demands, STOPS.demand)


@pytest.mark.parametrize("saving", SAVINGS)
def test_any_saving_reads_as_the_clean_file(saved, saving):
    assert_clean(dvrp.load(saved(SAVINGS[saving](STOPS)), capacity=40))
    shuffled = RUSH.sample(frac=1, random_state=1).sample(frac=1, axis=1, random_state=2)
    assert np.array_equal(
        dvrp.load_costs(saved(SAVINGS[saving](shuffled.reset_index())), CLEAN), RUSH
    )


def test_a_dataframe():
    assert_clean(dvrp.load(STOPS, capacity=40))
    assert_clean(dvrp.load(STOPS.set_index("name"), capacity=40))


def test_degrees_give_kilometres(saved):
    instance = dvrp.load(saved("lat,lon,demand\n60,0,0\n61,0,1\n60,180,1\n"), capacity=1)
    assert instance.distances[0, 1:] == pytest.approx([111.195, 60 * 111.195], abs=0.01)


@pytest.mark.parametrize(
    ("table", "names"),
    [
        ("name,x,y,demand\nA,0,0,0\nB,1,1,1\n", ("A", "B")),
        ("name,x,y,demand\nA,0,0,1\nDEPOT,1,1,\n", ("DEPOT", "A")),
        ("name,x,y,demand,depot\nA,0,0,1,\nB,1,1,0,yes\n", ("B", "A")),
    ],
)
def test_which_row_is_the_depot(saved, table, names):
    assert dvrp.load(saved(table), capacity=5).names == names


@pytest.mark.filterwarnings("ignore:.*count the rows")
def test_a_bare_matrix_is_in_the_order_of_the_file(saved, tmp_path):
    instance = dvrp.load(saved("name,x,y,demand\nA,0,0,1\nB,1,1,1\nDepot,2,2,0\n"), capacity=5)
    in_file, expected = [[0, 1, 2], [3, 0, 4], [5, 6, 0]], [[0, 5, 6], [2, 0, 1], [4, 3, 0]]
    np.save(tmp_path / "costs.npy", in_file)
    assert dvrp.load_costs(tmp_path / "costs.npy", instance).tolist() == expected
    for table in (",1,2\n3,,4\n5,6,\n", " 0  1 2\n3 0 4\n5 6 0", pd.DataFrame(in_file).to_csv()):
        assert dvrp.load_costs(saved(table), instance).tolist() == expected


def test_a_labelled_matrix_may_hold_more_than_the_stops(saved):
    instance = dvrp.load(saved(SMALL), capacity=5)
    table = "B,C,from,A,Depot\n1,9,Depot,2,n/a\n9,0,C,9,9\n-,9,B,3,4\n5,9,A,0,6\n"
    assert dvrp.load_costs(saved(table), instance).tolist() == [[0, 2, 1], [6, 0, 5], [4, 3, 0]]


def test_a_sheet_can_be_named_and_a_formula_like_name_is_kept(tmp_path):
    book, file = openpyxl.Workbook(), tmp_path / "book.xlsx"
    for title, name in (("north", "=1+1"), ("south", "B")):
        sheet = book.create_sheet(title)
        for row in (["name", "x", "y", "demand"], ["Depot", 0, 0, 0], [name, 1, 1, 1]):
            sheet.append(row)
    book.save(file)
    with pytest.raises(ValueError, match="name one"):
        dvrp.load(file, capacity=1)
    assert dvrp.load(f"{file}#north", capacity=1).names == ("Depot", "=1+1")


def test_an_ambiguous_number_needs_the_option(saved):
    file = saved(SMALL.replace(",", ";").replace("3;4", "1.500;4"))
    with pytest.raises(
        ValueError, match=re.escape("line 3, column 2: '1.500' could be 1.5 or 1500")
    ):
        dvrp.load(file, capacity=5)
    assert dvrp.load(file, capacity=5, decimal=",").coordinates[1, 0] == 1500


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (SMALL.replace("4,1", "4,lots"), "line 3, column 4: 'lots' is not a number"),
        (SMALL.replace("4,1", "4,9"), "line 3, column 4: demand 9 is above the capacity 5"),
        (SMALL.replace("4,1", "4,1,5"), "line 3: 5 cells under 4 headings"),
        (SMALL.replace("B,", ","), "line 4, column 1: the name is missing"),
        (SMALL.replace("demand", "kegs"), "line 1: .*demand, among .*'kegs': .*--column demand="),
        (SMALL.replace("demand", "demand,Due time") + "C,1,1,1,9", "line 1: .*time windows"),
        (SMALL + "C,1,1,1\n" * 7000, "line 6051: .*limit of 6000"),
        (workbook(STOPS.assign(latitude=95)), "sheet 'Sheet1': cell B2: latitude 95 is outside"),
        (workbook(STOPS)[:2000], "a damaged workbook"),
    ],
    ids=range(9),
)
def test_faults_in_stops_are_placed(saved, table, cause):
    with pytest.raises(ValueError, match=rf"table\.\w+: {cause}"):
        dvrp.load(saved(table), capacity=5)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("0,1\n1,0\n", "2 rows of up to 2 cells, but the instance has 3 stops"),
        ("0,1,2\n1,0,-2\n1,1,0\n", "line 2, column 3: the cost -2 is negative"),
        ("0,1,2\n1,0,\n1,1,0\n", "line 2, column 3: the number is missing"),
        ("0,1,2\n1,0,inf\n1,1,0\n", "line 2, column 3: .*closed roads"),
        ("Depot,A,C\n0,1,2\n1,0,2\n1,1,0\n", "line 1, column 3: 'C' names no stop"),
        ("Depot,A,a\n0,1,2\n1,0,2\n1,1,0\n", "line 1, column 3: 'a' comes twice"),
    ],
)
def test_faults_in_matrices_are_placed(saved, table, cause):
    instance = dvrp.load(saved(SMALL), capacity=5)
    with pytest.raises(ValueError, match=cause):
        dvrp.load_costs(saved(table), instance, closed_roads=False)


def npy(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("stops.csv", text(STOPS)),
        ("stops.xlsx", workbook(STOPS)),
        ("costs.csv", text(RUSH.reset_index())),
        ("costs.npy", npy(RUSH.to_numpy())),
    ],
    ids=range(4),
)
@settings(max_examples=150)
@given(
    st.floats(0, 1),
    st.integers(0, 30),
    st.binary(max_size=4) | st.text('019.,;-e"\n', max_size=5).map(str.encode),
)
def test_damage_gives_a_result_or_a_clear_error(saved, name, data, where, length, junk):
    file, start = saved("").with_name(name), int(where * len(data))
    file.write_bytes(data[:start] + junk + data[start + length :])
    try:
        costs = (
            dvrp.load(file, capacity=40).distances
            if "stops" in name
            else dvrp.load_costs(file, CLEAN)
        )
        assert (costs >= 0).all()
    except ValueError as error:
        assert str(error).startswith(f"{file}: ")


def test_a_changed_instance_still_knows_the_order_of_its_file(tmp_path):
    (tmp_path / "stops.csv").write_text("name,x,y,demand\nA,3,4,1\nDepot,0,0,0\nB,6,8,2\n")
    (tmp_path / "costs.csv").write_text("0,1,2\n3,0,4\n5,6,0\n")
    instance = replace(dvrp.load(tmp_path / "stops.csv", capacity=5), capacity=9)
    assert dvrp.load_costs(tmp_path / "costs.csv", instance)[0].tolist() == [0, 3, 4]
