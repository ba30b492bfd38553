"""Costs as a list, with a row for each pair of stops: from, to, cost."""

from collections.abc import Iterator
from typing import NamedTuple

from dvrp.files.costs.labels import Labels, StopRows, normalised
from dvrp.files.costs.layouts import describe_mismatch
from dvrp.files.sheets.columns import COST_ROLES, Column, ColumnOverrides, column_option, listing
from dvrp.files.sheets.sheet import Row, Sheet, is_number
from dvrp.files.units import unit_in

_ENDS = {
    "from": "from origin orig source src start von de",
    "to": "to destination dest target dst end nach vers",
}
_TIMES = "cost duration time minutes min mins seconds sec secs hours hrs"


def _ends(columns: list[Column], overrides: ColumnOverrides) -> dict[str, list[Column]]:
    chosen = overrides.assigned(columns, _ENDS)
    return {
        role: [chosen[role]]
        if role in chosen
        else [
            c for c in columns if c.says(said) and not c.says(_ENDS[other]) and not c.says(_TIMES)
        ]
        for (role, said), other in zip(_ENDS.items(), reversed(_ENDS), strict=True)
    }


def list_columns(sheet: Sheet, stops: StopRows, overrides: ColumnOverrides) -> list[Column] | None:
    """Find the columns under a header that has from and to, if there is one."""
    named = {
        overrides.headings[role].casefold() for role in COST_ROLES[:2] if role in overrides.headings
    }
    for top, header in enumerate(sheet.rows[:50]):
        bare = overrides.columns(header, [])
        if len(bare) < 3 or any(map(is_number, header.cells)):
            continue
        labels = Labels(header.cells)
        if any(2 * labels.count(key) > stops.size for key in stops.keys):
            return None  # a matrix, though its stops may be called Start and North End
        headings = {column.heading.casefold() for column in bare}
        if named & headings if named else all(_ends(bare, overrides).values()):
            return overrides.columns(header, sheet.rows[top + 1 :])
    return None


def three_columns(sheet: Sheet) -> list[Column] | None:
    """Take three columns for from, to and cost, whatever their header."""
    rows = [row for row in sheet.rows if len(row.cells) > sheet.left + 1]
    if len(rows) < 2 or max(len(row.cells) for row in rows) != sheet.left + 3:
        return None
    rows = rows if is_number(rows[0][sheet.left + 2]) else rows[1:]
    return [Column(sheet.left + k, role, rows) for k, role in enumerate(COST_ROLES)]


def _cost_column(sheet: Sheet, others: list[Column], overrides: ColumnOverrides) -> Column:
    if chosen := overrides.assigned(others, ["cost"]):
        return chosen["cost"]
    numeric = [column for column in others if column.numeric and column.heading]
    found = [c for c in numeric if c.says(_TIMES)] or [c for c in numeric if not c.says("id no")]
    if len(found) != 1:
        raise ValueError(
            f"which of {listing(found or others)} is the cost? Give {column_option('cost')}"
        )
    if len(others) > 1:
        rest = listing(column for column in others if column is not found[0])
        sheet.notes.append(f"took {found[0]} for cost; passed over {rest}")
    return found[0]


def _spelt_as_tails(tails: list[str], heads: list[str]) -> list[str]:
    """Spell the heads as the tails do, since one column may have 1060 and the other 1060.0."""
    known = dict.fromkeys(tails)
    spellings = {normalised(text): text for text in known}
    same = {text: spellings.get(normalised(text), text) for text in set(heads) - known.keys()}
    return [same.get(text, text) for text in heads]


def _matched(ends: dict[str, list[Column]], stops: StopRows) -> tuple[list[str], ...]:
    """Return the labels of each row's two ends, and each stop's label among those."""
    faults = []
    for start, end in zip(*ends.values(), strict=False):
        tails = start.labels
        heads = _spelt_as_tails(start.labels, end.labels)
        labels = Labels(dict.fromkeys(tails + heads))
        keys = stops.keys + stops.positions(labels)
        found = [(key, places) for key in keys if (places := stops.fit(labels, key))]
        if places := stops.choose(found, labels):
            return tails, heads, [labels.texts[place] for place in places]
        faults.append(describe_mismatch(labels, stops))
    raise ValueError(
        faults[0] if faults else f"a list needs from and to: give {column_option('from')}"
    )


class Listing(NamedTuple):
    labels: list[str]  # of each stop
    cells: Iterator[tuple[str, str, Row, int]]  # each pair of labels, and where its cost is
    unit: str
    respelt: str  # a label that may be a stop's under another spelling


def _respelt(tails: list[str], heads: list[str], wanted: set[str]) -> str:
    """Find a label that is no stop's, on the side where one stop is missing."""
    for side, other in (tails, set(heads)), (heads, set(tails)):
        if wanted - set(side):
            return next((text for text in side if text not in wanted and text not in other), "")
    return ""


def listed_cells(
    sheet: Sheet, columns: list[Column], stops: StopRows, overrides: ColumnOverrides
) -> Listing:
    ends = _ends(columns, overrides)
    tails, heads, labels = _matched(ends, stops)
    cost = _cost_column(
        sheet, [c for c in columns if c not in ends["from"] + ends["to"]], overrides
    )
    wanted = set(labels)
    width = max(column.index for column in columns) + 1

    def cells() -> Iterator[tuple[str, str, Row, int]]:
        for tail, head, row in zip(tails, heads, cost.rows, strict=True):
            if tail != head and tail in wanted and head in wanted:
                if len(row.cells) > width and not overrides.ignored:
                    raise ValueError(f"{sheet.place(row)}: more cells than headings")
                yield tail, head, row, cost.index

    return Listing(labels, cells(), unit_in(cost.heading), _respelt(tails, heads, wanted))
