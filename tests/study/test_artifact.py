"""What is committed is in step: sources and notebooks, results and code, docs and results."""

import json
import os
import re
import shutil
import tomllib

import jupytext
import nbformat
import pandas as pd
import pytest
import yaml
from conftest import ROOT

from study.common import best_known
from study.make import gallery
from study.make.notebooks import SOURCES


def results(name):
    return pd.read_csv(ROOT / "data" / "results" / f"{name}.csv")


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_a_notebook_is_its_source_executed_with_its_own_parameters(source):
    cells = nbformat.read(source.with_suffix(".ipynb"), 4).cells
    assert [cell.source for cell in cells] == [cell.source for cell in jupytext.read(source).cells]
    assert all(cell.execution_count for cell in cells if cell.cell_type == "code")


@pytest.mark.parametrize("newer", [".py", ".ipynb"])
@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_jupyter_opens_a_notebook_whichever_file_is_newer(source, newer, tmp_path):
    for suffix in (".py", ".ipynb"):
        file = shutil.copy(source.with_suffix(suffix), tmp_path)
        os.utime(file, (0, 1e9 + 1000 * (suffix == newer)))
    manager = jupytext.TextFileContentsManager(root_dir=str(tmp_path))
    cells = manager.get(f"{source.stem}.ipynb")["content"].cells
    assert [cell.source for cell in cells] == [cell.source for cell in jupytext.read(source).cells]
    assert any(cell.get("outputs") for cell in cells)


def test_results_list_their_seeds():
    files = list((ROOT / "data" / "results").glob("*.csv"))
    assert len(files) > 10
    for file in files:
        record = json.loads(file.with_suffix(".json").read_text())
        assert record["format"] == 1
        assert record["run_seeds"] == sorted(set(results(file.stem).seed))
        assert record["traffic_seeds"] == sorted(set(results(file.stem).draw))


def test_best_known_plans_are_costed_on_loading(tmp_path):
    file, edited = ROOT / "data" / "best_known.json", tmp_path / "best_known.json"
    assert len(best_known.read(file)) == 4 * 48
    edited.write_text(file.read_text().replace('"cost": ', '"cost": 1', 1))
    with pytest.raises(ValueError, match="not the stored"):
        best_known.read(edited)


def test_the_gallery_is_current_and_shows_every_file():
    page = gallery.page(ROOT)
    assert page == (ROOT / "figures" / "README.md").read_text(encoding="utf-8")
    files = {file.name for file in (ROOT / "figures").glob("[!.]*")} - {"README.md"}
    assert set(re.findall(r"\]\((\w+\.\w+)\)", page)) == files
    assert re.findall(r"\]\((\w+)\.(?:csv|pdf)\)", page)[:6] == gallery.PAPERS
    titles = re.findall(r"^### (.*)", page, re.M)
    assert len(set(titles)) == len(titles) and all(" " in title for title in titles)
    assert [item.name for item in gallery.items(ROOT) if not item.caption] == []


def test_environment_yml_matches_pyproject_and_the_lock():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    wanted = project["dependencies"] + [need for group in extras.values() for need in group]
    lines = (ROOT / "requirements.lock").read_text().splitlines()
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert "python" + project["requires-python"].replace(">=", "=") in conda
    names = {re.match(r"[\w-]+", need)[0].lower() for need in wanted}
    pinned = {line for line in lines if line.split("==")[0].lower() in names}
    assert {line.split("==")[0].lower() for line in pinned} == names
    assert set(conda[-1]["pip"]) == pinned | {"-c requirements.lock", "-e ."}
