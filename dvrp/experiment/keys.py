"""The key under which a run is stored: a hash of all that decides its result.

For our own algorithms that is their name and settings. For a user's, it is also the source of the
class, and of every function and value that this refers to. `_describe` walks through those. Where
it meets something that it cannot see into, the run gets no key and is always computed.
"""

import builtins
import dis
import inspect
import linecache
import logging
import re
import sys
import textwrap
from collections.abc import Collection, Iterator, Sequence
from dataclasses import MISSING, fields, is_dataclass
from functools import cached_property, partial
from types import CodeType, FunctionType
from typing import Any, NamedTuple

import numpy as np

from dvrp._base.hashes import digest
from dvrp._base.messages import error_prefix, say_once
from dvrp._base.settings import Settings
from dvrp._base.source import is_ours, is_users, statements
from dvrp.colony.parameters import MEACO, MIACO, RIACO, ShortMemoryColony
from dvrp.simulation.loop import Run
from dvrp.simulation.protocol.algorithm import name_of

# These count by their names. All other code counts by its source, since it may have been edited.
_LIBRARIES = re.compile(
    "numpy|scipy|builtins|abc|bisect|collections|copy|dataclasses|functools|heapq|itertools"
    "|math|operator|random|statistics|typing|warnings"
)
# What these give is in no source: a file, say.
_READERS = re.compile(
    "load.*|.*read|fromfile|fromregex|genfromtxt|.*memmap|input|eval|exec|globals|__import__"
)
KEY_DIGITS = 16
_SINGLE = int, float, bool, str, bytes, range, type(None)


class _UnknownError(ValueError):
    """Something that an algorithm uses cannot be described."""


class _Use(NamedTuple):
    """A global that a function refers to."""

    name: str  # for the user, if the value is unknown
    value: object


def _nested(code: CodeType) -> Iterator[CodeType]:
    """Yield a function's code, and that of all functions and comprehensions within it."""
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _nested(inner)


def _library(module: str | None) -> str | None:
    """Name the trusted library that a module is part of, such as heapq for _heapq, if any."""
    if is_ours(module or ""):
        return "dvrp"
    top = (module or "").partition(".")[0].lstrip("_")
    file = getattr(sys.modules.get(top), "__file__", None)
    return top if _LIBRARIES.fullmatch(top) and not (file and is_users(top, file)) else None


def _named(library: str, name: str) -> str:
    """Describe a trusted library's function by its name, unless it reads from outside the code."""
    if _READERS.fullmatch(name):
        raise _UnknownError(f"what {name} reads")
    return name if library == "dvrp" else f"{library}.{name}"


def _referred(function: FunctionType, steps: list[dis.Instruction]) -> Iterator[tuple[str, Any]]:
    """Yield the name and value of each global that a function's instructions, its `steps`, load.

    For a module it follows the dots, so that `np.linalg.norm` counts and not all of numpy.
    """
    for place, step in enumerate(steps):
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            path = step.argval
            value = function.__globals__.get(path, getattr(builtins, path, None))
            for part in steps[place + 1 :]:
                if not inspect.ismodule(value) or part.opname not in ("LOAD_ATTR", "LOAD_METHOD"):
                    break
                library = _library(value.__name__)
                path, value = f"{path}.{part.argval}", getattr(value, part.argval, None)
                if library and not inspect.ismodule(value):
                    value = _named(library, part.argval)
            yield path, value


def _describe_function(function: FunctionType, seen: list[object]) -> object:
    """Describe a user's function by its source, and by all the values that it refers to.

    Bytecode would be simpler, but differs between versions of Python.
    """
    code = function.__code__
    text = "".join(linecache.getlines(code.co_filename))
    steps = [step for inner in _nested(code) for step in dis.get_instructions(inner)]
    is_as_loaded = code in _nested(compile(text, code.co_filename, "exec"))
    imports = any(step.opname == "IMPORT_NAME" for step in steps)
    if not is_as_loaded or imports or code.co_name == "<lambda>":
        raise _UnknownError(f"{code.co_name}, a lambda or a function that imports or was edited")
    used = dict(_referred(function, steps)) | {f".{k}": v for k, v in vars(function).items()}
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    uses = [_Use(*pair) for pair in sorted(used.items())]
    values = [uses, cells, function.__defaults__, function.__kwdefaults__]
    return statements(textwrap.dedent(inspect.getsource(code))), _describe(values, seen)


