"""Stored runs are reused while they are right, and never once the code has changed."""

import linecache
import shutil
from dataclasses import dataclass, replace

import numpy as np
import pytest

import dvrp
from dvrp import report
from dvrp.colony import immigrants
from dvrp.experiment.keys import keys_of
from dvrp.experiment.record import Record
from dvrp.experiment.store import cache as cache_module
from dvrp.report import artifact as artifact_module
from dvrp.report.artifact import Artifact
from dvrp.rivals import mmas
from dvrp.simulation.loop import Run

pytestmark = pytest.mark.filterwarnings("ignore:The budgets are unequal")
DESIGN = dict(frequencies=[3, 5], magnitudes=[0.5], runs=3, draws=1, iterations=40)
TWICE = 2  # runs that check whether a user's algorithm repeats, before any of its own are made
CELL = """
class Own:
    ants = 2

    def start(self, environment):
        self.trails = np.ones(environment.costs.shape)

    def step(self, environment):
        environment.construct(self.trails, self.ants, beta=5)
        environment.log(t=environment.iteration)
"""


def defined(cell, **variables):
    """An object of the class that a notebook's cell defines."""
    name = f"cell {hash(cell)}"
    linecache.cache[name] = 0, None, cell.splitlines(keepends=True), name
    variables |= {"__name__": "__main__", "np": np}
    exec(compile(cell, name, "exec"), variables)
    return variables["Own"]()


def compare(store, algorithms=None, **changes):
    algorithms = algorithms or [dvrp.ACS(), dvrp.MIACO(), defined(CELL)]
    return dvrp.compare("vrp45", algorithms, cache=store, **DESIGN | changes)


@pytest.fixture
def made(tmp_path, monkeypatch):
    """What make computed, in a project that is then used by hand, with an empty run cache."""
    monkeypatch.setattr(artifact_module, "_project_folder", lambda: tmp_path)
    monkeypatch.delenv("DVRP_CACHE")
    monkeypatch.setenv("DVRP_OUTPUT", str(tmp_path))
    compare(Artifact().store("bare"), seed=1)
    comparison = compare(Artifact().store("whole", curves=True))
    shutil.rmtree(tmp_path / ".cache")
    monkeypatch.delenv("DVRP_OUTPUT")
    monkeypatch.delenv("DVRP_PROGRESS")
    return comparison


@pytest.fixture
def computed(made, monkeypatch):
    """The classes of the whole runs that are made from here on."""
    names = []
    compute = Record.of

    def counted(run):
        names.append(type(run.algorithm).__name__)
        return compute(run)

    monkeypatch.setattr(Record, "of", counted)
    return names


def is_a_sample(names):
    """Whether it has one run of each algorithm, and at most one more for the other f."""
    return set(names) == {"ACS", "MIACO", "Own"} and len(names) <= 4


def test_by_hand_only_a_sample_is_computed_and_a_note_says_so(made, computed, capsys):
    artifact_module.say_once.cache_clear()
    taken = compare(Artifact().store("whole", curves=True))
    assert is_a_sample(computed)
    assert artifact_module.REUSING in capsys.readouterr().err
    assert taken.runs.equals(made.runs) and taken.design == made.design
    assert np.array_equal(taken.best_costs, made.best_costs)
    assert np.array_equal(taken.logs["t"], made.logs["t"], equal_nan=True)


def test_only_what_is_added_is_computed(made, computed):
    more = compare(Artifact().store("another"), runs=4)
    assert is_a_sample(computed[: -6 - TWICE])
    assert more.runs.equals(compare(None, runs=4).runs)


