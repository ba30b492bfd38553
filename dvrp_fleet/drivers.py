"""What a driver gets: a row for each visit, as CSV or as a workbook with a sheet for each route."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from dvrp._base.atomic import write_atomically
from dvrp._base.escaping import CsvBuffer, csv_text, one_line
from dvrp.cli.state_plan import StatePlan
from dvrp.formats.assembly import number_repeats
from dvrp.problem.instance import Instance
from dvrp_fleet.instance import FleetInstance
from dvrp_fleet.timed_plan import TimedPlan
from dvrp_fleet.units import with_unit

Row = list[str | float]

_OURS = ["state", "traffic", "route", "visit", "node", "stop", "demand"]
_NOT_FOR_DRIVERS = {"state", "traffic", "route", "node"}


def _own_columns(instance: Instance) -> list[tuple[str, list[str]]]:
    """List the input's columns by node, but for those that only repeat ours."""
    if not isinstance(instance, FleetInstance):
        return []
    rows = instance.origin.rows_by_node(instance.nodes)
    demands = [f"{demand:.12g}" for demand in instance.demands[1:]]
    ours = {"stop": list(instance.names or ())[1:], "demand": demands}
    own = []
    for column in instance.columns:
        texts = [column.labels[row] for row in rows]
        if texts[1:] != ours.get(column.heading.lower()):
            own.append((column.heading, texts))
    return own


def _headings(shown: StatePlan, own: list[tuple[str, list[str]]]) -> list[str]:
    """List our headings and then the input's own, with any that repeat numbered."""
    headings = _OURS.copy()
    if isinstance(shown, TimedPlan):
        headings += ["arrival"] if shown.start is None else ["arrival", "clock"]
    return number_repeats(headings + [heading for heading, _ in own])


def _routes(shown: StatePlan, own: list[tuple[str, list[str]]]) -> Iterator[list[Row]]:
    """Yield the rows of each route, one for each visit."""
    names = shown.names
    for k, route in enumerate(shown.plan.routes):
        rows = []
        clocks = shown.clocks(k) if isinstance(shown, TimedPlan) else []
        for visit, node in enumerate(route):
            demand = float(shown.instance.demands[node])
            row: Row = [shown.state, shown.traffic, k + 1, visit + 1, node, names[node], demand]
            if isinstance(shown, TimedPlan):
                row.append(float(f"{shown.arrivals[k][visit]:.10g}"))
            if clocks:
                row.append(clocks[visit])
            rows.append(row + [texts[node] for _, texts in own])
        yield rows


def _in_csv(cell: str | float) -> str:
    if not isinstance(cell, str):
        return f"{cell:.12g}"
    if re.fullmatch(r"-\d+[.,]\d+", cell):  # a longitude is no formula
        return cell
    return csv_text(cell)


def as_csv(plans: list[StatePlan]) -> str:
    """Write all plans as one table."""
    own = _own_columns(plans[0].instance)
    text = CsvBuffer()
    writer = csv.writer(text, lineterminator=text.ROW_END)
    writer.writerow(map(csv_text, _headings(plans[0], own)))
    for shown in plans:
        for rows in _routes(shown, own):
            writer.writerows(map(_in_csv, row) for row in rows)
    table = text.getvalue()
    return table if table.isascii() else "\ufeff" + table  # Excel needs the mark


def _fill(sheet: Any, headings: list[str], rows: list[Row], unit: str) -> None:
    """Fill one route's worksheet, and set it up for printing. Users' text stays text."""
    from openpyxl.styles import Alignment, Font

    look = Alignment(horizontal="left", vertical="top", wrap_text=True)
    for column, cells in enumerate(zip(headings, *rows, strict=True), 1):
        for number, value in enumerate(cells, 1):
            cell = sheet.cell(number, column)
            cell.alignment = look
            if not isinstance(value, str):
                cell.value = value
                if cells[0] == "arrival":
                    cell.number_format = f'0.0#" {unit}"'
            elif value:
                cell.value = re.sub("[\ud800-\udfff\ufffe\uffff]", "", one_line(value))
                cell.data_type = "s"  # or else =1+1 would be a formula
        sheet.cell(1, column).font = Font("Calibri", size=11, bold=True)
        texts = (value if isinstance(value, str) else with_unit(value, unit) for value in cells)
        dimensions = sheet.column_dimensions[sheet.cell(1, column).column_letter]
        dimensions.width = min(max(map(len, texts)), 40) + 2
        dimensions.hidden = cells[0] in _NOT_FOR_DRIVERS
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.print_options.gridLines = True
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def as_workbook(plans: list[StatePlan]) -> bytes:
    """Write a worksheet for each route of each plan."""
    import openpyxl

    own = _own_columns(plans[0].instance)
    book = openpyxl.Workbook()
    book.remove(book.active)
    for shown in plans:
        for number, rows in enumerate(_routes(shown, own), 1):
            title = f"Route {number}" if len(plans) == 1 else f"State {shown.state}, route {number}"
            sheet = book.create_sheet(title)
            _fill(sheet, _headings(shown, own), rows, shown.unit)
            back = shown.way_back(number - 1) if isinstance(shown, TimedPlan) else ""
            sheet.oddHeader.center.text = title + back
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def write_sheets(path: str, plans: list[StatePlan]) -> None:
    """Write the plans as a workbook if the name ends in .xlsx, and otherwise as CSV."""
    is_workbook = Path(path).suffix.lower() == ".xlsx"
    write_atomically(path, as_workbook(plans) if is_workbook else as_csv(plans))
