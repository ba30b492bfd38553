"""numba's disk cache, made so that a damaged or unwritable file costs only a compilation,
and that processes which start together need only one.
"""

import pickle
import zlib
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from numba.core import caching, serialize

from dvrp._base.locks import lock
from dvrp._base.terminal import say_once

COMPILING = "compiling the search for this machine; that takes up to half a minute"
NOT_KEPT = (
    "the compiled code cannot be saved, so every start compiles it anew: "
    "set NUMBA_CACHE_DIR to a writable folder"
)
_PATIENCE = 60  # seconds to wait for another process's compilation; it may have been suspended


class _CheckedFiles:
    """An index and its machine code, with a checksum: numba would run whatever it finds."""

    def __init__(self, files: Any) -> None:
        self._files, self.flush = files, files.flush

    def save(self, key: object, data: object) -> None:
        packed = serialize.dumps(data)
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
        self._cache_file: Any = _CheckedFiles(self._cache_file)
        self.turn = ExitStack()

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if found := super().load_overload(sig, target_context):
            return found
        with suppress(OSError):
            path = Path(self.cache_path, f"{self._impl.filename_base}.lock")
            lock(self.turn.enter_context(path.open("a")).fileno(), _PATIENCE)
        return super().load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:  # a full disk, or a damaged index that cannot be replaced
            say_once(NOT_KEPT)


class _Nowhere(caching.NullCache):
    def load_overload(self, sig: Any, target_context: Any) -> None:
        say_once(COMPILING)
        say_once(NOT_KEPT)


def keep_on_disk(dispatcher: Any) -> Any:
    """What `cache=True` does, with our cache in place of numba's."""
    try:
        dispatcher._cache = _OnDisk(dispatcher.py_func)
    except RuntimeError:  # no folder is writable
        dispatcher._cache = _Nowhere()
        return dispatcher
    load_or_compile = dispatcher.compile

    def in_turn(signature: Any) -> Any:
        with dispatcher._cache.turn:  # ends even if compiling fails or is interrupted
            return load_or_compile(signature)

    dispatcher.compile = in_turn
    return dispatcher