@pytest.mark.parametrize("order", [("paper", "evaluated"), ("evaluated", "paper")])
@pytest.mark.parametrize("noise", [0, 0.1])
def test_one_run_serves_both_ways_to_score(computed, tmp_path, order, noise):
    algorithms = [dvrp.ACS(reinforce="ever"), dvrp.MIACO(), dvrp.MMAS()]
    algorithms += [dvrp.ModularMIACO(), dvrp.RIACO(), defined(CELL)]
    design = dict(traffic=lambda *case: dvrp.Traffic.cyclic(*case).with_noise(noise), runs=2)
    first = compare(tmp_path / "cache", algorithms, scoring=order[0], **design)
    computed.clear()
    taken = compare(tmp_path / "cache", algorithms, scoring=order[1], **design)
    assert len(computed) <= len(algorithms) + 1  # the sample
    whole = compare(None, algorithms, scoring=order[1], **design)
    assert taken.runs.equals(whole.runs) and np.array_equal(taken.best_costs, whole.best_costs)
    assert not taken.runs.equals(first.runs)


def test_what_one_way_to_score_refuses_is_not_stored_by_the_other(tmp_path):
    unscored = "environment.evaluate([range(1, 45)], repair=True, score=False)"
    algorithm = defined(
        CELL.replace("environment.construct(self.trails, self.ants, beta=5)", unscored)
    )
    compare(tmp_path, [algorithm], scoring="evaluated")
    with pytest.raises(ValueError, match="no plan has counted"):
        compare(tmp_path, [algorithm], scoring="paper")


def test_the_switch_recomputes(made, computed):
    compare(Artifact(recompute=True).store("whole"))
    assert len(computed) == 18 + TWICE


def test_make_never_reads_the_committed_runs(made, computed, monkeypatch, tmp_path):
    monkeypatch.setenv("DVRP_OUTPUT", str(tmp_path / "staging"))
    compare(Artifact().store("whole", curves=True))
    assert len(computed) == 18 + TWICE


def test_nor_those_that_were_computed_by_hand(made, computed, monkeypatch, tmp_path):
    compare(Artifact(recompute=True).store("whole"))
    monkeypatch.setenv("DVRP_OUTPUT", str(tmp_path / "staging"))
    compare(Artifact().store("whole"))
    assert len(computed) == 2 * (18 + TWICE)


def test_runs_without_curves_serve_tables_at_once(made, computed):
    bare = compare(Artifact().store("bare"), seed=1)
    assert len(report.table1(bare).frame) == 6 and is_a_sample(computed)
    assert len(bare.merge(bare).runs) == 18 and is_a_sample(computed)


def only(comparison, label):
    return replace(comparison, runs=comparison.runs.query("algorithm == @label"))


@pytest.mark.parametrize(
    "change",
    [
        lambda same: same,
        lambda whole: only(whole, "Own"),
        lambda whole: only(whole, "Own").merge(only(whole, "ACS")),
        lambda whole: whole.merge(compare(None, [dvrp.RIACO()], seed=1)),
        lambda whole: replace(whole, runs=whole.runs.assign(note="mine")),
        lambda whole: replace(whole, runs=whole.runs.replace({"algorithm": {"Own": "renamed"}})),
    ],
)
def test_saving_computes_the_curves_that_are_not_committed(made, tmp_path, change):
    change(compare(Artifact().store("bare"), seed=1)).save(tmp_path / "taken")
    change(compare(None, seed=1)).save(tmp_path / "computed")
    taken, whole = (dvrp.Comparison.load(tmp_path / name) for name in ("taken", "computed"))
    assert taken.runs.equals(whole.runs) and np.array_equal(taken.best_costs, whole.best_costs)
    assert np.array_equal(taken.logs["t"], whole.logs["t"], equal_nan=True)


def test_so_do_the_figures(made, tmp_path):
    bare = compare(Artifact().store("bare"), seed=1)
    assert np.isfinite(report.dynamics(bare, 3, log="t").axes[0].lines[0].get_ydata()).all()
    report.save(bare, tmp_path / "all")
    assert (tmp_path / "all" / "dynamics_f3.png").exists()


def test_curves_of_an_algorithm_that_has_changed_since_are_refused(made, tmp_path):
    algorithm = defined(CELL)
    bare = compare(Artifact().store("bare"), [algorithm], seed=1)
    algorithm.ants = 3
    with pytest.raises(ValueError, match="has changed since"):
        bare.save(tmp_path / "unused")


