"""Where a build's outputs wait until all of it has succeeded."""

import gzip
import json
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from dvrp._base.atomic import write_atomically

_PREFIX = ".staging-"
_PROVENANCE = ("source_sha256", "versions")  # of results, which other code may have given too


def _lock_of(folder: Path) -> FileLock:
    return FileLock(folder.with_name(f"{folder.name}.lock"), timeout=0)


def _remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    Path(_lock_of(folder).lock_file).unlink(missing_ok=True)


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """Make a new folder, and remove it afterwards. Those of killed builds are removed first."""
    parent.mkdir(exist_ok=True)
    for other in filter(Path.is_dir, list(parent.glob(f"{_PREFIX}*"))):
        with suppress(Timeout), _lock_of(other):
            _remove(other)
    folder = parent / f"{_PREFIX}{uuid.uuid4().hex}"
    with _lock_of(folder):  # first, or another build could take it for abandoned
        try:
            folder.mkdir()
            yield folder
        finally:
            _remove(folder)


def content(file: Path) -> list[bytes]:
    """Read the lines of an output, without what may differ between two builds that agree."""
    data = file.read_bytes()
    if file.suffix == ".gz":
        data = gzip.decompress(data)
    elif file.suffix == ".json":
        record = {key: value for key, value in json.loads(data).items() if key not in _PROVENANCE}
        return [f"{key}: {value}".encode() for key, value in record.items()]
    return data.splitlines(keepends=True)


def publish(staging: Path, destination: Path) -> None:
    for file in sorted(path for path in staging.rglob("*") if path.is_file()):
        target = destination / file.relative_to(staging)
        with suppress(Exception):  # it is missing or damaged
            if content(target) == content(file):
                continue
        write_atomically(target, file.read_bytes(), durable=False)
