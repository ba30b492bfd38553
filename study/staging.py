"""Where a build's outputs wait until all of it has succeeded."""

import math
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from dvrp._base.atomic import write_atomically
from dvrp._base.locks import lock

_PREFIX = ".staging-"


@contextmanager
def _held(folder: Path, patience: float = math.inf) -> Iterator[bool]:
    handle = os.open(folder, os.O_RDONLY)
    try:
        yield lock(handle, patience)
    finally:
        os.close(handle)


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A new folder that is removed afterwards. Those of killed builds are removed first."""
    parent.mkdir(exist_ok=True)
    with ExitStack() as stack:
        with _held(parent):  # or another build could find ours before we hold it
            for other in parent.glob(f"{_PREFIX}*"):
                with suppress(OSError), _held(other, patience=0) as abandoned:
                    if abandoned:
                        shutil.rmtree(other)
            folder = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=parent))
            stack.enter_context(_held(folder))
        stack.callback(shutil.rmtree, folder, ignore_errors=True)
        yield folder


def publish(staging: Path, destination: Path) -> None:
    for file in sorted(path for path in staging.rglob("*") if path.is_file()):
        write_atomically(destination / file.relative_to(staging), file.read_bytes(), durable=False)