def _describe_code(code: Any, seen: list[object]) -> object:
    """Describe a class or a function. `seen` lists those met so far, against cycles."""
    library = _library(getattr(code, "__module__", None))
    # A wrapper takes on the module of what it wraps.
    if library and (not inspect.isfunction(code) or _library(code.__globals__.get("__name__"))):
        return _named(library, code.__name__)
    for place, earlier in enumerate(seen):
        if earlier is code:
            return "as before", place
    seen.append(code)
    if inspect.isfunction(code):
        return _describe_function(code, seen)
    if not inspect.isclass(code):
        raise _UnknownError(code.__name__)
    declared = [
        (one.name, None if one.default_factory is MISSING else one.default_factory, one.compare)
        for one in (fields(code) if is_dataclass(code) else ())
    ]
    return code.__name__, _describe([type(code), code.__bases__, declared, _members(code)], seen)


def _describe(value: Any, seen: list[object]) -> object:
    """Turn a value into plain data, or raise if some of it would be missed.

    A subclass of a plain type, such as of tuple, may hold more than its items, and so is refused.
    """
    kind = type(value)
    if kind in _SINGLE:
        return value
    if (kind is np.ndarray or isinstance(value, np.generic)) and not value.dtype.hasobject:
        return digest(np.asarray(value))
    if kind in (list, tuple, dict):
        items = value.items() if kind is dict else value
        return kind.__name__, [_describe(item, seen) for item in items]
    if kind is _Use:
        with error_prefix(value.name):
            return _describe(tuple(value), seen)
    if kind in (set, frozenset):
        return sorted(repr(_describe(item, seen)) for item in value)
    if kind is np.ufunc:
        return value.__name__
    if kind in (logging.Logger, logging.RootLogger, type(_Use.name)):  # the last is a tuple's field
        return kind.__name__
    if kind in (staticmethod, classmethod, property, cached_property, partial):
        parts = "__func__", "func", "fget", "fset", "args", "keywords"
        return _describe([getattr(value, name, None) for name in parts], seen)
    if inspect.ismethod(value):
        return _describe([value.__self__, value.__func__], seen)
    if inspect.isclass(value) or inspect.isroutine(value):
        return _describe_code(value, seen)
    is_opaque = _library(kind.__module__) or isinstance(value, Collection | int | float)
    if isinstance(value, Settings) or (hasattr(value, "__dict__") and not is_opaque):
        return _describe([kind, vars(value)], seen)
    raise _UnknownError(getattr(value, "__name__", kind.__name__))


def _members(kind: type) -> dict[str, object]:
    """Pick what was written in a class's body, and not added by Python or by `dataclass`."""
    return {
        name: member
        for name, member in vars(kind).items()
        if not name.startswith(("__", "_abc_"))
        or (
            inspect.isfunction(written := inspect.unwrap(member))
            and not written.__code__.co_filename.startswith("<string")
        )
    }


def _plainest_form(algorithm: Any) -> object:
    """Turn MEACO or MIACO with no memory into RIACO with no immigrants, whose runs they share."""
    if type(algorithm) in (MEACO, MIACO) and algorithm.memory_size == 0:
        shared = {one.name: getattr(algorithm, one.name) for one in fields(ShortMemoryColony)}
        return RIACO(**shared, replacement_rate=0)
    return algorithm


def hash_of(algorithm: object, *, quiet: bool = False) -> str | None:
    """Hash an algorithm's settings and any code of the user's, if all of that can be known."""
    try:
        return digest(_describe(_plainest_form(algorithm), []))
    except Exception as why:  # in doubt, its runs are computed
        if not quiet:
            say_once(
                f"the runs of {name_of(algorithm)} are not stored; we cannot hash: {why!s:.99}"
            )
        return None


def keys_of(runs: Sequence[Run]) -> list[str | None]:
    """Find each run's key. A timed run has none, nor has one whose algorithm is not fully known."""
    distinct = {id(run.algorithm): run.algorithm for run in runs}
    algorithms = {identity: hash_of(algorithm) for identity, algorithm in distinct.items()}

    def key(run: Run) -> str | None:
        if run.seconds is not None or algorithms[id(run.algorithm)] is None:
            return None
        case = run.instance.fingerprint, run.traffic.model.fingerprint, run.frequency
        options = run.iterations, run.seed, run.diversity, run.scoring
        return digest(algorithms[id(run.algorithm)], case, options)[:KEY_DIGITS]

    return list(map(key, runs))
