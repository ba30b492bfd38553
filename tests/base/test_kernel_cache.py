"""A damaged or unwritable cache of compiled code costs a compilation, and nothing else."""

import errno
import fcntl
import os
import runpy
import shutil
import sys
import time

import numba
import pytest
from numba.core import caching, compiler

from dvrp._base import checked_cache
from dvrp._base.locks import try_lock
from dvrp._base.terminal import COMPILING, NOT_KEPT, say_once

SOURCE = "from dvrp._base.jit import entry\n@entry\ndef double(x):\n    return 2 * x\n"
DAMAGE = {
    "empty": lambda data: b"",
    "cut": lambda data: data[: len(data) // 2],
    "zeros": lambda data: bytes(len(data)),
    "a hole": lambda data: data[: len(data) // 2] + bytes(64) + data[len(data) // 2 + 64 :],
}


def kernel(folder):
    return runpy.run_path(folder / "small.py", run_name="__main__")["double"]


@pytest.fixture
def start(tmp_path, monkeypatch, capsys):
    """Loads a kernel as a new process would, and returns what the user is told."""
    monkeypatch.delenv("DVRP_PROGRESS")
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "small.py").write_text(SOURCE)

    def start():
        say_once.cache_clear()
        assert kernel(tmp_path)(21) == 42
        return [line.removeprefix("dvrp: ") for line in capsys.readouterr().err.splitlines()]

    return start


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_replaced(start, tmp_path, suffix, damage):
    assert [start(), start()] == [[COMPILING], []]
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [start(), start()] == [[COMPILING], []]


def test_a_full_disk(start, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "replace", full)
    assert start() == start() == [COMPILING, NOT_KEPT]


def test_no_folder_can_be_written(start, tmp_path, monkeypatch):
    start()
    shutil.rmtree(tmp_path / "__pycache__")
    (tmp_path / "__pycache__").touch()  # unlike permissions, this stops root too
    where = str(tmp_path / "__pycache__" / "numba")
    monkeypatch.setattr(caching.UserWideCacheLocator, "get_cache_path", lambda _: where)
    assert start() == [COMPILING, NOT_KEPT]
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "elsewhere"))
    assert [start(), start()] == [[COMPILING], []]


def is_locked(folder):
    with try_lock(next(folder.rglob("*.lock")), 0) as free:
        return not free


@pytest.fixture
def other(start, tmp_path):
    """Another process, which is compiling. Calling this lets it finish."""
    start()
    code = {path: path.read_bytes() for path in tmp_path.rglob("*.nb?")}
    for path in code:
        path.unlink()
    with next(tmp_path.rglob("*.lock")).open() as file:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)

        def finish(_):
            for path, data in code.items():
                path.write_bytes(data)
            file.close()

        yield finish


def test_what_another_process_is_compiling_is_waited_for(other, tmp_path, monkeypatch):
    monkeypatch.setattr(time, "sleep", other)
    double = kernel(tmp_path)
    assert double(21) == 42
    assert double.stats.cache_hits and not double.stats.cache_misses
    assert not is_locked(tmp_path)


def test_a_suspended_process_is_not_waited_for_forever(other, start, monkeypatch):
    monkeypatch.setattr(checked_cache, "_MAX_WAIT", 0.1)
    assert start() == [COMPILING]
    monkeypatch.setattr(checked_cache, "try_lock", None)  # compiled code is loaded without a turn
    assert start() == []


def test_ctrl_c_while_compiling_ends_the_turn(start, tmp_path, monkeypatch):
    def interrupt(*_, **__):
        assert is_locked(tmp_path)
        raise KeyboardInterrupt

    double = kernel(tmp_path)
    monkeypatch.setattr(compiler, "compile_extra", interrupt)
    with pytest.raises(KeyboardInterrupt):
        double(21)
    assert not is_locked(tmp_path)


def test_a_disk_without_locks(start, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, os.strerror(errno.ENOLCK))

    monkeypatch.setattr(fcntl, "flock", refuse)
    assert [start(), start()] == [[COMPILING], []]


def _without_a_class(monkeypatch):
    monkeypatch.delitem(sys.modules, "dvrp._base.checked_cache")
    monkeypatch.delattr(caching, "FunctionCache")


def _with_another_argument(monkeypatch):
    load = caching.IndexDataCacheFile.load
    monkeypatch.setattr(
        caching.IndexDataCacheFile, "load", lambda self, key, new=0: load(self, key)
    )


def _with_another_method(monkeypatch):
    monkeypatch.setattr(caching.IndexDataCacheFile, "new", lambda self: None, raising=False)


@pytest.mark.parametrize("change", [_without_a_class, _with_another_argument, _with_another_method])
def test_another_numba_gets_its_own_cache(start, tmp_path, monkeypatch, change):
    change(monkeypatch)
    assert start() == []  # ours would say that it compiles
    double = kernel(tmp_path)
    assert double(21) == 42
    assert double.stats.cache_hits and not double.stats.cache_misses


def test_another_numba_with_no_folder_to_write(start, tmp_path, monkeypatch):
    _without_a_class(monkeypatch)
    (tmp_path / "__pycache__").touch()
    where = str(tmp_path / "__pycache__" / "numba")
    monkeypatch.setattr(caching.UserWideCacheLocator, "get_cache_path", lambda _: where)
    assert start() == [NOT_KEPT]
