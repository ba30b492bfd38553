"""Killed, interrupted, shared or on a cluster: the results are those of a plain run."""

import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import psutil
import pytest
from conftest import wait_for
from distributed import LocalCluster

import dvrp
from dvrp.experiment.record import Record

OPTIONS = {"frequencies": [100], "magnitudes": [0.5], "runs": 16, "iterations": 800}
SCRIPT = f"""
import sys, numpy, dvrp
comparison = dvrp.compare("vrp45", cache=sys.argv[1], workers=2, **{OPTIONS})
numpy.save(sys.argv[2], comparison.best_costs)
"""


@pytest.fixture(scope="module")
def plain():
    return dvrp.compare("vrp45", **OPTIONS).best_costs


def entries(cache):
    return {file: file.stat().st_ino for file in cache.glob("*/*/[!.]*")}


def start(cache, output):
    return subprocess.Popen(
        [sys.executable, "-c", SCRIPT, cache, output], stderr=subprocess.DEVNULL
    )


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_killed_experiment_resumes_and_two_share_a_cache(plain, tmp_path):
    cache = tmp_path / "cache"
    process = start(cache, tmp_path / "never.npy")
    wait_for(lambda: entries(cache))
    workers = psutil.Process(process.pid).children()
    process.kill()
    assert process.wait() != 0
    wait_for(lambda: all(map(gone, workers)))
    kept = entries(cache)
    assert 0 < len(kept) < len(plain)

    outputs = [tmp_path / "first.npy", tmp_path / "second.npy"]
    assert [process.wait() for process in [start(cache, output) for output in outputs]] == [0, 0]
    assert all(np.array_equal(np.load(output), plain) for output in outputs)
    assert kept.items() <= entries(cache).items()


def test_a_cluster_that_loses_a_worker(plain, tmp_path):
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, ThreadPoolExecutor() as pool:
        options = OPTIONS | {"cache": tmp_path, "scheduler": cluster.scheduler_address}
        running = pool.submit(dvrp.compare, "vrp45", **options)
        wait_for(lambda: entries(tmp_path) or running.done())
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert len(entries(tmp_path)) < len(plain)
        assert np.array_equal(running.result().best_costs, plain)
        assert rivals(scheduler=cluster.scheduler_address) == rivals(workers=1)


def rivals(**pool):
    algorithms = [dvrp.MMAS(), dvrp.PACO(), dvrp.MultiMMAS()]
    options = OPTIONS | pool | {"frequencies": [10], "runs": 2, "iterations": 60}
    varying = partial(dvrp.Traffic.swapped, order="shuffled", varying=True)
    return [
        dvrp.compare("vrp45", algorithms, traffic=kind, **options).best_costs.tobytes()
        for kind in (dvrp.Traffic.replaced, dvrp.Traffic.congested, varying)
    ]


def test_rivals_and_kinds_of_change_on_two_workers():
    assert rivals(workers=2) == rivals(workers=1)


class Killed:
    def start(self, environment):
        os.kill(os.getpid(), signal.SIGKILL)

    step = start


def test_a_killed_local_worker_is_told_in_one_line():
    with pytest.raises(ValueError, match=r"^a worker process was killed.*$"):
        dvrp.compare("vrp45", [Killed()], runs=1, iterations=1, workers=2)


def test_runs_that_another_process_finishes_meanwhile_are_reused(tmp_path, monkeypatch):
    options = OPTIONS | {"iterations": 5, "runs": 6}
    theirs = dvrp.compare("vrp45", cache=tmp_path / "theirs", **options)
    computed, compute = [], Record.of

    def compute_and_share(run):
        computed.append(run)
        shutil.copytree(tmp_path / "theirs", tmp_path / "ours", dirs_exist_ok=True)
        return compute(run)

    monkeypatch.setattr(Record, "of", compute_and_share)
    ours = dvrp.compare("vrp45", cache=tmp_path / "ours", **options)
    assert len(computed) == 2 + 4  # the first batch, and a sample of each algorithm's runs
    assert np.array_equal(ours.best_costs, theirs.best_costs)
