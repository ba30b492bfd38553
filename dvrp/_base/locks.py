"""Taking turns between processes."""

import sys
from time import monotonic, sleep

if sys.platform != "win32":
    import fcntl


def lock(handle: int, patience: float) -> bool:
    """Whether the open file or folder became ours within `patience` seconds.

    It stays ours until it is closed, which the system does however the process ends.
    """
    deadline = monotonic() + patience
    while sys.platform != "win32":
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        except BlockingIOError:
            if monotonic() >= deadline:
                break
            sleep(0.05)
        except OSError:  # a disk without locks
            break
    return False
