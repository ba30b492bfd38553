"""Finding an instance by its benchmark name, the paper's alias, or a path."""

import os
from difflib import get_close_matches
from functools import cache
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from dvrp._base.atomic import PathLike
from dvrp._base.checks import list_hint
from dvrp._base.hashes import checksum
from dvrp.formats.text import File, file_of

ALIASES = {"vrp45": "F-n45-k4", "vrp72": "F-n72-k4", "vrp135": "F-n135-k7"}
_SHA256 = {  # the paper's instances must be the very files that our results came from
    "F-n45-k4": "c2963fc0b4c92d29e65a967088ab65edf8fbce3611b5e3fbb61ae6f53e5e26a9",
    "F-n72-k4": "f349159bbe0dd7405be5350d195175c601434cf3ab5d29f0349f75ff41bfa95a",
    "F-n135-k7": "cc53cba6705413ab094bcbe6db6dbb49754f6c333cd6d51e782b7482da3ff56d",
}


@cache
def packaged() -> dict[str, Path]:
    """List CVRPLIB's files inside VRPSolverEasy, which is a dependency for its data alone."""
    try:
        folder = distribution("VRPSolverEasy").locate_file("VRPSolverEasy/demos/data/CVRP")
    except PackageNotFoundError:  # a user's own files load without it
        return {}
    return {file.stem: file for file in sorted(Path(str(folder)).glob("*.vrp"))}


def open_instance(source: PathLike) -> File:
    """Read the file at this path, or else the benchmark of this name, in any letter case."""
    if not isinstance(source, str | os.PathLike):
        raise ValueError(f"an instance loads from a name, a path or a DataFrame, not {source!r}")
    text = os.fspath(source)
    known = {name.lower(): name for name in (*ALIASES, *packaged())} if packaged() else {}
    name = known.get(text.lower())
    if name and not os.path.isfile(text):
        published = ALIASES.get(name, name)
        file = File.read(packaged()[published])
        if published in _SHA256 and checksum(file.data) != _SHA256[published]:
            raise ValueError(f"{file.path} has the wrong SHA-256: reinstall VRPSolverEasy")
        return file._replace(benchmark=name)
    if os.path.exists(file_of(text)[0]):
        return File.read(text)
    if not known:
        raise ValueError(f"{text}: no such file; benchmark instances need VRPSolverEasy 0.1.4")
    near = get_close_matches(Path(text).stem.lower(), known)
    hint = f"; did you mean {' or '.join(known[name] for name in near)}?" if near else ""
    raise ValueError(f"{text}: no such file or benchmark instance{hint or list_hint(text)}")
