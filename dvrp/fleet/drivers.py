"""What a driver gets: a row for each visit, as CSV or as a workbook with a sheet for each route."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from dvrp._base.escaping import CsvBuffer, csv_text, one_line
from dvrp.fleet.limits import Limits
from dvrp.fleet.units import SECONDS, Costs, clock, with_unit
from dvrp.formats.assembly import number_repeats
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan


class StatePlan(NamedTuple):
    """The plan for one state of the traffic."""

    state: int
    traffic: str
    instance: Instance  # with that state's customers
    plan: Plan
    arrivals: list[list[float]] | None = None  # by route; the last is back at the depot
    unit: str = ""  # of the cost and the arrivals
    start: float | None = None  # in seconds since midnight

    @property
    def names(self) -> list[str]:
        return list(self.instance.names or map(str, range(self.instance.nodes)))

    @property
    def clocks(self) -> list[list[str]] | None:
        if (start := self.start) is None or self.arrivals is None:
            return None
        return [
            [clock(start + time * SECONDS[self.unit]) for time in times] for times in self.arrivals
        ]


def with_arrivals(state: int, traffic: str, plan: Plan, limits: Limits, costs: Costs) -> StatePlan:
    """Add arrival times. Under the user's own limit on vehicles, the file's number is dropped."""
    instance = replace(limits.instance, vehicles=None) if limits.vehicles else limits.instance
    arrivals = [limits.arrivals(route, costs.matrix) for route in plan.routes]
    return StatePlan(state, traffic, instance, plan, arrivals, costs.unit)


Row = list[str | float]

_OURS = ["state", "traffic", "route", "visit", "node", "stop", "demand"]
_NOT_FOR_DRIVERS = {"state", "traffic", "route", "node"}


def _own_columns(instance: Instance) -> list[tuple[str, list[str]]]:
    """List the input's columns by node, but for those that only repeat ours."""
    rows = instance.origin.rows_by_node(instance.nodes)
    demands = [f"{demand:.12g}" for demand in instance.demands[1:]]
    ours = {"stop": list(instance.names or ())[1:], "demand": demands}
    own = []
    for column in instance.origin.columns:
        texts = [column.labels[row] for row in rows]
        if texts[1:] != ours.get(column.heading.lower()):
            own.append((column.heading, texts))
    return own


def _headings(shown: StatePlan, own: list[tuple[str, list[str]]]) -> list[str]:
    headings = _OURS.copy()
    if shown.arrivals:
        headings.append("arrival")
    if shown.start is not None:
        headings.append("clock")
    return number_repeats(headings + [heading for heading, _ in own])


def _routes(shown: StatePlan, own: list[tuple[str, list[str]]]) -> Iterator[list[Row]]:
    names, clocks = shown.names, shown.clocks
    for k, route in enumerate(shown.plan.routes):
        rows = []
        for visit, node in enumerate(route):
            demand = float(shown.instance.demands[node])
            row: Row = [shown.state, shown.traffic, k + 1, visit + 1, node, names[node], demand]
            if shown.arrivals:
                row.append(float(f"{shown.arrivals[k][visit]:.10g}"))
            if clocks:
                row.append(clocks[k][visit])
            rows.append(row + [texts[node] for _, texts in own])
        yield rows


def _in_csv(cell: str | float) -> str:
    if not isinstance(cell, str):
        return f"{cell:.12g}"
    if re.fullmatch(r"-\d+[.,]\d+", cell):  # a longitude is no formula
        return cell
    return csv_text(cell)


def as_csv(plans: list[StatePlan]) -> str:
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
    import openpyxl

    own = _own_columns(plans[0].instance)
    book = openpyxl.Workbook()
    book.remove(book.active)
    for shown in plans:
        clocks = shown.clocks
        for number, rows in enumerate(_routes(shown, own), 1):
            title = f"Route {number}" if len(plans) == 1 else f"State {shown.state}, route {number}"
            sheet = book.create_sheet(title)
            _fill(sheet, _headings(shown, own), rows, shown.unit)
            back = f", back at {clocks[number - 1][-1]}" if clocks else ""
            sheet.oddHeader.center.text = title + back
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
