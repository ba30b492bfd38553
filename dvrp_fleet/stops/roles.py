"""Which column of a table of stops is which: the user's choice, a usual heading, or a guess."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from dvrp._base.messages import quoted
from dvrp.formats.text import ONLY_THE_PLANNER
from dvrp_fleet.options import PAIR_ROLES, STOP_ROLES, TIME_ROLES, Options
from dvrp_fleet.sheets.columns import Column, chosen_columns, column_option, listing, stem, words
from dvrp_fleet.sheets.sheet import Row, Sheet, is_number
from dvrp_fleet.stops.coordinates import AXES, pair_role
from dvrp_fleet.stops.unsupported import refuse_constraints
from dvrp_fleet.units import SECONDS, unit_in

USUAL = {  # the first that is there counts, and needs no note
    "name": ("name", "stopname", "customername", "stop", "customer", "location", "label", "id"),
    "x": ("x", "xcoord", "xcoordinate", "easting"),
    "y": ("y", "ycoord", "ycoordinate", "northing"),
    "longitude": ("longitude", "lon", "lng", "long"),
    "latitude": ("latitude", "lat"),
    "demand": ("demand", "demands"),
    "depot": ("depot", "isdepot"),
    "type": ("type", "kind", "role"),
}
MARKS = {"depot", "1", "1.0", "true", "yes", "y", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "✓"}

_AXIS_WORDS = {
    "x": "x xcoord coordx xpos posx easting",
    "y": "y ycoord coordy ypos posy northing",
    "longitude": "longitude lon lng long longitud langengrad",
    "latitude": "latitude lat latitud breitengrad",
}
_DEMAND = "demand demands demanda demande bedarf"
_COUNTS = ("quantity", "qty", "load")  # which need no note
_AMOUNTS = (
    "quantity qty load loads order orders units cases boxes cartons crates pallets parcels "
    "packages items pieces bags passengers pax students weight kg lbs tons tonnes volume litres "
    "liters gallons amount menge gewicht cantidad peso quantite poids "
    "mass kilos kgs lb cbm anzahl paletten volumen aantal colli totes"
)
_IDS = "id ids no nr number code ref key index idx"
NO_AMOUNT = "date time price cost value usd eur due invoice capacity max limit per type vehicle"
NAMES = "name names label title nama naam navn namn nazwa nom nombre nome"
PLACES = "stop customer client location node site store shop place point kunde cliente"
ADDRESSES = "address street adresse adres direccion"
AREAS = "city town postcode zip"
_PLACED = " ".join([*_AXIS_WORDS.values(), "coordinates"])
_KNOWN = " ".join([_PLACED, _DEMAND, _AMOUNTS, _IDS, NAMES, PLACES, ADDRESSES, AREAS])
_COMPLETE = 3  # the likeness of a row with the usual headings for a position and a demand


def likeness(row: Row, options: Options) -> tuple[int, ...]:
    """Rate a row as a header: by the parts that it names, its known headings, and its texts."""
    stems = set(map(stem, row.cells))
    said = [set(words(cell)) for cell in row.cells]
    chosen = {role for role, heading in options.columns.items() if stem(str(heading)) in stems}
    usual = chosen | {role for role, headings in USUAL.items() if stems.intersection(headings)}
    if stems.intersection(_COUNTS):
        usual.add("demand")
    if "demand" in usual and any(usual.issuperset(axes) for axes in AXES):
        return _COMPLETE, len(usual), 0
    texts = [cell for cell in row.cells if cell != "" and not is_number(cell)]
    if len(texts) < 2 or 2 * len(texts) <= sum(cell != "" for cell in row.cells):
        return 0, 0, 0
    every = set[str]().union(*said)
    if not every >= {"x", "y"}:  # either alone is more often a mark in a stop's row
        said = [cell - {"x", "y"} for cell in said]
        every -= {"x", "y"}
    demand = "demand" in usual or not every.isdisjoint(f"{_DEMAND} {_AMOUNTS}".split())
    placed = not every.isdisjoint(_PLACED.split())
    known = len(chosen) + sum(not cell.isdisjoint(_KNOWN.split()) for cell in said)
    return demand + placed, known, len(texts)


def find_header(sheet: Sheet, options: Options) -> Row:
    """Find the row of headings among the first fifty, since titles may stand above it."""
    if all(len(row.cells) == 1 for row in sheet.rows):  # a list of names
        named = (row for row in sheet.rows[:3] if set(words(row[0])) <= set(_KNOWN.split()))
        if header := next(named, None):
            return header
    rated = [(row, likeness(row, options)) for row in sheet.rows[:50]]
    if not any(any(rating) for _, rating in rated):
        raise ValueError(
            "no header with name, x and y (or latitude and longitude), and demand. Add one; or "
            "if this is a benchmark of bare numbers, as the OR-Library's are, get it as VRPLIB"
        )
    best, (parts, _, texts) = max(rated, key=lambda pair: pair[1])
    if parts == _COMPLETE:
        return best
    # A stop's row can hold words of a header too. Unlike a title, its header is as full as it is.
    fuller = (row for row, (_, known, own_texts) in rated if known and own_texts >= texts)
    return next(fuller, best)


@dataclass
class Roles:
    """Which of a table's `columns` is `taken` for each role, and which roles were `guessed`."""

    columns: list[Column]
    taken: dict[str, Column]
    guessed: list[str] = field(default_factory=list)

    @property
    def free(self) -> list[Column]:
        return [column for column in self.columns if column not in self.taken.values()]

    @property
    def position(self) -> tuple[str, ...]:
        """The roles that say where a stop is, if any do."""
        return next((roles for roles in _POSITIONS if self.taken.keys() >= set(roles)), ())

    def with_rows(self, rows: list[Row]) -> "Roles":
        """Give the same roles to the same columns, with other rows."""
        same = {column: replace(column, rows=rows) for column in self.columns}
        taken = {role: same[column] for role, column in self.taken.items()}
        return Roles(list(same.values()), taken, self.guessed)

    def guess(self, role: str, fits: Callable[[Column], object]) -> None:
        """Take the one column that fits. Among several, only the user can choose."""
        if role in self.taken or not (found := list(filter(fits, self.free))):
            return
        if len(found) > 1:
            example = column_option(role, found[0])
            raise ValueError(f"{role} could be any of {listing(found)}: choose as in {example}")
        self.taken[role] = found[0]
        self.guessed.append(role)

    def lacks(self, what: str, role: str, more: str = "") -> ValueError:
        return ValueError(
            f"the header has no column for {what}, among {listing(self.columns)}: "
            f"name it with {column_option(role)}{more}"
        )

    def note(self) -> list[str]:
        """Tell the user what was guessed, and what was passed over."""
        took = [f"{self.taken[role]} for {_MEANS.get(role, role)}" for role in self.guessed]
        parts = {"took": ", ".join(took), "passed over": listing(self.free)}
        return [f"{verb} {what}" for verb, what in parts.items() if what]


