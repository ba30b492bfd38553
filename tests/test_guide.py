"""The docs' longer examples work as they are written."""

import json
import re
import subprocess
import sys

import numpy as np
from conftest import ROOT, Own

import dvrp
from study.make.notebooks import SOURCES


def test_optuna_finds_better_settings_than_most_that_it_tries():
    page = (ROOT / "docs" / "look-up.md").read_text(encoding="utf-8")
    made = {}
    exec(re.search(r"let \[Optuna\].*?```python\n(.*?)```", page, re.DOTALL)[1], made)
    values = sorted(trial.value for trial in made["search"].trials)
    assert values[0] < values[len(values) // 2] and made["best"].beta > 3


def test_the_planners_week_gets_better_after_its_first_day(capsys):
    page = (ROOT / "docs" / "fleet" / "planner.md").read_text(encoding="utf-8")
    exec(re.search(r"## A week.*?```python\n(.*?)```", page, re.DOTALL)[1], {})
    first, *_, last = (sum(json.loads(line)) for line in capsys.readouterr().out.splitlines())
    assert last < first


def example(heading):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    return re.search(rf"# {heading}\n.*?```python\n(.*?)```", page, re.DOTALL)[1]


def test_the_genetic_algorithm_learns_and_keeps_to_the_budget(recwarn):
    made, code = {}, example("A population")
    exec(code, made)
    comparison = made["comparison"]
    curves = comparison.select("MemoryGA").best_costs
    assert len(code.splitlines()) <= 40 and not recwarn
    assert comparison.design["algorithms"]["MemoryGA"]["budget"] == 50
    assert curves[:, 800:900].mean() < 0.8 * curves[:, :100].mean()  # the same state, later


def test_ants_can_follow_another_heuristic():
    made = {"dvrp": dvrp, "np": np}
    exec(
        example("Your own algorithm").split("comparison =")[0] + example("Another heuristic"), made
    )
    blind = Own(lambda environment: environment.construct(environment.costs * 0 + 1, beta=0))
    saving, unguided = (
        dvrp.run("vrp45", dvrp.Traffic.cyclic, algorithm, 5, 20).offline_performance
        for algorithm in (made["Savings"](), blind)
    )
    assert saving < 0.7 * unguided


def test_the_files_that_open_their_page_can_be_planned(tmp_path):
    page = (ROOT / "docs" / "fleet" / "files.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"`(\w+\.csv)`[^`]*```text\n(.*?)```", page, re.DOTALL):
        (tmp_path / name).write_text(text)
    costs = []
    for words in re.findall(r"^dvrp (plan [^#\n]*)", page, re.MULTILINE):
        command = [sys.executable, "-m", "dvrp", *words.split(), "--json"]
        answer = json.loads(subprocess.check_output(command, cwd=tmp_path))
        costs.append([plan["cost"] for plan in answer["plans"]])
    assert costs[1:] == [[34], [49, 34]] and 10 < costs[0][0] < 12  # the last in km


def test_the_glossarys_names_are_in_the_code():
    page = (ROOT / "docs" / "glossary.md").read_text(encoding="utf-8")
    dotted = re.findall(r"`([A-Z]\w+(?:\.\w+)?)`", page)
    instance = dvrp.load("vrp45")
    examples = {"Plan": instance.evaluate([[k] for k in range(1, 45)])}
    dvrp.run(
        instance,
        dvrp.Traffic.cyclic,
        Own(lambda e: examples.update(Environment=e) or e.construct(e.costs)),
        1,
        1,
    )
    assert len(dotted) > 15
    for kind, _, member in (name.partition(".") for name in dotted):
        assert hasattr(examples.get(kind) or getattr(dvrp, kind), member or "__class__")


def test_a_link_to_a_section_has_an_anchor_that_jupyterlab_finds():
    """A forge names a heading in lower case, and JupyterLab does not, so we name it ourselves."""
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("d*/README.md"), *SOURCES]
    links = [
        (page.parent / file if file else page, section)
        for page in pages
        for file, section in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text("utf-8"))
    ]
    assert len(links) > 50
    lost = [(a.name, b) for a, b in links if f'<a id="{b}"></a>\n\n#' not in a.read_text("utf-8")]
    assert lost == []


def test_a_setting_of_ones_own_can_be_swept():
    made = {"dvrp": dvrp, "__name__": __name__}
    exec(example("A setting of your own"), made)
    design = dict(frequencies=5, magnitudes=0.5, runs=1, iterations=40, workers=1)
    runs = dvrp.compare("vrp45", made["surges"], **design).runs
    assert set(runs.boost) == {0.6, 1.0} and runs.offline_performance.nunique() == 4
