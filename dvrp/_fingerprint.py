"""Hashes of data and of our own source, which key every cache."""

import hashlib
from pathlib import Path

import numpy as np

_PACKAGE = Path(__file__).parent


def digest(*parts: object) -> str:
    """A hash of arrays, bytes and values with a stable repr."""
    sha = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            sha.update(repr((part.shape, part.dtype.str)).encode())
            sha.update(np.ascontiguousarray(part).data)
        else:
            sha.update(repr(part).encode() + b"\0")
    return sha.hexdigest()


def _source(*patterns: str) -> str:
    files = [file for pattern in patterns for file in sorted(_PACKAGE.glob(pattern))]
    return digest(*(file.read_text(encoding="utf-8") for file in files))


# Taken on import, so they describe the code that runs even if the files are edited later.
KERNELS = _source("kernels/*.py")
SEARCH = _source("kernels/*.py", "search/*.py")
ALGORITHMS = _source(
    "kernels/*.py", "algorithms.py", "colony.py", "instance.py", "simulation.py", "streams.py",
    "traffic.py", "experiments/job.py",
)  # fmt: skip