_POSITIONS = [*((role,) for role in PAIR_ROLES), *AXES]
_MEANS = {"latlon": "latitude then longitude", "lonlat": "longitude then latitude", "xy": "x and y"}


def _take_usual_heading(roles: Roles, role: str) -> None:
    """Give a role to the column that has the first of its USUAL headings, if any has."""
    if role in roles.taken:
        return
    for heading in USUAL[role]:
        if found := [column for column in roles.free if stem(column.heading) == heading]:
            if len(found) > 1:
                same = found[0].heading == found[1].heading
                way = "rename one" if same else f"choose as in {column_option(role, found[0])}"
                raise ValueError(f"two columns are headed {quoted(found[0].heading)}: {way}")
            roles.taken[role] = found[0]
            return


def _is_axis(axis: str, column: Column) -> bool:
    return column.says(_AXIS_WORDS[axis]) and not column.says("size dim length") and column.numeric


def _is_pair(role: str, column: Column) -> bool:
    return pair_role(column) == role


def _assign_position(roles: Roles, has_matrix: bool) -> None:
    """Find the two columns of coordinates, or the one of pairs. With a matrix, none is needed."""
    chosen = [axes for axes in _POSITIONS if not roles.taken.keys().isdisjoint(axes)]
    two_columns = [axes for axes in chosen or AXES if len(axes) == 2]
    for axes in two_columns:
        for axis in axes:
            _take_usual_heading(roles, axis)
    for axes in two_columns:
        if not roles.position:
            for axis in axes:
                roles.guess(axis, partial(_is_axis, axis))
    for role in PAIR_ROLES:
        if not chosen and not roles.position:
            roles.guess(role, partial(_is_pair, role))
    if not roles.position and (chosen or not has_matrix):
        axes = next((axes for axes in AXES if not roles.taken.keys().isdisjoint(axes)), AXES[-1])
        missing = [axis for axis in axes if axis not in roles.taken]
        raise roles.lacks(" or ".join(missing), missing[0], ", or give a matrix with --costs")
    for axis in {axis for axes in AXES for axis in axes} - set(roles.position):
        roles.taken.pop(axis, None)
    roles.guessed = [role for role in roles.guessed if role in roles.taken]


