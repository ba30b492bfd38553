"""Notebooks show their experiments on public names, and their sentences hold at odd parameters."""

import ast
import re

import jupytext
import numpy as np
import pytest
from conftest import ROOT

import dvrp
from dvrp.colony.immigrants import immigrant_count
from dvrp.report import artifact
from study.common.wording import UNPUBLISHED, moved
from study.make import contents
from study.make.notebooks import SOURCES
from study.paper.folded_curves import over_one_cycle
from study.walkthrough.figures import NO_MEMORY

PUBLIC = {"dvrp", "dvrp.report", "dvrp.report.artifact"}
PICTURES = "artifact.figure(", "artifact.animation(", "plot = ", "playground."
DEFAULTS = {name: value for one in SOURCES for name, value in contents.defaults(one).items()}
# One run of one draw, and a single value in place of each list.
LEAST = {name: value[0] for name, value in DEFAULTS.items() if isinstance(value, list)}
del LEAST["bounds"], LEAST["states"]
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
    variables = {"__name__": "__main__", "said": said}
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
    assert text.startswith("**There are too few runs to tell") and "% higher at $r = 1$" in text


@pytest.mark.parametrize("number", [2, 4, 8])
def test_with_three_runs_too_few_comes_first(number, monkeypatch):
    small = LEAST | {"runs": 3, "iterations": 80, "memory_sizes": [0, 4]}
    variables, _ = executed(notebook(number), monkeypatch, **small)
    said = [text for text in variables["said"] if text != UNPUBLISHED]
    assert said and all(text.startswith("**There are too few runs to tell") for text in said)
    assert all(text.count("**") == 2 for text in said)


def test_a_computed_sentence_looks_different():
    shown = artifact.Finding("One.\n\n- Two")._repr_markdown_()
    assert shown.splitlines() == ["> *Computed:*", "> ", "> One.", "> ", "> - Two"]
    fixed = [c.source for s in SOURCES for c in jupytext.read(s).cells if c.cell_type != "code"]
    assert fixed and not any(re.search("^>", text, re.M) for text in fixed)


OTHER_TRAFFIC = {"states": ["low", "high", "normal"], "bounds": [1, 3]}
ONE_CASE = {"instances": "vrp45", "frequencies": 10, "magnitudes": 0.25, "runs": 5}


def test_notebook_2_speaks_of_three_states_and_other_bounds(monkeypatch):
    variables, text = executed(notebook(2), monkeypatch, **ONE_CASE, **OTHER_TRAFFIC)
    instance = dvrp.load("vrp45")
    traffic = dvrp.Traffic.cyclic(instance, 0.25, levels=OTHER_TRAFFIC["states"], bounds=(1, 3))
    means, changes = {}, {}
    for one in dvrp.ACS(), dvrp.RIACO(), dvrp.MEACO(), dvrp.MIACO():
        runs = (dvrp.run(instance, traffic, one, 10, 1000, k, scoring="paper") for k in range(5))
        curves = np.array([result.best_costs for result in runs])
        means[one.name] = curves.mean()
        # States 1 and 2, in the first cycle and in the last whole one.
        ratios = curves[:, 970:990].sum(1) / curves[:, 10:30].sum(1)
        changes[one.name] = 100 * (ratios.mean() - 1)
    assert f"**{min(means, key=means.get)} has the lowest mean in 1 of the 1 cases" in text
    assert f"**{min(changes, key=changes.get)}'s cost just after a change falls the most" in text
    assert all(f"{name}'s is {moved(change)}" in text for name, change in changes.items())
    figure = over_one_cycle(variables["comparison"], 10, ROOT / "data" / "best_known.json")
    assert figure.axes[0].get_ylabel() == "% above the best found"
    assert max(line.get_xdata().max() for line in figure.axes[0].lines) == 29


@pytest.mark.parametrize(
    ("changed", "has_paper", "has_best_known"),
    [
        ({}, True, True),
        ({"initial_trail": 0.03}, True, True),
        ({"iterations": 200}, False, True),
        ({"magnitudes": [0.25, 0.3]}, True, False),
        ({"bounds": [0, 4]}, False, False),
        ({"states": ["high"] * 4}, False, False),
        ({"states": "low"}, False, False),
    ],
)
def test_a_reference_is_used_only_where_it_applies(changed, has_paper, has_best_known, monkeypatch):
    variables, text = executed(notebook(2), monkeypatch, **ONE_CASE | changed)
    assert ("In the paper" in text) == has_paper == ("(paper)" in str(variables["table1"]))
    assert variables["table2"].frame.published.notna().any() == has_paper
    figure = over_one_cycle(variables["comparison"], 10, ROOT / "data" / "best_known.json")
    assert ("best known" in figure.axes[0].get_ylabel()) == has_best_known


