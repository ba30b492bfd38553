"""The package as users install it. It needs the network, so it has its own make target."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

from conftest import EXAMPLE, ROOT


def test_a_wheel_and_a_git_url_work_outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.delenv("DVRP_CACHE")
    speaking = os.environ | {"DVRP_PROGRESS": ""}

    def call(*command):
        done = subprocess.run(command, cwd=tmp_path, env=speaking, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", ".", ROOT)
    (wheel,) = tmp_path.glob("dvrp-*.whl")
    assert not [name for name in zipfile.ZipFile(wheel).namelist() if "study" in name]
    call(sys.executable, "-m", "venv", "clean")
    pip, dvrp = tmp_path / "clean/bin/pip", tmp_path / "clean/bin/dvrp"
    call(pip, "install", "--no-compile", "-c", ROOT / "requirements.lock", wheel)
    assert not any(word in call(pip, "list").stdout for word in ("jupyter", "ipykernel", "dask"))

    first, second = (call(dvrp, "run", "vrp45", "--json") for _ in range(2))
    assert "compiling" in first.stderr
    assert "compiling" not in second.stderr
    assert json.loads(first.stdout)["offline_performance"] > 724
    call(dvrp, "compare", "vrp45", "--runs", "2", "--iterations", "20")
    assert "Route 1" in call(dvrp, "plan", "vrp45", "--seconds", "0.1").stdout
    cache = "from dvrp.report.artifact import Artifact; print(Artifact().store('any').folders[0])"
    assert call(tmp_path / "clean/bin/python", "-c", cache).stdout == f"{tmp_path}/.cache/runs\n"

    suite = call(tmp_path / "clean/bin/python", "-c", "import dvrp; print(dvrp.suite('cec2012'))")
    assert (suite.stdout, suite.stderr) == ("<Comparison of 6480 runs>\n", "")  # no progress bar

    call(pip, "install", "--no-compile", "-c", ROOT / "requirements.lock", "papermill", "ipykernel")
    shutil.copy(ROOT / "notebooks" / "08_your_algorithm.ipynb", tmp_path / "mine.ipynb")
    speaking = {name: value for name, value in speaking.items() if not name.startswith("DVRP_")}
    speaking["JUPYTER_PATH"] = str(tmp_path / "clean/share/jupyter")
    small = ["-p", "runs", "6", "-p", "iterations", "40", "-p", "instances", "vrp45"]
    call(tmp_path / "clean/bin/papermill", "mine.ipynb", "out.ipynb", *small)
    assert (tmp_path / "build/interactive/figures/own_summary.tex").exists()

    shutil.copy(ROOT / "notebooks" / "10_measured_traffic.ipynb", tmp_path / "city.ipynb")
    small = ["-y", "{sets: 2, customers: 8, frequencies: 2, runs: 1, budget: 100}"]
    call(tmp_path / "clean/bin/papermill", "city.ipynb", "out.ipynb", *small)
    assert (tmp_path / "build/interactive/figures/los_angeles.tex").exists()

    call(pip, "uninstall", "--yes", "VRPSolverEasy")
    assert "Route 1" in call(dvrp, "plan", EXAMPLE / "stops.csv", "--capacity", "40").stdout

    speaking["NUMBA_DISABLE_JIT"] = "1"  # the same kernels have been compiled above
    call(pip, "uninstall", "--yes", "dvrp")
    call(pip, "install", f"git+{ROOT.as_uri()}")
    assert "Offline performance" in call(dvrp, "run", "vrp45", "--iterations", "2").stdout
