"""What JupyterLab saves under make lab. tests/in_browser.py tries it for real."""

import os
import shutil

import nbformat
import pytest
from conftest import ROOT

from study.make.execute import WIDGET
from study.make.lab.saving import CarefulContents
from study.make.notebooks import SOURCES

PATH = "notebooks/03_replacement_rate.ipynb"


@pytest.fixture
def lab(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    return CarefulContents(root_dir=str(tmp_path))


def save(lab, change=lambda cells: None, path=PATH):
    notebook = lab.get(path)["content"]
    notebook.metadata.language_info.version = "3.99"
    change([cell for cell in notebook.cells if cell.cell_type == "code"])
    lab.save({"type": "notebook", "content": notebook}, path)


def changed(tmp_path):
    files = sorted(tmp_path.glob("notebooks/[0-9]*"))
    return [f.suffix for f in files if f.read_bytes() != (ROOT / "notebooks" / f.name).read_bytes()]


def run_again(cells):
    for cell in cells:
        cell.execution_count += 20
        cell.outputs.append(nbformat.v4.new_output("stream", name="stderr", text="Taking runs"))


def interrupt(cells):
    for cell in cells[1:]:
        cell.update(outputs=[], execution_count=None)


def try_a_parameter(cells):
    cells[0].source = cells[0].source.replace("runs = 30", "runs = 3")


def test_opening_and_saving_changes_nothing(lab, tmp_path):
    for source in SOURCES:
        save(lab, path=f"notebooks/{source.stem}.ipynb")
    assert changed(tmp_path) == []


@pytest.mark.parametrize("change", [run_again, interrupt])
def test_nor_does_running_or_interrupting(lab, tmp_path, change):
    save(lab, change)
    assert changed(tmp_path) == []


def test_other_results_are_saved(lab, tmp_path):
    save(lab, lambda cells: cells[-1].outputs[0].data.update({"text/markdown": "Other words."}))
    assert changed(tmp_path) == [".ipynb"]
    assert "3.99" not in (tmp_path / PATH).read_text("utf-8")


def test_an_edit_is_saved_and_restoring_the_notebook_restores_the_pair(lab, tmp_path):
    save(lab, try_a_parameter)
    assert changed(tmp_path) == [".ipynb", ".py"]
    os.utime((tmp_path / PATH).with_suffix(".py"), (0, 1e9))
    shutil.copyfile(ROOT / PATH, tmp_path / PATH)
    assert "runs = 30" in lab.get(PATH)["content"].cells[1].source
    assert changed(tmp_path) == []
    (kept,) = tmp_path.glob("build/replaced/*.py")
    assert "runs = 3\n" in kept.read_text("utf-8")


def test_an_edit_to_the_source_wins_while_it_is_newer(lab, tmp_path):
    source = (tmp_path / PATH).with_suffix(".py")
    source.write_text(source.read_text("utf-8").replace("runs = 30", "runs = 3"), "utf-8")
    os.utime(tmp_path / PATH, (0, 1e9))
    assert "runs = 3\n" in lab.get(PATH)["content"].cells[1].source


def test_a_widget_is_saved_as_its_picture(lab, tmp_path):
    def move_a_slider(cells):
        cells[-1].outputs[0].data.update({WIDGET: {"model_id": "gone"}, "image/png": "other"})

    save(lab, move_a_slider, "notebooks/12_playground.ipynb")
    text = (tmp_path / "notebooks/12_playground.ipynb").read_text("utf-8")
    assert '"other"' in text and WIDGET not in text
