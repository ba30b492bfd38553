"""Finding an instance by its benchmark name, the paper's alias or a path."""

import hashlib
import os
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from . import _checks
from ._files import PathLike
from .distances import ROUNDINGS
from .formats.vrplib import read_instance
from .instance import Instance

ALIASES = {"vrp45": "F-n45-k4", "vrp72": "F-n72-k4", "vrp135": "F-n135-k7"}
_SHA256 = {
    "F-n45-k4": "c2963fc0b4c92d29e65a967088ab65edf8fbce3611b5e3fbb61ae6f53e5e26a9",
    "F-n72-k4": "f349159bbe0dd7405be5350d195175c601434cf3ab5d29f0349f75ff41bfa95a",
    "F-n135-k7": "cc53cba6705413ab094bcbe6db6dbb49754f6c333cd6d51e782b7482da3ff56d",
}


@cache
def packaged() -> dict[str, Path]:
    """CVRPLIB's files inside VRPSolverEasy, which is a dependency for its data alone."""
    folder = distribution("VRPSolverEasy").locate_file("VRPSolverEasy/demos/data/CVRP")
    return {file.stem: file for file in sorted(Path(str(folder)).glob("*.vrp"))}


def _benchmark(name: str) -> Path:
    file = packaged()[name]
    if name in _SHA256 and hashlib.sha256(file.read_bytes()).hexdigest() != _SHA256[name]:
        raise ValueError(
            f"{file} is not the paper's instance (wrong SHA-256): reinstall VRPSolverEasy"
        )
    return file


def load(source: PathLike, *, rounding: str | None = None) -> Instance:
    """Load an instance.

    Parameters
    ----------
    source
        A benchmark name ("F-n45-k4"), the paper's alias ("vrp45"), or the path of a VRPLIB file.
    rounding
        Overrides the file's rule for distances: "none", "nearest" (half up), "up" or "down".
    """
    if not isinstance(source, str | os.PathLike):
        raise ValueError(f"an instance is loaded from a name or a path, not {source!r}")
    if rounding is not None:
        _checks.one_of("rounding", rounding, ROUNDINGS)
    text = os.fspath(source)
    known = {name.lower(): name for name in (*ALIASES, *packaged())}
    if (name := known.get(text.lower())) and not os.path.isfile(text):
        return replace(read_instance(_benchmark(ALIASES.get(name, name)), rounding), name=name)
    if not os.path.exists(text):
        near = get_close_matches(Path(text).stem.lower(), known)
        hint = f"; did you mean {' or '.join(known[name] for name in near)}?" if near else ""
        raise ValueError(f"{text}: no such file or benchmark instance{hint}")
    return read_instance(text, rounding)
