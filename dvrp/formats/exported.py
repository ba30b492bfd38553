"""The traffic of one run as a folder that other programs can read, and loading it again.

The folder has a VRPLIB file for each state, a schedule, and a record with their checksums.
docs/traffic.md describes the format.
"""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from dvrp._base import checks
from dvrp._base.atomic import PathLike, write_atomically
from dvrp._base.checks import Floats
from dvrp._base.hashes import checksum
from dvrp._base.messages import error_prefix
from dvrp.formats.sealed import sealed, unsealed
from dvrp.formats.text import File, decode, read_bytes
from dvrp.formats.vrplib.read import read_vrplib
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.model import Timetable, TrafficModel
from dvrp.problem.traffic.states import GivenStates
from dvrp.problem.traffic.traffic import Traffic

FORMAT = 1
RECORD, SCHEDULE, INSTANCE = "traffic.json", "schedule.csv", "instance.vrp"
MAX_COSTS = 10**8  # in all states, about 2 GB of text
MAX_PERIODS = 10**5


def _state_file(state: int) -> str:
    return f"state{state}.vrp"


def _text(file: Path) -> str:
    """Read with plain line ends, since git may change those on the way to a colleague."""
    with error_prefix(file):
        return decode(read_bytes(file))


def _instance(file: Path) -> Instance:
    return read_vrplib(File.read(file)).instance


def _record(folder: Path) -> dict[str, Any]:
    """Read the record of the export in a folder."""
    text = _text(folder / RECORD)
    with error_prefix(folder / RECORD):
        return unsealed(text, FORMAT, "an export")


def is_exported(name: str) -> bool:
    """Tell whether an export may write or remove a file of this name."""
    return name in (RECORD, SCHEDULE, INSTANCE) or bool(re.fullmatch(r"state\d+\.vrp", name))


def _replaceable(folder: Path, names: list[str]) -> set[str]:
    """Return the files that an earlier export wrote. Raise if another has one of the `names`."""
    earlier = {RECORD, *_record(folder)["files"]} if (folder / RECORD).exists() else set()
    for name in names:
        if name not in earlier and os.path.lexists(folder / name):
            raise ValueError(f"{folder / name} would be overwritten: name an empty folder")
    return {name for name in earlier if is_exported(name) and name != RECORD}


def export_traffic(
    folder: Path, instance: Instance, traffic: Traffic, frequency: int, iterations: int | None
) -> dict[str, int]:
    """Write all that a run would meet into a folder, in place of any earlier export there.

    Returns:
        How many "states" and "periods" that is.
    """
    iterations = traffic.model.length(frequency, iterations)
    if iterations > frequency * MAX_PERIODS:
        raise ValueError(f"an export has at most {MAX_PERIODS:,} periods: lower the iterations")
    periods = traffic.periods(frequency, iterations)
    states = {period.state: period for period in periods}
    if len(states) > checks.MAX_NODES or len(states) * instance.nodes**2 > MAX_COSTS:
        raise ValueError(
            f"{len(states):,} states of {instance.nodes} nodes are past the limit of "
            f"{checks.MAX_NODES:,} states or {MAX_COSTS:,} costs: lower the iterations"
        )
    names = [INSTANCE, SCHEDULE, *map(_state_file, states)]
    stale = _replaceable(folder, names).difference(names)
    optimum = traffic.model.states.optimum(instance)
    record: dict[str, Any] = {
        "format": FORMAT,
        "frequency": frequency,
        "iterations": iterations,
        "magnitude": traffic.model.states.magnitude,
        "own_demands": traffic.model.states.own_demands(0) is not None,
        "source": traffic.model.describe(),
        "files": {},
    }

    def write(name: str, text: str) -> None:
        write_atomically(folder / name, text)
        record["files"][name] = checksum(text)

    write(INSTANCE, instance_text(instance, instance.name, "without traffic"))
    for state, period in states.items():
        demands = instance.demands if period.demands is None else period.demands
        customers = traffic.model.states.customers(instance, state)
        now = replace(customers, distances=period.costs, demands=demands, optimum=optimum)
        write(_state_file(state), instance_text(now, f"{instance.name}-state{state}", "one state"))
    rows = (f"{p.start},{p.stop},{p.state},{_state_file(p.state)}\n" for p in periods)
    write(SCHEDULE, "start,stop,state,file\n" + "".join(rows))
    write_atomically(folder / RECORD, sealed(record))
    for name in stale:
        (folder / name).unlink(missing_ok=True)
    return {"states": len(states), "periods": len(periods)}


def load_export(folder: PathLike) -> Traffic:
    """Load the traffic that `dvrp export` wrote into `folder`, unless a file was changed since."""
    folder = Path(folder)
    record = _record(folder)
    for name, recorded in record["files"].items():
        if checksum(_text(folder / name)) != recorded:
            raise ValueError(f"{folder / name}: it was changed since it was exported")
    rows = [line.split(",") for line in _text(folder / SCHEDULE).splitlines()[1:]]
    starts = tuple(int(start) for start, _, _, _ in rows)
    schedule = tuple(int(state) for _, _, state, _ in rows)
    met = {state: _instance(folder / _state_file(state)) for state in set(schedule)}
    # A short run in shuffled order may miss a state. The others keep their numbers.
    states = [met.get(state, met[0]) for state in range(max(met) + 1)]
    demands = [state.demands for state in states] if record["own_demands"] else None
    costs = [state.distances for state in states]
    instance = _instance(folder / INSTANCE)
    given = GivenStates(costs, demands, record["magnitude"], states[0].optimum, instance)
    timetable = Timetable(record["frequency"], record["iterations"], starts, schedule)
    return Traffic(TrafficModel(given, timetable=timetable))


def _numbers(values: Iterable[float]) -> str:
    """Write numbers with all their digits, so that they are read back exactly."""
    return " ".join(repr(value).removesuffix(".0") for value in values)


def _by_node(section: str, rows: Floats) -> list[str]:
    """Write a section that has a line for each node, numbered from 1."""
    return [section, *(f"{node} {_numbers(row)}" for node, row in enumerate(rows.tolist(), 1))]


def instance_text(instance: Instance, name: str, comment: str) -> str:
    """Write an instance as VRPLIB with explicit weights. The stops' names are left out."""
    if instance.optimum:
        comment += f" (Optimal value: {_numbers([instance.optimum])})"
    lines = [
        "NAME : " + re.sub(r"[^\w.-]+", "_", name),
        f"COMMENT : {comment}",
        "TYPE : CVRP",
        f"DIMENSION : {instance.nodes}",
        f"CAPACITY : {_numbers([instance.capacity])}",
        "EDGE_WEIGHT_TYPE : EXPLICIT",
        "EDGE_WEIGHT_FORMAT : FULL_MATRIX",
        "EDGE_WEIGHT_SECTION",
        *(_numbers(row.tolist()) for row in instance.distances),
    ]
    if instance.coordinates is not None:
        lines += _by_node("NODE_COORD_SECTION", instance.coordinates)
    lines += _by_node("DEMAND_SECTION", instance.demands[:, None])
    return "\n".join([*lines, "DEPOT_SECTION", "1", "-1", "EOF", ""])
