"""numba's disk cache, made so that a damaged or unwritable file costs only a compilation,
and that processes which start together need only one. It rests on numba's private classes.
"""

import inspect
import pickle
import zlib
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from numba.core import caching
from numba.core.serialize import dumps

from dvrp._base.locks import try_lock
from dvrp._base.terminal import COMPILING, NOT_KEPT, say_once

_MAX_WAIT = 60  # seconds for another process's compilation; it may have been suspended


class _CheckedFiles:
    """An index and its machine code, with a checksum: numba would run whatever it finds."""

    def __init__(self, files: Any) -> None:
        self._files = files

    def flush(self) -> None:
        self._files.flush()

    def save(self, key: object, data: object) -> None:
        packed = dumps(data)
        self._files.save(key, (zlib.crc32(packed), packed))

    def load(self, key: object) -> object:
        try:
            if (found := self._files.load(key)) and found[0] == zlib.crc32(found[1]):
                return pickle.loads(found[1])
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
        say_once(COMPILING)
        return None


class _OnDisk(caching.FunctionCache):
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        _require_same_methods(type(self._cache_file), _CheckedFiles)
        self._cache_file: Any = _CheckedFiles(self._cache_file)
        self._lock_file = Path(self.cache_path, f"{self._impl.filename_base}.lock")
        self.turn = ExitStack()

    def load_overload(self, *arguments: Any, **options: Any) -> Any:
        if found := super().load_overload(*arguments, **options):
            return found
        self.turn.enter_context(try_lock(self._lock_file, _MAX_WAIT))
        return super().load_overload(*arguments, **options)

    def save_overload(self, *arguments: Any, **options: Any) -> None:
        try:
            super().save_overload(*arguments, **options)
        except Exception:  # a full disk, or a damaged index that cannot be replaced
            say_once(NOT_KEPT)


class _Nowhere(caching.NullCache):
    def load_overload(self, *arguments: Any, **options: Any) -> None:
        say_once(COMPILING)
        say_once(NOT_KEPT)


def _require_same_methods(theirs: type, ours: type) -> None:
    """Fail now, and not in the middle of a compilation."""

    def methods(kind: type) -> dict[str, list[str]]:
        functions = inspect.getmembers(kind, inspect.isfunction)
        public = ((name, function) for name, function in functions if not name.startswith("_"))
        return {name: inspect.getfullargspec(function).args for name, function in public}

    if methods(theirs) != methods(ours):
        raise TypeError(f"{ours.__name__} cannot stand in for numba's {theirs.__name__}")


def attach(dispatcher: Any) -> Any:
    """Do what `cache=True` does, with our cache in place of numba's."""
    if not isinstance(dispatcher._cache, caching.NullCache):
        raise TypeError("numba keeps its cache elsewhere")
    try:
        cache = dispatcher._cache = _OnDisk(dispatcher.py_func)
    except RuntimeError:  # no folder is writable
        dispatcher._cache = _Nowhere()
        return dispatcher
    load_or_compile = dispatcher.compile

    def in_turn(*arguments: Any, **options: Any) -> Any:
        with cache.turn:  # ends even if compiling fails or is interrupted
            return load_or_compile(*arguments, **options)

    dispatcher.compile = in_turn
    return dispatcher
