"""No output overwrites an input, and a folder holds one comparison."""

import shutil
from pathlib import Path

import pytest

SMALL = "--capacity 40 --iterations 4"
COMPARE = f"{SMALL} --algorithms ACS MIACO --runs 1 --magnitudes 0.5"


@pytest.mark.parametrize(
    ("victim", "line"),
    [
        ("a.csv", f"plan a.csv {SMALL} --csv missing/../a.csv"),
        ("a.csv", f"plan a.csv {SMALL} --memory missing/../a.csv"),
        ("a.csv", f"run a.csv {SMALL} --csv link"),
        ("out/state0.sol", f"run out/state0.sol {SMALL} --sol out"),
        ("a-state1.sol", f"run a-state1.sol {SMALL} --frequency 2 --sol a.sol"),
        ("out/runs.csv", f"compare out/runs.csv {COMPARE} --output out"),
        ("out/table1.csv", f"compare stops.csv out/table1.csv {COMPARE} --output missing/../out"),
        ("out/schedule.csv", f"export out/schedule.csv {SMALL} --output out"),
    ],
)
def test_an_input_stays(call, victim, line):
    Path("out").mkdir()
    Path("link").symlink_to(victim)
    shutil.copy("stops.csv", victim)
    status, _, notes = call(line)
    assert status == 1 and f"{victim} would be overwritten" in notes
    assert Path(victim).read_bytes() == Path("stops.csv").read_bytes()


def test_an_export_is_an_input_too(call):
    assert call("export vrp45 --iterations 4 --output out")[0] == 0
    assert "would be overwritten" in call("export out/instance.vrp --output out")[2]
    assert "would be overwritten" in call("run vrp45 --traffic out --csv out/schedule.csv")[2]


def test_a_second_comparison_leaves_nothing_of_the_first(call):
    def files_after(frequency, folder):
        assert (
            call(f"compare stops.csv {COMPARE} --frequencies {frequency} --output {folder}")[0] == 0
        )
        return {file.name for file in Path(folder).iterdir()}

    files_after(2, "out")
    Path("out/notes.txt").write_text("mine")
    assert files_after(3, "out") == files_after(3, "fresh") | {"notes.txt"}


def test_a_comparison_leaves_a_users_own_table_alone(call):
    Path("table1.tex").write_text("mine")
    assert "table1.tex would be overwritten" in call("compare vrp45 --output .")[2]
    assert Path("table1.tex").read_text() == "mine"