def is_identifier(column: Column) -> bool:
    """Tell an order's number, which is no amount, from the number of orders, which is."""
    *_, last = ["", *words(column.heading)]
    if re.search(r"(cust|customer|stop|node|order|site|client)(id|no)$|nr$", stem(column.heading)):
        return True
    return last in _IDS.split() or column.says("id code ref") or "#" in column.heading[1:]


def _is_amount(vocabulary: str, column: Column) -> bool:
    """Tell whether a column holds amounts, and has a word of the vocabulary in its heading."""
    if not column.says(vocabulary) or column.says(NO_AMOUNT):
        return False
    if is_identifier(column) or not column.numeric:
        return False
    counted = sorted(int(text) for text in column.entries if text.isdecimal() and len(text) < 20)
    in_turn = len(counted) > 2 and counted == list(range(counted[0], counted[0] + len(counted)))
    return not (in_turn and column.words == {"order"})  # then it is an order of visits, or an id


def _marks_one_row(column: Column) -> bool:
    """Tell whether a column is blank but for one mark, such as an x."""
    formulas = any(text.startswith("=") for text in column.entries)  # to be reported
    return formulas or (len(column.entries) == 1 and column.entries[0] in MARKS)


def _is_shift(column: Column) -> bool:
    is_most = column.says("max maximum limit") and column.says("duration shift hours")
    return is_most or (column.says("shift working") and unit_in(column.heading) in SECONDS)


def _assign_demand(roles: Roles) -> None:
    """Take the column that says demand, or else the only amount: a count and a weight both fit."""
    _take_usual_heading(roles, "demand")
    roles.guess("demand", partial(_is_amount, _DEMAND))
    amounts = [c for c in roles.free if stem(c.heading) in _COUNTS or _is_amount(_AMOUNTS, c)]
    # Beside another amount, "Order" holds the order's number, and zeros are no load.
    likely = [column for column in amounts if column.words != {"order"} and column.entries]
    roles.guess("demand", lambda column: column in (likely or amounts))
    if "demand" in roles.guessed and stem(roles.taken["demand"].heading) in _COUNTS:
        roles.guessed.remove("demand")
    if "demand" not in roles.taken:
        raise roles.lacks("demand", "demand", ", or give all the same with --demand 1 (demand=)")


def assign(columns: list[Column], options: Options, has_matrix: bool) -> Roles:
    """Assign all roles but the name, which depends on the rows that are left."""
    roles = Roles(columns, chosen_columns(columns, options, STOP_ROLES + PAIR_ROLES))
    if options.limits:
        roles.taken |= chosen_columns(columns, options, TIME_ROLES)
        roles.guess("max_duration", lambda column: _is_shift(column) and column.entries)
    elif "max_duration" in options.columns:
        raise ValueError(f"max_duration is a route length limit, which {ONLY_THE_PLANNER}")
    chosen = list(roles.taken.values())
    usual = {heading for role, headings in USUAL.items() if role != "type" for heading in headings}
    usual.update(_COUNTS)
    refuse_constraints(c for c in columns if c not in chosen and stem(c.heading) not in usual)
    for role in "depot", "type":
        _take_usual_heading(roles, role)
    _assign_position(roles, has_matrix)
    if options.demand is None:
        _assign_demand(roles)
    elif "demand" in roles.taken:
        raise ValueError("give a column for demand or --demand (demand= in Python), not both")
    roles.guess(
        "depot", lambda c: c.says("depot warehouse") and not c.says(_IDS) and _marks_one_row(c)
    )
    roles.guess("type", lambda c: c.says("type kind role category") and "depot" in c.entries)
    return roles
