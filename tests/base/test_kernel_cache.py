"""Compiled code is kept on disk, and the user is told if it cannot be."""

import runpy
import shutil

import numba
import pytest
from numba.core import caching

from dvrp._base import jit
from dvrp._base.messages import say_once

SOURCE = "from dvrp._base.jit import entry\n@entry\ndef double(x):\n    return 2 * x\n"


@pytest.fixture
def start(tmp_path, monkeypatch, capsys):
    """Loads a kernel as a new process would, and returns the first words that the user is told."""
    monkeypatch.delenv("DVRP_PROGRESS")
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "small.py").write_text(SOURCE)

    def start():
        say_once.cache_clear()
        double = runpy.run_path(tmp_path / "small.py", run_name="dvrp.colony")["double"]
        assert double(21) == 42
        return [" ".join(line.split()[1:4]) for line in capsys.readouterr().err.splitlines()]

    return start


def test_only_the_first_start_compiles(start):
    assert [start(), start()] == [["compiling the search"], []]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_damaged_code_is_made_anew_and_its_folder_named(start, tmp_path, suffix, monkeypatch):
    start()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[:20])
    said = []
    with monkeypatch.context() as patch:
        patch.setattr(jit, "say_once", said.append)
        start()
    assert said[0].endswith(f"delete {file.parent}") and start() == []


def test_no_folder_can_be_written(start, tmp_path, monkeypatch):
    start()
    shutil.rmtree(tmp_path / "__pycache__")
    (tmp_path / "__pycache__").touch()  # unlike permissions, this stops root too
    where = str(tmp_path / "__pycache__" / "numba")
    monkeypatch.setattr(caching.UserWideCacheLocator, "get_cache_path", lambda _: where)
    assert start() == ["compiled code cannot"]
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "elsewhere"))
    assert [start(), start()] == [["compiling the search"], []]


def test_a_patched_constant_is_not_compiled_in(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "small.py").write_text("TWO = 2\n" + SOURCE.replace("2 * x", "TWO * x"))
    double = runpy.run_path(tmp_path / "small.py", run_name="dvrp.colony")["double"]
    monkeypatch.setitem(double.py_func.__globals__, "TWO", 3)
    with pytest.raises(ValueError, match="TWO was replaced"):
        double(21)
    assert not list(tmp_path.rglob("*.nbc"))