@pytest.mark.parametrize("number", [2, 3, 4])
def test_the_traffic_and_the_pheromone_reach_every_run_and_caption(number, monkeypatch):
    saved = []
    monkeypatch.setattr(artifact.Artifact, "table", lambda _, name, table: saved.append(str(table)))
    small = LEAST | OTHER_TRAFFIC | {"initial_trail": 0.03}
    design = executed(notebook(number), monkeypatch, **small)[0]["comparison"].design
    assert {one["parameters"]["initial_trail"] for one in design["algorithms"].values()} == {0.03}
    (traffic,) = (case["traffic"] for case in design["cases"])
    assert (traffic["levels"], traffic["bounds"]) == tuple(OTHER_TRAFFIC.values())
    settings = "The states are low, high, normal, and R is 1 to 3. The initial pheromone is 0.03."
    assert saved and all(
        settings in text and "initial_trail" not in text.replace("\\", "") for text in saved
    )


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


IDEA = """@dataclass
class Mine(dvrp.ModularMIACO):
    own: float = 0
    ants: int = {}

    def build(self, environment):
        return {}

    def split_best(self, environment, ants):
        environment.evaluate_tours([sum(ants[0].routes, [])])
        return ants
"""
BLIND = "environment.construct(self.pheromone, 46, beta=self.own, keep=10)"
GREEDY = "environment.construct(self.pheromone * 0 + 1, 46, beta=8 + self.own, keep=10)"
SPLITTING = "self.split_best(environment, super().build(environment))"
SEARCHING = "[environment.improve(super().build(environment)[0])] * 10"


@pytest.mark.parametrize(
    ("ants", "built", "verdict"),
    [
        (46, BLIND, "**`Mine` does worse than"),
        (45, SPLITTING, "**`Mine` does better than"),
        (46, GREEDY, "**These runs cannot tell"),
        (45, SEARCHING, "search"),
        (46, "super().build(environment)", "exactly the same runs"),
    ],
    ids=["harm", "gain", "unclear", "unfair", "nothing"],
)
def test_notebook_8_follows_a_renamed_and_edited_idea(ants, built, verdict, monkeypatch, tmp_path):
    text = notebook(8).read_text("utf-8")
    assert text.count("ReplaceWorst") == 1
    text = re.sub(r"class ReplaceWorst.*\n(    .*\n)+", IDEA.format(ants, built), text)
    text = text.replace("import dvrp", "from dataclasses import dataclass\nimport dvrp", 1)
    text = re.sub(r"\ngrid = .*", "\ngrid = dict(own=[0, 1])", text)
    edited = tmp_path / "edited.py"
    edited.write_text(text.replace("BareMMAS", "Whole"), "utf-8")
    small = LEAST | {"runs": 60, "iterations": 20, "frequencies": 2, "magnitudes": 0.75}
    variables, said = executed(edited, monkeypatch, (), **small)
    (finding,) = (one for one in variables["said"] if "Over all cases, `Mine`" in one)
    assert verdict in finding and ("**" in finding) == ("**" in verdict)
    costs = variables["study"].runs.pivot_table("offline_performance", "draw", "algorithm")
    assert f"costs {100 * np.expm1(np.log(costs.Mine / costs.MIACO).mean()):+.1f}%" in finding
    assert "`Whole` costs" in said and "lowest for `Mine, own = " in said
    for name in "swept", "everything", "logged":
        assert variables[name].runs.algorithm.str.startswith("Mine").any()
    assert "than Mine" in str(variables["table"]) and "Replace" not in said
    # What follows the idea is fixed, so it must hold no verdict, nor a link to our own outputs.
    cells = jupytext.read(edited).cells
    after = next(k for k, cell in enumerate(cells) if "class Mine" in cell.source)
    fixed = " ".join(cell.source for cell in cells[after:] if cell.cell_type == "markdown")
    assert not re.search(
        r"figures/|does harm|idea (fails?|loses most)|Replace|is better\.(?!\*)", fixed
    )


def test_notebook_1_makes_as_many_immigrants_as_the_package(monkeypatch):
    small = {"instances": "P-n16-k8", "runs": 1, "iterations": 10}
    variables, _ = executed(notebook(1), monkeypatch, **small)
    for percent in range(101):
        *_, last = variables["miaco"]([variables["c"]] * 2, mu=10, r=percent / 100)
        assert len(last.immigrants) == immigrant_count(percent / 100, 10)


def test_notebook_1s_comparison_can_be_run_again_alone(monkeypatch):
    small = {"instances": "P-n16-k8", "runs": 2, "iterations": 10}
    changed = {"replacement_rate": 0.25, "magnitude": 0.5, "seed": 1}
    variables, _ = executed(notebook(1), monkeypatch, **small)
    whole, _ = executed(notebook(1), monkeypatch, **small, **changed)
    (cell,) = (one for one in code_cells(notebook(1), PICTURES) if "two_cycles" in one.co_names)
    assert not np.array_equal(variables["plain"], whole["plain"])
    variables |= changed
    exec(cell, variables)
    assert np.array_equal(variables["both"].best_costs, whole["both"].best_costs)


@pytest.mark.parametrize(
    "bad", [{"memory_size": 50}, {"memory_size": -1}, {"replacement_rate": 2}, {"beta": -1}]
)
def test_notebook_1_names_a_bad_parameter(bad, monkeypatch):
    with pytest.raises(ValueError, match=next(iter(bad))):
        executed(notebook(1), monkeypatch, **bad)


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
