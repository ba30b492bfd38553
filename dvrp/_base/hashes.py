"""SHA-256 hashes of data. Stored files hold them, so how they are computed must not change."""

import hashlib


def digest(*parts: object) -> str:
    """Hash any number of numpy arrays, and of values whose repr says all about them."""
    import numpy as np  # only now, since `import dvrp` needs `checksum` and must stay quick

    sha = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            sha.update(repr((part.shape, part.dtype.str)).encode())
            sha.update(np.ascontiguousarray(part).data)
        else:
            sha.update(repr(part).encode() + b"\0")
    return sha.hexdigest()


def checksum(content: bytes | str) -> str:
    """Hash a file's content, as `sha256sum` does."""
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
