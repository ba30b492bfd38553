"""VRPLIB instance files, as they are published."""

import itertools
import re
from pathlib import Path

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix, quoted
from dvrp.formats.assembly import assemble, number_repeats
from dvrp.formats.options import Options
from dvrp.formats.text import File, decode, warn_of_guesses
from dvrp.formats.vrplib_keywords import Entries, Line, finite, scan, whole
from dvrp.problem import distances
from dvrp.problem.instance import Instance, LabelColumn, Origin, Times, demand_fault

Nodes = dict[int, int]  # the row of each node number

_RULES = {
    "EUC_2D": (distances.euclidean, "nearest"),
    "EXACT_2D": (distances.euclidean, "none"),
    "CEIL_2D": (distances.euclidean, "up"),
    "FLOOR_2D": (distances.euclidean, "down"),
    "EUC_3D": (distances.euclidean, "nearest"),
    **dict.fromkeys(["MAN_2D", "MAN_3D"], (distances.manhattan, "nearest")),
    **dict.fromkeys(["MAX_2D", "MAX_3D"], (distances.maximum, "nearest")),
    "ATT": (distances.pseudo_euclidean, "up"),
    "GEO": (distances.tsplib_geo, "geo"),
}
_SHORTEST_TYPICAL = 10  # of the median distance; below it, rounding may err by over 5%
# (lower triangle, with diagonal). A triangle by columns reads like the other one by rows.
_TRIANGLES = {
    f"{side}{diagonal}_{order}": ((side == "LOWER") == (order == "ROW"), bool(diagonal))
    for side in ("LOWER", "UPPER")
    for diagonal in ("", "_DIAG")
    for order in ("ROW", "COL")
}


def _place_depot(entries: Entries, size: int) -> int:
    """Turn a depot that is given by its position into a node. Return the number of nodes."""
    depots = entries["DEPOT_SECTION"].rows
    places = entries["NODE_COORD_SECTION"].rows
    demands = entries["DEMAND_SECTION"].rows
    if not depots or not places:
        return size
    (number, line), *later = depots
    words = line.split()
    if not later and words[-1] == "-1":  # the end of the section
        words.pop()
    idle = [row[0] for _, text in demands if re.fullmatch(r"[0.]+", (row := text.split())[-1])]
    if len(words) != _width(entries) or (len(set(words)) > 1 and set(words) <= {*idle, "-1"}):
        return size
    with error_prefix(f"line {number}"):
        position = list(map(finite, words))
    for place, text in places:
        node, *rest = text.split()
        with error_prefix(f"line {place}"):
            if node in idle and list(map(finite, rest[: len(words)])) == position:
                depots[0] = number, node
                return size
    listed = [text.split()[0] for _, text in places]
    if len(listed) not in (size, size - 1):  # DIMENSION may or may not count this depot
        raise ValueError(f"DIMENSION is {size}, but NODE_COORD_SECTION has {len(listed)} rows")
    node = next(str(k) for k in itertools.count() if str(k) not in listed)
    places.insert(0, (number, f"{node} {' '.join(words)}"))
    demands.insert(0, (number, f"{node} 0"))
    depots[0] = number, node
    return checks.node_count(len(places))


def _nodes(entries: Entries, size: int) -> Nodes:
    """Number the nodes from 1 or 0, or sparsely as OptaPlanner does, in the coordinates' order."""
    placed, loaded = (
        [line.split()[0] for _, line in entries[key].rows]
        for key in ("NODE_COORD_SECTION", "DEMAND_SECTION")
    )
    numbers = list(range(size) if "0" in loaded else range(1, size + 1))
    if set(placed) == set(loaded) and all(re.fullmatch("[0-9]{1,18}", word) for word in placed):
        listed = list(map(int, placed))
        if len(set(listed)) == len(listed) == size and set(listed) != set(numbers):
            numbers = listed
    return {number: row for row, number in enumerate(numbers)}


def _take_names(entries: Entries, nodes: Nodes, width: int) -> list[str] | None:
    """Remove the names that follow the coordinates, and give them in the order of the nodes."""
    section = entries["NODE_COORD_SECTION"]
    names = {}
    for k, (number, line) in enumerate(section.rows):
        words = line.split()
        if (name := " ".join(words[1 + width :])) and re.search(r"[^\d\s.,eE+-]", name):
            with error_prefix(f"line {number}"):
                names[_index(words[0], nodes)] = name
            section.rows[k] = number, " ".join(words[: 1 + width])
    return [names.get(row, str(number)) for number, row in nodes.items()] if names else None


def _by_node(entries: Entries, key: str, nodes: Nodes, width: int) -> tuple[Floats, list[int]]:
    """Read a section's values in the order of the node numbers, and the line of each."""
    section = entries.required(key)
    values = np.zeros((len(nodes), width))
    lines = [0] * len(nodes)
    for number, line in section.rows:
        with error_prefix(f"line {number}"):
            first, *rest = line.split()
            if len(rest) != width:
                raise ValueError(f"{key} needs a node and {width} value(s), not {quoted(line)}")
            index = _index(first, nodes)
            if lines[index]:
                raise ValueError(f"node {first} is given twice, first on line {lines[index]}")
            values[index] = [finite(word) for word in rest]
            lines[index] = number
    if not all(lines):
        raise ValueError(
            f"line {section.line}: {key} has no row for node {list(nodes)[lines.index(0)]}"
        )
    return values, lines


