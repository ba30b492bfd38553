"""What only a workbook can hold: sheets, formulas and far cells."""

import io
import tracemalloc
import zipfile

import openpyxl
import pytest

import dvrp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
STOPS = [["name", "x", "y", "demand"], ["Yard", 0, 0, 0], ["A", 3, 4, 0], ["B", 6, 8, 2]]
MATRIX = [["", "Yard", "A", "B"], ["Yard", 0, 1, 2], ["A", 3, 0, 4], ["B", 5, 6, 0]]
LOG = [["date", "remark", "a", "b", "c"], *([k, "fine", 1, 2, 3] for k in range(100))]


def book(**sheets):
    workbook, buffer = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    workbook.save(buffer)
    return buffer.getvalue()


def edited(data, old, new):
    source, buffer = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    assert any(old in source.read(name) for name in source.namelist())
    with zipfile.ZipFile(buffer, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return buffer.getvalue()


def test_one_book_may_hold_stops_and_costs_and_more(saved):
    orders = [["name", "qty"], ["A", 0], ["B", 1]]
    file = saved(book(log=LOG, orders=orders, times=MATRIX, stops=STOPS))
    instance = dvrp.load(file, capacity=5, distances=file)
    assert instance.names == ("Yard", "A", "B") and instance.distances[2].tolist() == [5, 6, 0]


def test_an_error_names_the_sheet_that_was_meant(saved):
    file = saved(book(log=LOG, stops=STOPS, times=[*MATRIX[:3], ["B", 5, "six", 0]]))
    with pytest.raises(ValueError, match="sheet 'stops': cell D4: demand 2 is above"):
        dvrp.load(file, capacity=1)
    with pytest.raises(ValueError, match="sheet 'times': cell C4: 'six'"):
        dvrp.load_costs(file, dvrp.load(file, capacity=5))


def test_a_faulty_sheet_is_not_passed_over_in_silence(saved):
    file = saved(book(today=[*STOPS, ["C", 1, 1, "lots"]], yesterday=STOPS))
    with pytest.warns(UserWarning, match="read the sheet 'yesterday', since 'today' has a fault"):
        dvrp.load(file, capacity=5)


def test_formulas_count_by_their_saved_values(saved):
    marks = ["depot", '=IF(1,"","")', "=B9", None]
    data = book(stops=[[*row, mark] for row, mark in zip(STOPS, marks, strict=True)])
    with pytest.raises(ValueError, match=r"cell E2: .* is a formula with no saved value"):
        dvrp.load(saved(data), capacity=5)
    for cell in (b'"E2"', b'"E3"'):
        data = edited(data, b"<c r=" + cell, b'<c t="str" r=' + cell)
    empty = (
        b"<v />"
        if b"<v />" in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet2.xml")
        else b"<v></v>"
    )
    data = edited(data, b"<f>B9</f>" + empty, b"<f>B9</f><v>yes</v>")
    assert dvrp.load(saved(data), capacity=5).names == ("A", "Yard", "B")


def test_other_formats_are_refused_by_name(saved):
    usual = b"schemas.openxmlformats.org/officeDocument/2006"
    with pytest.raises(ValueError, match="Strict Open XML"):
        dvrp.load(
            saved(edited(book(a=STOPS), usual, b"purl.oclc.org/ooxml/officeDocument")), capacity=5
        )
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", "")
    with pytest.raises(ValueError, match=r"\.ods"):
        dvrp.load(saved(buffer.getvalue()), capacity=5)


@pytest.mark.parametrize("column", ["XFD", "HAA"])
def test_far_cells_are_refused_before_they_fill_the_memory(saved, column):
    file = saved(book(stops=STOPS + [{"A": "C", column: 1}] * 5000))
    tracemalloc.start()
    with pytest.raises(ValueError, match=r"sheet 'stops': .*(far to the right|limit of 6000)"):
        dvrp.load(file, capacity=5)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6
