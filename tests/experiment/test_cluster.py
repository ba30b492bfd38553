"""What goes wrong on a cluster is told in one line. Each part is a process on the loopback."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig

import pytest
from conftest import ROOT, wait_for

import dvrp

PACKAGES = sysconfig.get_paths()["purelib"]
SMALL = "vrp45 --algorithms MIACO --frequencies 100 --magnitudes 0.1"


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes, file = folder, [], folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", file)
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def _start(self, *command, code=None):
        """-S leaves out the checkout, so the process has only the dvrp in the folder `code`."""
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        path = os.pathsep.join(map(str, filter(None, [code, PACKAGES])))
        process = subprocess.Popen(
            [sys.executable, "-S", "-m", "dask", *command, *local],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": path},
            stderr=subprocess.DEVNULL,
        )
        self.processes.append(process)
        return process

    def worker(self, code):
        options = ["--no-nanny", "--nthreads", "1", "--local-directory", self.folder]
        return self._start("worker", self.address, *options, code=code)

    def compare(self, runs):
        command = [sys.executable, "-m", "dvrp", "compare", *SMALL.split(), "--runs", str(runs)]
        command += ["--scheduler", self.address, "--output", self.folder / "out"]
        speaking = os.environ | {"DVRP_PROGRESS": ""}
        process = subprocess.Popen(command, env=speaking, stderr=subprocess.PIPE, text=True)
        self.processes.append(process)
        return process


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    for process in cluster.processes:
        process.kill()
        process.wait()


def complaint(process):
    lines = process.communicate(timeout=120)[1].splitlines()
    line, *more = (line for line in lines if "waiting for a worker" not in line)
    assert not more, "\n".join(lines)
    assert process.returncode == 1
    return line


def test_no_worker_and_then_one_without_dvrp(cluster):
    process = cluster.compare(2)
    assert "waiting for a worker" in process.stderr.readline()
    cluster.worker(None)
    assert re.search("No module named 'dvrp'.*install the same there", complaint(process))


def test_a_worker_with_other_code(cluster, tmp_path):
    shutil.copytree(ROOT / "dvrp", tmp_path / "theirs/dvrp")
    file = tmp_path / "theirs/dvrp/experiment/workers/tasks.py"
    for text in file.read_text() + "LATER = 1", "", None:  # edited, without a name, and missing
        file.unlink()
        if text is not None:
            file.write_text(text)
        worker = cluster.worker(tmp_path / "theirs")
        with pytest.raises(ValueError, match=r"^.*install the same there.*$"):
            dvrp.compare("vrp45", [dvrp.MIACO()], runs=1, iterations=2, scheduler=cluster.address)
        worker.kill()


def test_a_scheduler_needs_no_dvrp_and_its_death_loses_no_finished_run(cluster, tmp_path):
    cluster.worker(ROOT)
    process = cluster.compare(5000)
    wait_for(lambda: list(tmp_path.glob("out/.cache/*/*/[!.]*")) or process.poll() is not None)
    kept = set(tmp_path.glob("out/.cache/*/*/[!.]*"))
    cluster.scheduler.kill()
    assert f"no Dask scheduler answers at {cluster.address}" in complaint(process)
    assert kept and kept <= set(tmp_path.glob("out/.cache/*/*/[!.]*"))