def _index(word: str, nodes: Nodes) -> int:
    if (node := whole(word)) not in nodes:
        raise ValueError(
            f"node {word} is not one of the {len(nodes)} from {min(nodes)} to {max(nodes)}"
        )
    return nodes[node]


def _depot(entries: Entries, nodes: Nodes) -> int:
    depots = []
    for number, line in entries["DEPOT_SECTION"].rows:
        with error_prefix(f"line {number}"):
            depots += [_index(word, nodes) for word in line.split() if whole(word) != -1]
            if len(depots) > 1:
                raise ValueError("DEPOT_SECTION sets several depots, which dvrp does not model")
    return depots[0] if depots else 0


def _weights(line: Line) -> Floats:
    words = line[1].split()
    with error_prefix(f"line {line[0]}"):
        try:
            values = np.array(words, dtype=float)
            if "_" not in line[1] and ((values >= 0) & (values <= checks.MAX_COST)).all():
                return values
        except ValueError:
            pass
        bad = next(word for word in words if not 0 <= finite(word) <= checks.MAX_COST)
        raise ValueError(f"the edge weight {quoted(bad)} is negative or too large")


def _explicit(entries: Entries, size: int) -> Floats:
    section = entries.required("EDGE_WEIGHT_SECTION")
    given = entries.required("EDGE_WEIGHT_FORMAT")
    layout = given.value.upper()
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise ValueError(f"line {given.line}: unknown EDGE_WEIGHT_FORMAT {quoted(given.value)}")
    values = np.concatenate([np.empty(0), *map(_weights, section.rows)])
    filled = np.ones((size, size), bool)
    if layout in _TRIANGLES:
        lower, diagonal = _TRIANGLES[layout]
        filled = np.tri(size, k=0 if diagonal else -1, dtype=bool)
        filled = filled if lower else filled.T
    if len(values) != filled.sum():
        raise ValueError(
            f"line {section.line}: {layout} for {size} nodes needs {filled.sum()} numbers, "
            f"but EDGE_WEIGHT_SECTION has {len(values)}"
        )
    matrix = np.zeros((size, size))
    matrix[filled] = values
    return np.where(filled, matrix, matrix.T)


def _width(entries: Entries) -> int:
    kind = entries.required("EDGE_WEIGHT_TYPE").value.upper()
    stated = entries["NODE_COORD_TYPE"].value.upper()
    return 3 if kind.endswith("3D") or (kind, stated) == ("EXPLICIT", "THREED_COORDS") else 2


