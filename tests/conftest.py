import inspect
import os
import shlex
import shutil
import tempfile
import time
from pathlib import Path

import numba
import numpy as np
import pytest
from hypothesis import settings

import dvrp
from dvrp.cli import main

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "data" / "example"
OPTIONS = [
    dvrp.ACS(initial_trail="plan"),
    dvrp.ACS(reinforce="iteration"),
    dvrp.ACS(deposit="both"),
    dvrp.ACS(candidates=3),
    dvrp.ACS(alpha=10, beta=20),
    dvrp.MEACO(memory_deposits="always"),
    dvrp.MIACO(mutation="swap"),
    dvrp.MIACO(score_all=True),
    dvrp.MIACO(candidates=3),
    dvrp.MIACO(deposit="both"),
    dvrp.RIACO(alpha=10, beta=20),
    dvrp.RIACO(ants=1, short_memory_size=1, beta=0),
    dvrp.EIACO(replacement_rate=1),
    dvrp.ACS(reinforce="ever"),
    dvrp.ACS(initial_trail="1/n"),
    dvrp.ACS(returns="any_time"),
    dvrp.MIACO(initial_trail="plan"),
    dvrp.ACS(initial_trail=1000, alpha=10),
    dvrp.MIACO(initial_trail=1e-9, alpha=10, max_trail=1000),
    dvrp.MIACO(returns="any_time"),
    dvrp.MIACO(returns="any_time", candidates=30),
    dvrp.MIACO(score_all=True, mutation="swap"),
    dvrp.EIACO(score_all=True, mutation="swap", ants=2, short_memory_size=2),
    dvrp.MEACO(score_all=True, ants=1, short_memory_size=1, beta=0),
]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


def pytest_configure(config):
    """Notebooks that a test runs inherit this: they compute afresh, and write outside the tree."""
    scratch = tempfile.TemporaryDirectory(prefix="dvrp-tests-")
    config.add_cleanup(scratch.cleanup)
    os.environ.pop("DVRP_SCHEDULER", None)
    os.environ.update(DVRP_PROGRESS="off", DVRP_WORKERS="1")
    for name in ("DVRP_CACHE", "DVRP_OUTPUT", "IPYTHONDIR", "HYPOTHESIS_STORAGE_DIRECTORY"):
        os.environ[name] = os.path.join(scratch.name, name.lower())


def pytest_collection_modifyitems(items):
    """One worker compiles for the generic processor while the other compiles for this one."""
    items.sort(key=lambda item: item.path.name != "test_compilation.py")


@pytest.fixture(scope="session")
def vrp45():
    return dvrp.load("vrp45")


@pytest.fixture(scope="session")
def traffic(vrp45):
    return dvrp.Traffic.cyclic(vrp45, 0.25)


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Writes text or bytes to a file."""
    folder = tmp_path_factory.mktemp("sheets")

    def saved(data, name="table"):
        data = data.encode() if isinstance(data, str) else data
        file = folder / (name + (".xlsx" if data.startswith(b"PK") else ".csv"))
        file.write_bytes(data)
        return file

    return saved


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    """Runs the command in a copy of the example's folder."""
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def call(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call


@pytest.fixture(scope="session")
def corpus():
    """A folder of published instance files with their costs in expected.csv."""
    if not (folder := os.environ.get("DVRP_FORMAT_CORPUS")):
        pytest.skip("DVRP_FORMAT_CORPUS is not set")
    return Path(folder)


class Compiled:
    """A module whose kernels run as machine code. Called from Python, they would be interpreted."""

    def __init__(self, module):
        for name, value in vars(module).items():
            kernel = inspect.isfunction(value) and value.__module__ == module.__name__
            setattr(self, name, numba.njit(value) if kernel else value)


class Own:
    """An algorithm whose step is a function."""

    def __init__(self, step):
        self.step = step

    def start(self, environment):
        pass


def returned(instance, step):
    """What `step` returns in the first iteration."""
    found = []
    traffic = dvrp.Traffic([instance.distances])
    dvrp.run(instance, traffic, Own(lambda e: found.append(step(e))), 1, 1)
    return found[0]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def scattered_instance(seed, customers, free=0.0):
    """As `random_instance`, but on a map, where a share `free` of the nodes is in one place."""
    rng, other = np.random.default_rng(seed), random_instance(seed, customers)
    points = rng.uniform(0, 100, (customers + 1, 2)) * (rng.random((customers + 1, 1)) >= free)
    return dvrp.Instance(None, other.demands, other.capacity, coordinates=points)


def random_instance(seed, customers, free=0.0):
    """Asymmetric, with some demands of 0 and a share `free` of arcs that cost nothing."""
    rng = np.random.default_rng(seed)
    shape = (customers + 1, customers + 1)
    distances = rng.uniform(1, 100, shape) * (rng.random(shape) >= free)
    return dvrp.Instance(distances, [0, *rng.integers(0, 11, customers)], rng.integers(10, 40))
