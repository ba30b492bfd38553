"""The rooms of CONTRIBUTING.md, and the way that imports run between them."""

import ast
import os
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest
from conftest import ROOT

from dvrp._base.hashes import WITHOUT_EFFECT, sources

FLOORS = ["_base", "problem", "colony files", "experiment planner", "rivals report", "cli", "study"]
FLOOR_OF = {room: floor for floor, rooms in enumerate(FLOORS) for room in rooms.split()}
FILES = sorted(ROOT.glob("dvrp/*/**/*.py"))


def imported(file):
    """The dotted names that a file imports from this checkout, anywhere in its code."""
    names = []
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    ours = ("dvrp", "study", "benchmarks", "tests")
    return [name for name in names if name.split(".")[0] in ours and name != "dvrp.__version__"]


def allowed(room, name):
    other = name.removeprefix("dvrp.").split(".")[0]
    return other == room or FLOOR_OF.get(other, len(FLOORS)) < FLOOR_OF[room]


@pytest.mark.parametrize("name", ["dvrp.cli.main", "dvrp.files.text", "dvrp.run", "dvrp", "study"])
def test_the_rule_can_refuse(name):
    assert not allowed("colony", name)


def test_imports_run_one_way():
    rooms = {file: file.relative_to(ROOT).parts[1] for file in FILES}
    assert set(rooms.values()) == FLOOR_OF.keys() - {"study"}
    assert {file.stem for file in ROOT.glob("dvrp/*.py")} == {"__init__", "__main__"}
    assert not [(f, name) for f in FILES for name in imported(f) if not allowed(rooms[f], name)]


def test_the_source_hashes_miss_no_import():
    for file in FILES:
        module = ".".join(file.relative_to(ROOT).with_suffix("").parts)
        if module in WITHOUT_EFFECT:
            continue
        hashed = sources(module)
        for name in imported(file):
            if name.rpartition(".")[0] in WITHOUT_EFFECT:
                continue
            path = ROOT.joinpath(*name.split("."))
            homes = [path.with_suffix(".py"), path.parent.with_suffix(".py")]
            homes += [path / "__init__.py", path.parent / "__init__.py"]
            assert next(home for home in homes if home.is_file()) in hashed, (module, name)


def test_the_studys_rooms_import_in_no_circle():
    rooms = {}
    for file in ROOT.glob("study/*/*.py"):
        others = {name.split(".")[1] for name in imported(file) if name.startswith("study.")}
        rooms.setdefault(file.parent.name, set()).update(others - {file.parent.name})
    assert [file.name for file in ROOT.glob("study/*.py")] == ["__init__.py"]
    assert rooms["common"] == set()
    TopologicalSorter(rooms).prepare()


def test_a_new_rival_is_listed_in_one_place(tmp_path):
    shutil.copytree(ROOT / "dvrp", tmp_path / "dvrp", ignore=shutil.ignore_patterns("__pycache__"))
    rivals = tmp_path / "dvrp" / "rivals"
    (rivals / "novel.py").write_text(
        (rivals / "restart.py").read_text().replace("Restart", "Novel")
    )
    listing = rivals / "__init__.py"
    listing.write_text(listing.read_text().replace("{\n", '{\n    "Novel": "novel",\n'))

    def output(*words):
        interpreted = os.environ | {"NUMBA_DISABLE_JIT": "1"}
        return subprocess.check_output([sys.executable, *words], cwd=tmp_path, env=interpreted)

    assert b"Novel(ants=50" in output("-c", "from dvrp import *; print(Novel())")
    assert b"Novel" in output("-m", "dvrp", "compare", "--help")
    assert b"Novel" in output(
        "-m", "dvrp", *["run", "vrp45", "--algorithm", "novel", "--iterations", "1"]
    )
