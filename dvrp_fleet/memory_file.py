"""The planner's memory as an .npz file of plain arrays. docs/fleet/planner.md has the formats."""

import io
import json
import zipfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dvrp._base import checks
from dvrp._base.atomic import PathLike, write_atomically
from dvrp._base.hashes import digest
from dvrp._base.messages import error_prefix
from dvrp.formats.text import read_bytes
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Routes, to_path, to_routes
from dvrp_fleet.roster import Stop, stops_of
from dvrp_fleet.search.memory import MAX_PLANS

FORMAT = 2
_MAX_BYTES = 2**26


def write_memory(path: PathLike, stops: list[Stop], plans: list[Routes]) -> None:
    """Write the stops, and the plans as paths in their numbers, in the present format."""
    paths = np.zeros((len(plans), 2 * len(stops)), "<u2")
    for row, plan in zip(paths, plans, strict=True):
        walk = to_path(plan)
        row[: len(walk)] = walk
    buffer = io.BytesIO()
    listed = np.frombuffer(json.dumps(stops).encode(), np.uint8)
    np.savez_compressed(buffer, format=FORMAT, stops=listed, paths=paths)
    write_atomically(path, buffer.getvalue())


def _arrays(data: bytes) -> dict[str, NDArray[Any]]:
    """Unpack a memory's arrays. One that is damaged, or would be vast, is refused first."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > _MAX_BYTES or archive.testzip():
                raise ValueError
        with np.load(io.BytesIO(data), allow_pickle=False) as stored:
            arrays = {name: np.asarray(stored[name]) for name in stored.files}
        if int(arrays["format"]) > FORMAT or {"stops", "paths"} <= arrays.keys():
            return arrays
    except Exception:  # zip, zlib and numpy each have their own
        pass
    raise ValueError("not a planner memory, or a damaged one")


def _stops_1(stored: NDArray[Any], instance: Instance) -> list[Stop]:
    """Read format 1's stops. It has only their hash, so it opens with the very same ones."""
    places = instance.distances if instance.coordinates is None else instance.coordinates
    arrays = (values.astype("<f8") + 0.0 for values in (places, instance.demands))
    if str(stored) != digest(*arrays, instance.capacity):
        raise ValueError(
            f"this memory of format 1 belongs to other stops, demands or capacity than "
            f"{instance.name}'s. Plan once with those, which upgrades it, or name a new file"
        )
    return stops_of(instance)


def _stops_2(stored: NDArray[Any]) -> list[Stop]:
    """Read format 2's stops, which are JSON."""
    try:
        stops = [Stop(*fields) for fields in json.loads(stored.tobytes())]
        if {tuple(map(type, stop)) for stop in stops} == {(str, str, int)}:
            return stops
    except (ValueError, TypeError, RecursionError):
        pass
    raise ValueError("a damaged memory: its stops cannot be read")


def _plans(paths: NDArray[Any], stops: int) -> list[Routes]:
    """Check the stored paths, since the kernels will trust them, and return them as routes."""
    if paths.dtype.kind != "u" or paths.shape[1:] != (2 * stops,) or stops > 2 * checks.MAX_NODES:
        raise ValueError("its plans have the wrong shape or type")
    if len(paths) > MAX_PLANS or paths[:, [0, -1]].any():
        raise ValueError("too many plans, or one that is not from and to the depot")
    for path in paths:
        if path.max() >= stops:
            raise ValueError(f"a plan visits {path.max()}, which is no stop")
        if len(set(visits := path[path > 0].tolist())) < len(visits):
            raise ValueError("a plan visits a stop twice")
    return [list(filter(None, to_routes(path))) for path in paths]


def read_memory(path: PathLike, instance: Instance) -> tuple[list[Stop], list[Routes]]:
    """Return the stops that the memory knows, and its plans in their numbers."""
    arrays = _arrays(read_bytes(path))
    if (version := int(arrays["format"])) not in (1, FORMAT):
        raise ValueError(f"a memory of format {version}, but this dvrp reads 1 and {FORMAT}")
    stops = _stops_1(arrays["stops"], instance) if version == 1 else _stops_2(arrays["stops"])
    with error_prefix("a damaged memory"):
        return stops, _plans(arrays["paths"], len(stops))
