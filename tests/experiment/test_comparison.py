"""Results do not depend on how runs are grouped, and the cache never lies."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

import dvrp
from dvrp.experiment import batch, job
from dvrp.experiment.job import Job

SMALL = {"frequencies": [5, 10], "magnitudes": [0.1, 0.5], "runs": 3, "iterations": 30}


@pytest.fixture(scope="module")
def plain():
    return dvrp.compare("vrp45", **SMALL)


def test_a_row_can_be_rerun_by_itself(plain, vrp45):
    row = plain.runs.query("algorithm == 'MIACO'").iloc[-2]
    traffic = dvrp.Traffic.cyclic(vrp45, row.magnitude, row.draw)
    result = dvrp.run(vrp45, traffic, dvrp.MIACO(), row.frequency, row.iterations, row.seed)
    assert result.offline_performance == row.offline_performance
    assert result.best_before_change == row.best_before_change


def test_order_grouping_and_workers_do_not_matter(plain):
    options = SMALL | {"magnitudes": [0.5], "frequencies": [10, 5], "runs": 2}
    part = dvrp.compare(["vrp72", "vrp45"], [dvrp.MIACO(), dvrp.ACS()], workers=2, **options).runs
    assert len(part.merge(plain.runs)) == len(part) / 2 == 8


def test_only_damaged_entries_are_recomputed(plain, tmp_path, monkeypatch):
    dvrp.compare("vrp45", cache=tmp_path, **SMALL)
    files = sorted(tmp_path.glob("*/*"))
    assert len(files) == len(plain.runs)
    files[0].write_bytes(b"")
    files[1].write_bytes(files[1].read_bytes()[:-3])
    files[2].write_bytes(files[2].read_bytes()[:40] + b"\xff\xff" + files[2].read_bytes()[42:])
    files[3].write_bytes(files[4].read_bytes())
    computed, execute = [], Job.execute
    monkeypatch.setattr(Job, "execute", lambda self: computed.append(self) or execute(self))
    for _ in range(2):
        assert np.array_equal(
            dvrp.compare("vrp45", cache=tmp_path, **SMALL).best_costs, plain.best_costs
        )
        assert len(computed) == 4


def test_the_key_holds_all_that_matters(vrp45, traffic, monkeypatch):
    base = Job(vrp45, traffic, dvrp.MIACO(), 10, 30, 0, False)
    changes = [
        {},
        {"instance": replace(vrp45, capacity=3000)},
        {"traffic": traffic.with_noise(0.1)},
        {"traffic": dvrp.Traffic.shuffled(vrp45)},
        {"traffic": dvrp.Traffic.cyclic(vrp45, seed=1)},
        {"algorithm": dvrp.MIACO(beta=4)},
        {"algorithm": dvrp.MEACO()},
        {"frequency": 5},
        {"iterations": 31},
        {"seed": 1},
        {"diversity": True},
        {"scoring": "paper"},
    ]
    keys = {replace(base, **change).key for change in changes}
    monkeypatch.setattr(job, "source_hash", lambda *modules: "edited")
    assert len(keys | {replace(base).key}) == len(changes) + 1


def test_a_shipped_variant_of_miaco_keeps_its_own_key_without_a_memory(vrp45, traffic):
    body = {"__module__": "dvrp.rivals.eiaco", "__annotations__": {"share": float}, "share": 0.1}
    hybrid = dataclass(frozen=True)(type("Hybrid", (dvrp.MIACO,), body))
    keys = {
        Job(vrp45, traffic, hybrid(share, memory_size=0), 10, 30, 0, False).key
        for share in (0.1, 0.9)
    }
    assert len(keys) == 2


def test_a_worker_with_other_code_refuses(vrp45, traffic, monkeypatch):
    sent = Job(vrp45, traffic, dvrp.MIACO(), 10, 30, 0, False)
    monkeypatch.setattr(batch, "source_hash", lambda *modules: "edited")
    with pytest.raises(RuntimeError, match="other dvrp code"):
        batch.execute_batch({0: sent})
