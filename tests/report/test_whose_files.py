"""Saving touches only the files that an earlier save wrote, and one save at a time."""

import threading

import pytest

import dvrp
from dvrp import report
from dvrp.experiment import comparison_file


@pytest.fixture(scope="module")
def comparisons():
    design = dict(magnitudes=0.5, runs=2, iterations=4)
    return [dvrp.compare("vrp45", dvrp.PACO(), frequencies=f, **design) for f in (2, 3)]


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.glob("[!.]*")}


@pytest.mark.parametrize("first_save", [dvrp.Comparison.save, report.save])
def test_a_users_files_are_neither_overwritten_nor_removed(comparisons, tmp_path, first_save):
    first, second = comparisons
    first_save(first, tmp_path)
    for name in "table1.tex", "dynamics_f50.png", "runs-0123456789abcdef.npz":
        (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(ValueError, match=r"table1\.tex would be overwritten"):
        report.save(second, tmp_path)
    assert contents(tmp_path) == before
    (tmp_path / "table1.tex").unlink()
    report.save(second, tmp_path)
    pictures = {file.name for file in tmp_path.glob("dynamics*.png")}
    assert (tmp_path / "runs-0123456789abcdef.npz").exists()
    assert pictures == {"dynamics_f3.png", "dynamics_f50.png"}


def test_no_old_table_stays_beside_new_runs(comparisons, tmp_path):
    first, second = comparisons
    report.save(first, tmp_path)
    (tmp_path / "table2.md").write_text("edited")
    second.save(tmp_path)
    left = sorted(name.split("-")[0] for name in contents(tmp_path))
    assert left == ["comparison.json", "effort", "runs", "table2.md"]


def test_another_programs_record_is_kept(comparisons, tmp_path):
    (tmp_path / "comparison.json").write_text("{}")
    with pytest.raises(ValueError, match="would overwrite it"):
        comparisons[0].save(tmp_path)
    assert contents(tmp_path) == {"comparison.json": b"{}"}


def test_a_second_save_waits_for_the_first(comparisons, tmp_path, monkeypatch):
    first, second = comparisons
    other = threading.Thread(target=second.save, args=[tmp_path])
    write = comparison_file.write_atomically

    def let_the_other_in(path, content):
        if path.name == comparison_file.RECORD and other.ident is None:
            other.start()
            other.join(0.5)  # without a lock it ends, and removes the first's runs
        write(path, content)

    monkeypatch.setattr(comparison_file, "write_atomically", let_the_other_in)
    first.save(tmp_path)
    other.join()
    assert dvrp.Comparison.load(tmp_path).runs.equals(second.runs)
