"""By hand a notebook takes the committed runs, under make it never does, and an edit is noticed."""

import linecache
import shutil

import numpy as np
import pytest

import dvrp
from dvrp import report
from dvrp.experiment.job import Job
from dvrp.report import artifact as artifact_module
from dvrp.report.artifact import Artifact
from dvrp.report.committed import taking

pytestmark = pytest.mark.filterwarnings("ignore:The budgets are unequal")
DESIGN = dict(frequencies=[3, 5], magnitudes=[0.5], runs=3, draws=1, iterations=40)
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
    execute = Job.execute

    def counted(job):
        if job.iterations == DESIGN["iterations"]:
            names.append(type(job.algorithm).__name__)
        return execute(job)

    monkeypatch.setattr(Job, "execute", counted)
    return names


def test_by_hand_nothing_is_computed_and_a_note_says_so(made, computed, capsys):
    taken = compare(Artifact().store("whole", curves=True))
    assert computed == []
    assert capsys.readouterr().err.strip() == taking.TAKEN
    assert taken.runs.equals(made.runs) and taken.design == made.design
    assert np.array_equal(taken.best_costs, made.best_costs)
    assert np.array_equal(taken.logs["t"], made.logs["t"], equal_nan=True)


def test_only_what_is_added_is_computed_after_an_estimate(made, computed, capsys):
    more = compare(Artifact().store("another"), runs=4)
    assert len(computed) == 6
    notes = capsys.readouterr().err
    assert notes.index("Computing 6 of these 24 runs takes") < notes.index("%")  # before the bar
    assert more.runs.equals(compare(None, runs=4).runs)


def test_the_switch_recomputes(made, computed, capsys):
    compare(Artifact(recompute=True).store("whole"))
    assert len(computed) == 18 and taking.TAKEN not in capsys.readouterr().err


def test_make_never_reads_them(made, computed, monkeypatch, tmp_path):
    monkeypatch.setenv("DVRP_OUTPUT", str(tmp_path / "staging"))
    monkeypatch.setattr(dvrp.Comparison, "load", None)
    compare(Artifact().store("whole", curves=True))
    assert len(computed) == 18


def test_runs_without_curves_serve_tables_but_no_plot(made, computed):
    bare = compare(Artifact().store("bare"), seed=1)
    assert len(report.table1(bare).frame) == 6 and computed == []
    assert len(bare.merge(bare).runs) == 18
    for use in lambda: report.dynamics(bare, 3), lambda: bare.save("unused"):
        with pytest.raises(ValueError, match="without their curves"):
            use()
    report.dynamics(compare(Artifact().store("bare", curves=True), seed=1), 3)
    assert len(computed) == 18


@pytest.mark.parametrize(
    ("old", "new", "is_taken"),
    [
        ("beta=5)", "beta=5)  # a remark", True),
        ("beta=5", "beta=5 if environment.iteration < 10**9 else 4", False),  # no sample would tell
        ("ants = 2", "ants = 3", False),
        ("class Own:", "class Own(dict):", False),
    ],
)
def test_any_edit_to_a_notebooks_class_has_its_runs_made_anew(made, computed, old, new, is_taken):
    compare(Artifact().store("whole"), [dvrp.MIACO(), defined(CELL.replace(old, new))])
    assert computed == ([] if is_taken else ["Own"] * 6)


def test_so_has_a_change_to_what_it_refers_to(made, computed):
    patched = defined(CELL)
    patched.step.__globals__["np"] = type("Other", (), {"ones": staticmethod(np.ones)})
    compare(Artifact().store("whole"), [patched])
    assert computed == ["Own"] * 6


def test_a_patched_environment_takes_no_committed_or_cached_run(made, monkeypatch):
    def mean(cache):
        return compare(cache, [dvrp.PACO(), defined(CELL)], workers=2).runs.offline_performance

    before = mean(Artifact().store("whole"))
    construct = dvrp.Environment.construct
    with monkeypatch.context() as patch:
        patch.setattr(dvrp.Environment, "construct", lambda e, t, *a, **k: construct(e, t, 1))
        assert (mean(Artifact().store("whole")) != before).all()
        assert (mean(Artifact().cache) != before).all()
    assert mean(Artifact().cache).equals(before)


def test_other_code_with_the_same_bits_is_checked_and_named(made, computed, monkeypatch, capsys):
    monkeypatch.setattr(taking, "code_hash", lambda job: "edited")
    compare(Artifact().store("whole"))
    assert sorted(computed) == ["ACS", "ACS", "MIACO", "MIACO", "Own", "Own"]
    assert taking.CHECKED.format("ACS, MIACO and Own") in capsys.readouterr().err


def test_other_code_with_other_bits_takes_nothing(made, monkeypatch, capsys):
    execute = Job.execute

    def edited(job):
        outcome = execute(job)
        if isinstance(job.algorithm, dvrp.ACS) and job.frequency == 5:
            outcome.best_costs[-1] += 1
        return outcome

    monkeypatch.setattr(Job, "execute", edited)
    monkeypatch.setattr(taking, "code_hash", lambda job: "edited")
    changed = compare(Artifact().store("whole")).runs
    assert (changed.offline_performance != made.runs.offline_performance).sum() == 3
    notes = capsys.readouterr().err
    assert taking.CHANGED.format("ACS, MIACO and Own") in notes and taking.TAKEN not in notes


def test_damaged_runs_are_named_and_computed(made, computed, tmp_path, capsys):
    next(tmp_path.glob("data/runs/whole/*.npz")).write_bytes(b"cut")
    assert compare(Artifact().store("whole")).runs.equals(made.runs)
    assert "data/runs/whole" in capsys.readouterr().err and len(computed) == 18


def test_a_name_is_no_path():
    with pytest.raises(ValueError, match="letters, digits"):
        Artifact().store("../results")