@pytest.mark.parametrize(
    ("old", "new", "is_reused"),
    [
        ("beta=5)", "beta=5)  # a remark", True),
        ("class Own:", '\n\nclass Own:\n    """Moved down."""', True),
        ("beta=5", "beta=5 if environment.iteration < 10**9 else 4", False),  # no sample would tell
        ("ants = 2", "ants = 3", False),
        ("class Own:", "class Own(dict):", False),
    ],
)
def test_any_edit_to_a_notebooks_class_has_its_runs_made_anew(made, computed, old, new, is_reused):
    compare(Artifact().store("whole"), [defined(CELL.replace(old, new))])
    assert computed == ["Own"] * (2 if is_reused else 6 + TWICE)


@pytest.mark.parametrize(
    "name", ["BETA", "beta()", "OPTIONS['beta']", "marked.beta", "sqrt(max(SQUARES))"]
)
def test_so_has_a_change_to_what_it_refers_to(tmp_path, name):
    cell = CELL.replace("beta=5", f"beta={name}") + "\ndef beta():\n    return BETA\n"
    cell += "def marked():\n    pass\nmarked.beta = BETA\n"

    def files(beta):
        compare(
            tmp_path,
            [defined(cell, BETA=beta, OPTIONS={"beta": beta}, SQUARES={beta**2}, sqrt=np.sqrt)],
        )
        return len(list(tmp_path.glob("*/*/*")))

    assert [files(5), files(5), files(5 + 1e-12)] == [6, 6, 12]