def _geometry(
    entries: Entries, nodes: Nodes, rounding: str | None
) -> tuple[Floats, str, Floats | None]:
    """Return the exact distances, the file's rule for rounding them, and any points to draw."""
    given = entries.required("EDGE_WEIGHT_TYPE")
    kind = given.value.upper()
    if kind == "EXPLICIT":
        lengths = _explicit(entries, len(nodes))
        rule = "none"
        drawn = [key for key in ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION") if key in entries]
        points = None
        if drawn:
            width = 2 if drawn[0] == "DISPLAY_DATA_SECTION" else _width(entries)
            points = _by_node(entries, drawn[0], nodes, width)[0]
    elif kind in _RULES:
        if weights := entries.get("EDGE_WEIGHT_SECTION"):
            raise ValueError(
                f"line {weights.line}: edge weights are given, but their type is {kind}"
            )
        points, _ = _by_node(entries, "NODE_COORD_SECTION", nodes, _width(entries))
        if np.abs(points).max() > 1e150:
            raise ValueError(
                f"line {entries['NODE_COORD_SECTION'].line}: a coordinate is too large"
            )
        measure, rule = _RULES[kind]
        lengths = measure(points)
        if kind == "GEO":  # TSPLIB adds 1 and truncates; a map wants longitude first
            if rounding is None:
                lengths += 1
            rule = "down"
            points = points[:, ::-1]
    else:
        raise ValueError(
            f"line {given.line}: EDGE_WEIGHT_TYPE {quoted(given.value)} is not one of "
            f"{', '.join(_RULES)}, EXPLICIT"
        )
    np.fill_diagonal(lengths, 0)
    return lengths, rule, None if points is None else points[:, :2]


def _is_too_coarse(lengths: Floats) -> bool:
    """Tell whether rounding to whole numbers would distort a typical arc."""
    sample = lengths[:: 1 + len(lengths) // 200]
    arcs = sample[sample > 0]
    return bool(np.modf(arcs)[0].any() and np.median(arcs) < _SHORTEST_TYPICAL)


def _vehicles(entries: Entries, name: str) -> int | None:
    if given := entries.get("VEHICLES"):
        with error_prefix(f"line {given.line}"):
            return checks.whole("VEHICLES", whole(given.value), 1)
    comment = entries["COMMENT"].value
    named = re.search(r"(?:-k|trucks:\s*)([1-9][0-9]{0,5})\b", f"{name} {comment}")
    return int(named[1]) if named else None


def _optimum(entries: Entries) -> float | None:
    comment = entries["COMMENT"].value
    stated = re.search(r"(?i)\boptimal value:\s*([0-9]{1,15}(?:\.[0-9]+)?)\s*(?:[)\"]|$)", comment)
    return (float(stated[1]) or None) if stated else None


def _time(entries: Entries, key: str) -> float | None:
    if not (given := entries.get(key)):
        return None
    with error_prefix(f"line {given.line}"):
        return checks.number(key, finite(given.value), 0, checks.MAX_COST)


def _service(entries: Entries, nodes: Nodes) -> Times:
    try:
        if (key := "SERVICE_TIME_SECTION") in entries:
            times = checks.cost_values(key, _by_node(entries, key, nodes, 1)[0][:, 0]).tolist()
        else:
            times = [_time(entries, "SERVICE_TIME") or 0.0] * len(nodes)
    except ValueError as error:
        return Times(heading="SERVICE_TIME", fault=str(error))
    return Times(tuple(times), heading="SERVICE_TIME")


def _plain_comments(data: bytes) -> bytes:
    """Blank out the comments' letters beyond ASCII, which published files have in any encoding."""
    comment = rb"(?i)(?<![^\r\n])[ \t]*(COMMENT|#[^\0])[^\r\n]*"
    return re.sub(comment, lambda line: re.sub(rb"[\x80-\xff]", b" ", line[0]), data)


def is_vrplib(file: File) -> bool:
    """Tell it from a table. Excel saves those as .txt too, so the suffix may not say."""
    suffix = Path(file.path).suffix.lower()
    if suffix in (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods"):
        return False
    start = file.data[:100_000].replace(b"\0", b"").upper()
    has_keyword = any(word in start for word in (b"DIMENSION", b"_SECTION", b"CUST NO."))
    return has_keyword or suffix in (".vrp", ".tsp", ".vrplib")


def read_instance(file: File, options: Options, name: str = "") -> Instance:
    """Parse a file. The depot becomes node 0, and customers keep the order of their numbers."""
    path, rounding, capacity = file.path, options.rounding, options.capacity
    with error_prefix(path):
        if options.depot is not None or options.demand is not None:
            raise ValueError("--depot and --demand are for tables, and this is a VRPLIB file")
        entries = scan(decode(_plain_comments(file.data), options.encoding), options.limits)
        size = whole(entries.required("DIMENSION").value)
        optimum = _optimum(entries) if capacity is None and rounding is None else None
        if capacity is None:
            given = entries.required("CAPACITY")
            with error_prefix(f"line {given.line}"):
                stated = finite(given.value)
                capacity = checks.number("CAPACITY", stated, 0, checks.MAX_COST, above=True)
        entries.required("DEMAND_SECTION")
        size = _place_depot(entries, size)
        nodes = _nodes(entries, size)
        depot = _depot(entries, nodes)
        demands, lines = _by_node(entries, "DEMAND_SECTION", nodes, 1)
        for index, (demand,) in enumerate(demands):
            if fault := demand_fault(demand, capacity, depot=index == depot):
                raise ValueError(f"line {lines[index]}: {fault}")
        names = _take_names(entries, nodes, _width(entries))
        lengths, rule, points = _geometry(entries, nodes, rounding)
        if rounding is None and rule == "nearest" and _is_too_coarse(lengths):
            # OptaPlanner, which names its nodes, never rounds its degrees.
            if not names and np.median(lengths[lengths > 0]) >= 0.5:
                raise ValueError(
                    "its distances are so short that VRPLIB's rounding would distort them: give "
                    "--rounding none or --rounding nearest (rounding= in Python)"
                )
            rule, optimum = "none", None
            warn_of_guesses(path, ["the distances are too short to round, so they are not"])
        lengths = distances.rounded(lengths, rounding or rule)
        own_name = entries["NAME"].value or Path(path).stem
        by_row = {
            "demands": demands[:, 0],
            "coordinates": points,
            "names": names and number_repeats(names),
        }
        keys = [LabelColumn("name", tuple(names), True)] if names else []
        if max(nodes) > size:
            keys.append(LabelColumn("node number", tuple(map(str, nodes)), True))
        facts = {"name": name or own_name, "vehicles": _vehicles(entries, own_name)}
        origin = Origin(depot, tuple(keys))
        if limit := _time(entries, "DISTANCE"):
            origin = origin._replace(max_duration=Times((limit,), heading="DISTANCE"))
        if options.limits:
            origin = origin._replace(service=_service(entries, nodes))
        return assemble(origin, lengths, by_row, capacity=capacity, optimum=optimum, **facts)
