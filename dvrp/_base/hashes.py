"""Hashes of data. Stored files hold them, so they must not change."""

import hashlib

import numpy as np


def digest(*parts: object) -> str:
    """Hash arrays, bytes and values with a stable repr."""
    sha = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            sha.update(repr((part.shape, part.dtype.str)).encode())
            sha.update(np.ascontiguousarray(part).data)
        else:
            sha.update(repr(part).encode() + b"\0")
    return sha.hexdigest()


def checksum(content: bytes | str) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
