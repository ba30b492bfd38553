"""The names of a table's stops. The same column gives them every day, even if a name repeats."""

from dvrp.formats.assembly import number_repeats
from dvrp.problem.instance import LabelColumn
from dvrp_fleet.sheets.columns import Column, stem
from dvrp_fleet.stops.roles import (
    ADDRESSES,
    AREAS,
    NAMES,
    NO_AMOUNT,
    PLACES,
    USUAL,
    Roles,
    is_identifier,
)

_NO_NAME = "depot driver route zone region phone tel mobile house seq sequence email mail notes"


def _rank(column: Column) -> tuple[bool, int, int] | None:
    """Put words before numbers, and then names before addresses, ids and areas."""
    usual = USUAL["name"]
    heading = stem(column.heading)
    if heading not in usual and column.says(f"{NO_AMOUNT} {_NO_NAME}"):
        return None
    is_id = is_identifier(column)
    is_place = not is_id and (len(column.words) == 1 or not column.numeric)
    signs = [
        not is_id and (heading in usual or column.says(NAMES)) and not column.says(AREAS),
        is_place and column.says(PLACES) and not column.says(f"{ADDRESSES} {AREAS}"),
        is_place and column.says(ADDRESSES),
        is_id,
        is_place and column.says(AREAS),
    ]
    if not any(signs):
        return None
    return column.numeric, signs.index(True), [*usual, heading].index(heading)


def name_columns(roles: Roles) -> list[Column]:
    """List the columns that may name the stops, the likeliest first."""
    ranks = {column: rank for column in roles.free if (rank := _rank(column))}
    chosen = [roles.taken["name"]] if "name" in roles.taken else []
    ids = [roles.taken["id"]] if "id" in roles.taken else []
    return chosen + sorted(ranks, key=ranks.__getitem__) + ids


def read_names(
    roles: Roles, candidates: list[Column], depot: int, depots_name: str
) -> list[str] | None:
    """Take the likeliest column that is mostly filled. The others fill its gaps."""
    is_chosen = "name" in roles.taken
    filled = [
        c for c in candidates if is_chosen or 2 * sum(map(bool, c.labels)) >= len(c.labels) - 1
    ]
    if not filled:
        return None
    column = filled[0]
    is_usual = is_chosen or stem(column.heading) in USUAL["name"]
    names = [
        next(filter(None, texts), "") for texts in zip(*(c.labels for c in filled), strict=True)
    ]
    names[depot] = names[depot] or depots_name
    if "" in names:
        if not is_usual:
            return None
        raise ValueError(f"{column.place(names.index(''))}: the name is missing")
    roles.taken["name"] = column
    if not is_usual:
        roles.guessed.append("name")
    if len(set(names)) < len(names):
        column.sheet.notes.append(f"numbered the names that repeat in {column}")
    return number_repeats(names)


def label_columns(
    roles: Roles, candidates: list[Column], depot: int, depots_name: str
) -> tuple[LabelColumn, ...]:
    """List the columns that may label a matrix. Where the depot has no label, its name stands."""
    columns = [roles.taken["id"]] if "id" in roles.taken else dict.fromkeys(candidates + roles.free)
    keys = []
    for column in columns:
        labels = column.labels.copy()
        labels[depot] = labels[depot] or depots_name
        if column in candidates or all(labels):
            keys.append(LabelColumn(column.heading, tuple(labels), column in candidates))
    return tuple(keys)
