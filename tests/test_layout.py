"""The map in CONTRIBUTING.md, and the way that imports run between its folders and files."""

import ast
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from graphlib import CycleError, TopologicalSorter

import pytest
from conftest import ROOT

# A folder of dvrp may import from those on earlier lines.
LAYERS = [
    "extension",
    "_base",
    "problem",
    "formats colony",
    "local_search",
    "simulation",
    "loading",
    "running",
    "experiment rivals",
    "suites",
    "report",
    "cli",
]
LAYER_OF = {folder: layer for layer, folders in enumerate(LAYERS) for folder in folders.split()}
PACKAGES = "dvrp", "dvrp_fleet", "study"


def module_of(file, root=ROOT):
    return ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")


def imported(file):
    """The dotted names that a file imports from this checkout, also inside its functions."""
    names = []
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    ours = (*PACKAGES, "benchmarks", "tests")
    return [name for name in names if name.split(".")[0] in ours and name != "dvrp.__version__"]


def import_graph(package, root=ROOT):
    """For each module, the modules of the same package that it imports."""
    files = {module_of(file, root): file for file in (root / package).rglob("*.py")}
    assert len(files) > 1

    def source_of(name):
        return name if name in files else name.rpartition(".")[0]

    return {
        name: set(map(source_of, imported(file))) & files.keys() for name, file in files.items()
    }


def allowed(folder, name):
    other = name.removeprefix("dvrp.").split(".")[0]
    return other == folder or LAYER_OF.get(other, len(LAYERS)) < LAYER_OF[folder]


@pytest.mark.parametrize(
    "name", ["dvrp.cli.main", "dvrp.formats.text", "dvrp.run", "dvrp", "study", "dvrp_fleet.units"]
)
def test_the_rule_can_refuse(name):
    assert not allowed("colony", name)


def test_imports_run_one_way():
    files = set(ROOT.glob("dvrp/**/*.py")) - set(ROOT.glob("dvrp/__*"))
    folders = {file: module_of(file).split(".")[1] for file in files}
    assert set(folders.values()) == LAYER_OF.keys()
    assert not [(f, name) for f in files for name in imported(f) if not allowed(folders[f], name)]


@pytest.mark.parametrize("package", PACKAGES)
def test_no_files_import_each_other_in_a_circle(package):
    TopologicalSorter(import_graph(package)).prepare()


def test_a_circle_is_seen_inside_a_folder_and_inside_a_function(tmp_path):
    (tmp_path / "dvrp").mkdir()
    (tmp_path / "dvrp/one.py").write_text("from dvrp.two import name")
    (tmp_path / "dvrp/two.py").write_text("def late():\n    from dvrp import one")
    with pytest.raises(CycleError):
        TopologicalSorter(import_graph("dvrp", tmp_path)).prepare()


@pytest.mark.parametrize("package", ["dvrp", "dvrp_fleet"])
def test_each_file_has_a_docstring_and_no_folder_is_a_heap(package):
    files = list((ROOT / package).rglob("*.py"))
    assert 1 < max(Counter(file.parent for file in files).values()) <= 16
    assert [f for f in files if not ast.get_docstring(ast.parse(f.read_text("utf-8")))] == []


def test_the_map_names_all_that_is_there():
    page = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    rows = re.findall(r"^\| ([*`].*?) \|", page, re.MULTILINE)
    named = {name.rstrip("/") for row in rows for name in re.findall(r"`(.+?)`", row)}
    there = [*ROOT.glob("dvrp/*"), *ROOT.glob("dvrp_fleet/*")]
    assert named == {one.name for one in there if not one.name.startswith(("__", ".", "README"))}


def test_one_file_names_the_planner():
    naming = [f for f in ROOT.glob("dvrp/**/*.py") if "dvrp_fleet" in f.read_text("utf-8")]
    assert naming == [ROOT / "dvrp" / "extension.py"]


@pytest.mark.parametrize(
    ("source", "is_imported"), [("vrp45", False), ("data/example/stops.csv", True)]
)
def test_only_a_table_of_stops_brings_in_the_planner(source, is_imported, tmp_path):
    script = f"""
import sys, dvrp, dvrp.cli
design = dict(frequencies=[2], magnitudes=[0.5], runs=2, iterations=4)
instance = dvrp.load({source!r}, capacity=3000)
dvrp.report.table1(dvrp.compare(instance, [dvrp.MIACO(), dvrp.MMAS()], **design))
dvrp.cli.main("compare vrp45 --runs 1 --iterations 2 --json --output".split() + sys.argv[1:])
dvrp.cli.main("run vrp45 --iterations 2".split())
print("dvrp_fleet" in sys.modules)
"""
    printed = subprocess.check_output([sys.executable, "-c", script, tmp_path], cwd=ROOT, text=True)
    assert printed.split()[-1] == str(is_imported)


def test_the_command_works_without_the_planner(tmp_path):
    shutil.copytree(ROOT / "dvrp", tmp_path / "dvrp", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "dvrp_fleet.py").write_text("raise ImportError")  # hides the installed one

    def output(line):
        interpreted = os.environ | {"NUMBA_DISABLE_JIT": "1"}
        command = [sys.executable, "-m", "dvrp", *line.split()]
        return subprocess.check_output(command, cwd=tmp_path, env=interpreted, text=True)

    assert "Route 1" in output("run vrp45 --iterations 1 --sol plans")
    script = "import dvrp; from dvrp import *; print(hasattr(dvrp, 'Planner')); load('x.csv')"
    (tmp_path / "x.csv").write_text("x,y,demand")
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.stdout == b"False\n" and b"ValueError: this needs the planner" in done.stderr
    assert "export" in output("--help") and "plan" not in output("--help")


def test_the_studys_folders_import_in_no_circle():
    folders = {}
    for file in ROOT.glob("study/*/*.py"):
        others = {name.split(".")[1] for name in imported(file) if name.startswith("study.")}
        folders.setdefault(file.parent.name, set()).update(others - {file.parent.name})
    assert [file.name for file in ROOT.glob("study/*.py")] == ["__init__.py"]
    assert folders["common"] == set()
    TopologicalSorter(folders).prepare()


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
