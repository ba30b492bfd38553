"""papermill and nbval on the committed notebooks, as a user types them, without make."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from conftest import ROOT


def typed(line, *more):
    """Run a command of this environment in the checkout."""
    program, *words = line.split()
    by_hand = {name: value for name, value in os.environ.items() if not name.startswith("DVRP_")}
    by_hand["JUPYTER_PATH"] = str(Path(sys.prefix, "share", "jupyter"))
    command = [sys.executable, "-m", program, *words, *more]
    return subprocess.run(command, cwd=ROOT, env=by_hand, capture_output=True, text=True)


def test_papermill_takes_a_single_value_for_a_list(tmp_path):
    line = "papermill notebooks/03_replacement_rate.ipynb -p instances vrp45 -p rates 0.4"
    done = typed(line, tmp_path / "out.ipynb")
    assert done.returncode == 0, done.stderr
    cells = nbformat.read(tmp_path / "out.ipynb", 4).cells
    shown = [one.data for cell in cells for one in cell.get("outputs", []) if "data" in one]
    figure, table, sentence = shown
    assert "image/png" in figure
    assert "r = 0.4" in table["text/html"] and "vrp72" not in table["text/html"]
    assert "> At $r = 0.4$, the offline performance is" in sentence["text/markdown"]


@pytest.mark.parametrize(
    ("old", "new", "passes"),
    [("seed = 0", "seed = 1 - 1", True), ("runs = 30", "runs = 29", False)],
)
def test_nbval_fails_only_if_a_result_changes(old, new, passes, tmp_path):
    text = (ROOT / "notebooks" / "04_memory_size.ipynb").read_text("utf-8")
    assert old in text
    (tmp_path / "copy.ipynb").write_text(text.replace(old, new), "utf-8")
    done = typed("pytest --nbval -c pyproject.toml -p no:cacheprovider", tmp_path / "copy.ipynb")
    assert (done.returncode == 0) == passes, done.stdout
    assert passes or "Cell outputs differ" in done.stdout