def test_an_algorithm_that_reads_a_file_is_not_stored(tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("DVRP_PROGRESS")
    artifact_module.say_once.cache_clear()
    (tmp_path / "beta.txt").write_text("5")
    cell = CELL.replace("beta=5", "beta=int(FILE.read_text())")
    compare(tmp_path / "cache", [defined(cell, FILE=tmp_path / "beta.txt")])
    assert not (tmp_path / "cache").exists()
    note = capsys.readouterr().err
    assert "the runs of Own are not stored" in note and "(Own.step: it uses read_text)" in note


def test_a_patch_that_acts_late_is_not_lost_on_the_way_to_the_workers(monkeypatch):
    usual = dvrp.MMAS.depositor

    def depositor(self, environment, winner):
        return self.best if environment.iteration >= 900 else usual(self, environment, winner)

    def scores(workers):
        return compare(None, [dvrp.MMAS()], iterations=1000, workers=workers).runs

    before = scores(1)
    monkeypatch.setattr(dvrp.MMAS, "depositor", depositor)
    assert scores(2).equals(scores(1)) and not scores(1).equals(before)


def test_a_cache_is_a_folder_that_may_be_at_home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    compare("~/runs")
    with pytest.raises(ValueError, match="is a file, but a cache is a folder"):
        compare(next(tmp_path.glob("runs/*/*/*")))


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("name", ["RANDOM_INVERSION", "split"])
def test_a_patch_that_compiled_code_cannot_follow_is_refused(tmp_path, monkeypatch, name, workers):
    before = compare(tmp_path).runs
    with monkeypatch.context() as patch:
        patch.setattr(immigrants, name, 0.9)
        for cache in tmp_path, None:
            with pytest.raises(ValueError, match=f"dvrp.colony.immigrants.{name} was replaced"):
                compare(cache, workers=workers)
    assert compare(tmp_path).runs.equals(before)


def stays_right(cache, algorithms, patch, workers):
    """Compare before, under and after a patch. Each must give what a run without a store gives."""

    def results(**options):
        return compare(cache, algorithms, workers=workers, **options).runs

    before = results()
    with pytest.MonkeyPatch.context() as patched:
        patched.setattr(*patch)
        expected = compare(None, algorithms, workers=1).runs
        assert not expected.equals(before)
        assert results().equals(expected)
    assert results().equals(before)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_changed_constant_gets_no_stale_run(tmp_path, workers):
    stays_right(tmp_path, [dvrp.ACS(), dvrp.MMAS()], (mmas, "UNBOUNDED", 1e-9), workers)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_changed_method_gets_no_stale_run(made, workers):
    construct = dvrp.Environment.construct
    patch = dvrp.Environment, "construct", lambda e, trails, *_, **__: construct(e, trails, 1)
    stays_right(
        Artifact().store("whole"), [dvrp.MIACO(), dvrp.PACO(), defined(CELL)], patch, workers
    )


def test_other_code_that_repeats_the_committed_runs_reuses_them(made, computed, monkeypatch):
    monkeypatch.setattr(cache_module, "code_hash", lambda: "edited")
    compare(Artifact().store("whole"))
    assert is_a_sample(computed)


def test_one_run_that_does_not_repeat_discredits_all(made, computed, monkeypatch, capsys):
    compute = Record.of

    def edited(run):
        record = compute(run)
        if isinstance(run.algorithm, dvrp.ACS):
            record.measures["offline_performance"] += 1
        return record

    monkeypatch.setattr(Record, "of", edited)
    changed = compare(Artifact().store("whole")).runs
    assert (changed.offline_performance != made.runs.offline_performance).sum() == 6
    assert len(computed) > 18 and "does not repeat" in capsys.readouterr().err


def test_damaged_committed_runs_are_computed(made, computed, tmp_path):
    (tmp_path / "data/runs/whole.runs.gz").write_bytes(b"cut")
    assert compare(Artifact().store("whole")).runs.equals(made.runs)
    assert len(computed) == 18 + TWICE


def test_only_damaged_files_are_computed_again(made, computed, tmp_path):
    compare(tmp_path / "cache")
    files = sorted(tmp_path.glob("cache/*/*/*"))
    assert len(files) == len(made.runs)
    files[0].write_bytes(b"")
    files[1].write_bytes(files[1].read_bytes()[:-3])
    files[2].write_bytes(files[2].read_bytes()[:40] + b"\xff\xff" + files[2].read_bytes()[42:])
    files[3].write_bytes(files[4].read_bytes())
    whole = {file: file.stat().st_ino for file in files[4:]}
    computed.clear()
    assert np.array_equal(compare(tmp_path / "cache").best_costs, made.best_costs)
    assert 4 <= len(computed) <= 4 + 4 + TWICE
    assert whole == {file: file.stat().st_ino for file in whole}


def test_the_key_holds_all_that_matters(vrp45, traffic):
    base = Run(vrp45, traffic, dvrp.MIACO(), 10, 30, 0, False, "evaluated", None)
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
    keys = set(keys_of([replace(base, **change) for change in changes]))
    assert len(keys - {None}) == len(changes)
    assert keys_of([replace(base, seconds=1.0)]) == [None]


def test_the_key_holds_no_modules_name(vrp45, traffic, monkeypatch):
    runs = [Run(vrp45, traffic, dvrp.MMAS(), 10, 30, 0, False, "evaluated", None)]
    before = keys_of(runs)
    monkeypatch.setattr(dvrp.MMAS, "__module__", "dvrp.rivals.paco")
    assert keys_of(runs) == before != [None]


def test_a_shipped_variant_of_miaco_keeps_its_own_key_without_a_memory(vrp45, traffic):
    body = {"__module__": "dvrp.rivals.eiaco", "__annotations__": {"share": float}, "share": 0.1}
    hybrid = dataclass(frozen=True)(type("Hybrid", (dvrp.MIACO,), body))
    variants = [hybrid(share, memory_size=0) for share in (0.1, 0.9)]
    runs = [Run(vrp45, traffic, one, 10, 30, 0, False, "evaluated", None) for one in variants]
    assert len(set(keys_of(runs))) == 2


def test_a_name_is_no_path():
    with pytest.raises(ValueError, match="letters, digits"):
        Artifact().store("../results")
