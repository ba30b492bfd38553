"""Where a build's outputs wait until all of it has succeeded."""

import json
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from dvrp._base.atomic import write_atomically
from dvrp._base.locks import try_lock
from dvrp.experiment.comparison import Comparison
from dvrp.report.committed.files import same_runs

_PREFIX = ".staging-"


def _lock_of(folder: Path) -> Path:
    return folder.with_name(f"{folder.name}.lock")


def _remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    _lock_of(folder).unlink(missing_ok=True)


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """Make a new folder, and remove it afterwards. Those of killed builds are removed first."""
    parent.mkdir(exist_ok=True)
    for other in filter(Path.is_dir, list(parent.glob(f"{_PREFIX}*"))):
        with try_lock(_lock_of(other), 0) as abandoned:
            if abandoned:
                _remove(other)
    folder = parent / f"{_PREFIX}{uuid.uuid4().hex}"
    with try_lock(_lock_of(folder), 0):  # first, or another build could take it for abandoned
        try:
            folder.mkdir()
            yield folder
        finally:
            _remove(folder)


def _describes_same_runs(new: Path, old: Path) -> bool:
    """Tell whether both are records of the same results. The old one then stays true."""
    if new.suffix != ".json" or new.parent.name != "results":
        return False
    try:
        ours, theirs = (json.loads(record.read_bytes()) for record in (new, old))
        return all(ours[key] == theirs[key] for key in ("format", "runs_sha256"))
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _publish_experiment(new: Path, old: Path) -> None:
    """Replace committed runs, unless they are the same. Their record then stays true."""
    with suppress(ValueError):
        if same_runs(new, old):
            return
    Comparison.load(new).save(old)


def publish(staging: Path, destination: Path) -> None:
    experiments = sorted(staging.glob("data/runs/*"))
    for folder in experiments:
        _publish_experiment(folder, destination / folder.relative_to(staging))
    for file in sorted(path for path in staging.rglob("*") if path.is_file()):
        target = destination / file.relative_to(staging)
        if file.parent not in experiments and not _describes_same_runs(file, target):
            write_atomically(target, file.read_bytes(), durable=False)
