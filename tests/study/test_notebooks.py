"""Notebooks show their experiments on public names, and their sentences hold at odd parameters."""

import ast
import re

import jupytext
import pytest
from conftest import ROOT

import dvrp
from dvrp.report import artifact
from study.make import contents
from study.make.notebooks import SOURCES
from study.walkthrough.figures import NO_MEMORY

PUBLIC = {"dvrp", "dvrp.report", "dvrp.report.artifact"}
PICTURES = "artifact.figure(", "artifact.animation(", "plot = ", "playground."
DEFAULTS = {name: value for one in SOURCES for name, value in contents.defaults(one).items()}
# One run of one draw, and a single value in place of each list.
LEAST = {name: value[0] for name, value in DEFAULTS.items() if isinstance(value, list)}
LEAST |= dict.fromkeys([name for name in DEFAULTS if re.search("draws|runs|cycles", name)], 1)
LEAST |= {"larger_instances": "vrp72", "iterations": 3, "budget": 100, "frequency": 2}
# What no run at those parameters can show.
UNFOUNDED = r"(?i)\bnan\b|\b0 of 0\b|hardly|signs agree|is significantly|is ahead"
UNFOUNDED += r"|significantly better|The fit is|match(es)? the port|Kolmogorov"
UNFOUNDED += r"|not differ significantly|A significant gain"


def notebook(number):
    return SOURCES[number - 1]


def code_cells(source, skipped):
    """Compile a notebook's cells, without the statements that start in one of these ways."""
    for cell in jupytext.read(source).cells:
        if cell.cell_type == "code":
            tree = ast.parse(cell.source)
            tree.body = [one for one in tree.body if not ast.unparse(one).startswith(skipped)]
            yield compile(tree, source.name, "exec")


def executed(source, monkeypatch, skipped=PICTURES, **parameters):
    """Run a notebook at these parameters, and return its variables and computed sentences."""
    said = []
    monkeypatch.setattr(artifact, "Finding", said.append)
    variables = {"__name__": "__main__"}
    first, *cells = code_cells(source, skipped)
    exec(first, variables)
    variables |= {name: value for name, value in parameters.items() if name in variables}
    for cell in cells:
        exec(cell, variables)
    return variables, "\n".join(said)


def findings(*arguments, **parameters):
    return executed(*arguments, **parameters)[1]


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_a_notebook_imports_only_public_names_and_runs_its_own_experiment(source):
    text = source.read_text(encoding="utf-8")
    imports = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.ImportFrom)]
    assert {node.module for node in imports if node.module.startswith("dvrp")} <= PUBLIC
    if "artifact.results(" in text:
        assert "dvrp.compare(" in text and "artifact.store(" in text
    assert contents.tried_parameters(source) == []


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_a_cell_is_tagged_with_what_it_saves(source):
    tags = [tag for cell in jupytext.read(source).cells for tag in cell.metadata.get("tags", [])]
    saved = re.findall(r'artifact\.(figure|table|animation)\(\s*"(\w+)"', source.read_text("utf-8"))
    assert saved and [tag for tag in tags if ":" in tag] == list(map(":".join, saved))


def test_the_study_hides_no_comparison():
    files = [file for file in ROOT.glob("study/*/*.py") if file.parent.name != "make"]
    assert len(files) > 20
    assert [file.name for file in files if re.search(r"\bcompare\(", file.read_text("utf-8"))] == []


def test_the_committed_runs_stay_small():
    assert 0 < sum(file.stat().st_size for file in ROOT.glob("data/runs/*")) < 10**7


def test_the_default_sentences_are_what_the_least_runs_must_not_say():
    cells = [cell for one in SOURCES for cell in jupytext.read(one.with_suffix(".ipynb")).cells]
    computed = str([cell.get("outputs") for cell in cells])
    assert len({found[0] for found in re.finditer(UNFOUNDED, computed)}) > 5


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # numpy's, of one value's variance
@pytest.mark.parametrize("source", SOURCES[1:], ids=lambda source: source.stem)
def test_single_values_do_for_lists_and_one_draw_proves_nothing(source, monkeypatch, tmp_path):
    variables, text = executed(source, monkeypatch, (), **LEAST)
    assert text and not re.search(UNFOUNDED, text), text
    variables["comparison"].save(tmp_path)


def test_three_runs_are_too_few_and_not_no_effect(monkeypatch):
    small = {"instances": "vrp45", "runs": 3, "iterations": 100, "rates": [0, 1]}
    text = findings(notebook(3), monkeypatch, **small)
    assert text.count("too few runs to tell") == 2 and "% higher at $r = 1$" in text


def test_a_verdict_on_other_cases_says_so(monkeypatch):
    other = LEAST | {"magnitudes": [0.3], "draws": 2}
    assert "not of the paper" in findings(notebook(5), monkeypatch, **other)
    assert "not of the paper" not in notebook(5).with_suffix(".ipynb").read_text("utf-8")


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # numpy's, of the absent published values
def test_the_fit_needs_the_papers_cases(monkeypatch):
    other = LEAST | {"instances": "P-n16-k8", "fit_draws": 2, "draws": 2}
    variables, text = executed(notebook(6), monkeypatch, (), **other)
    assert "The paper has none of these cases" in text and "The fit is" not in text
    assert variables["by_trail"].frame.published.isna().all()


def test_notebook_8_follows_a_renamed_class(monkeypatch, tmp_path):
    renamed = tmp_path / "renamed.py"
    renamed.write_text(notebook(8).read_text("utf-8").replace("BareMMAS", "Mine"), "utf-8")
    small = LEAST | {"runs": 5, "iterations": 30}
    text = findings(renamed, monkeypatch, **small)
    assert re.search(r"Mine costs .* (of 1 cases|does not show)", text)


@pytest.mark.parametrize("without", ["replacement_rate", "memory_size"])
def test_notebook_1_without_immigrants_or_memory(without, monkeypatch):
    small = {"instances": "P-n16-k8", "runs": 1, "iterations": 10, without: 0}
    skipped = (
        ("artifact.animation(",) if without == "replacement_rate" else ()
    )  # as it is by default
    text = findings(notebook(1), monkeypatch, skipped, **small)
    assert (NO_MEMORY in text) == (without == "memory_size")
    assert not re.search(UNFOUNDED, text)


def test_each_parameter_of_notebook_1_reaches_the_plain_and_the_compiled_algorithms(monkeypatch):
    settings = {"alpha": 2.0, "beta": 3.0, "replacement_rate": 0.2, "memory_size": 2}
    small = {"instances": "P-n16-k8", "magnitude": 0.5, "runs": 1, "iterations": 10}
    variables, _ = executed(notebook(1), monkeypatch, **small, **settings)
    assert variables["weigh"](3.0, 0.5) == 3**2 * 2**3
    assert variables["settings"] == {"mu": 48, "K_l": 2, "r": 0.2}
    assert variables["same"] == dvrp.MIACO(ants=48, **settings)
    for comparison in variables["compiled"], variables["comparison"]:
        assert set(comparison.runs.magnitude) == {0.5}
        for algorithm in comparison.design["algorithms"].values():
            own = algorithm["parameters"]
            assert own | {name: settings[name] for name in settings.keys() & own} == own
