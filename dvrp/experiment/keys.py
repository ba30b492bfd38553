"""The key of a run: a hash of its settings, and of any code of the user's in it."""

import dis
import inspect
import linecache
import sys
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import fields
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from dvrp._base.hashes import digest
from dvrp._base.messages import say_once
from dvrp._base.settings import Settings
from dvrp._base.source import is_users, statements
from dvrp.colony.parameters import MEACO, MIACO, RIACO, ShortMemoryColony
from dvrp.simulation.loop import Run
from dvrp.simulation.protocol.algorithm import name_of

_SINGLE = int | float | str | bytes | np.generic | np.ndarray | None


class _UnknownError(Exception):
    """Something that an algorithm uses cannot be described."""


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _nested(inner)


def _describe_function(function: FunctionType, seen: list[object]) -> object:
    """Give its source and all that it refers to. Bytecode would differ between Pythons."""
    code = function.__code__
    text = "".join(linecache.getlines(code.co_filename))
    steps = [step for inner in _nested(code) for step in dis.get_instructions(inner)]
    is_as_loaded = code in _nested(compile(text, code.co_filename, "exec"))
    imports = any(step.opname == "IMPORT_NAME" for step in steps)
    if not is_as_loaded or imports or code.co_name == "<lambda>":
        raise _UnknownError(f"{code.co_name}, a lambda or a function that imports or was edited")
    names = sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"})
    used = {name: function.__globals__[name] for name in names if name in function.__globals__}
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    used |= {f".{name}": value for name, value in vars(function).items()}
    source = statements(textwrap.dedent(inspect.getsource(code)))
    return source, _describe([used, cells, function.__defaults__, function.__kwdefaults__], seen)


def _is_users(thing: Any) -> bool:
    module = thing if inspect.ismodule(thing) else sys.modules.get(thing.__module__)
    name = getattr(module, "__name__", "")
    if name == "__main__":  # even under a runner such as cProfile, whose file that module has
        return True
    return name not in sys.builtin_module_names and is_users(name, getattr(module, "__file__", ""))


def _describe(value: Any, seen: list[object]) -> object:
    """Turn a value into plain data. Our code and libraries count by their names."""
    if isinstance(value, _SINGLE | list | tuple | dict) and _is_users(type(value)):
        raise _UnknownError(type(value).__name__)  # such as an Enum, which is data and code
    if isinstance(value, _SINGLE):
        return digest(np.asarray(value)) if hasattr(value, "dtype") else value
    if isinstance(value, list | tuple | dict):
        items = value.items() if isinstance(value, dict) else value
        return type(value).__name__, [_describe(item, seen) for item in items]
    if type(value) in (set, frozenset):
        return sorted(repr(_describe(item, seen)) for item in value)
    if isinstance(value, np.ufunc):
        return value.__name__
    if isinstance(value, staticmethod | classmethod | property):
        return _describe(value.fget if isinstance(value, property) else value.__func__, seen)
    is_code = inspect.ismodule(value) or inspect.isclass(value) or inspect.isroutine(value)
    if inspect.ismethod(value):
        return _describe([value.__self__, value.__func__], seen)
    if is_code and (not _is_users(value) or any(value is one for one in seen)):
        return value.__name__
    seen.append(value)
    if inspect.isfunction(value):
        return _describe_function(value, seen)
    if inspect.isclass(value):
        return value.__name__, _describe([value.__bases__, _members(value)], seen)
    if not is_code and (isinstance(value, Settings) or _is_users(type(value))):
        return _describe([type(value), vars(value)], seen)
    raise _UnknownError(getattr(value, "__name__", type(value).__name__))


def _members(kind: type) -> dict[str, object]:
    """Pick what was written in a class's body, and not added by Python or by `dataclass`."""
    return {
        name: member
        for name, member in vars(kind).items()
        if not name.startswith(("__", "_abc_"))
        or (
            inspect.isfunction(member)
            and not inspect.unwrap(member).__code__.co_filename.startswith("<string")
        )
    }


def _plainest_form(algorithm: Any) -> object:
    """Turn MEACO or MIACO with no memory into RIACO with no immigrants, whose runs they share."""
    if type(algorithm) in (MEACO, MIACO) and algorithm.memory_size == 0:
        shared = {one.name: getattr(algorithm, one.name) for one in fields(ShortMemoryColony)}
        return RIACO(**shared, replacement_rate=0)
    return algorithm


def keys_of(runs: Sequence[Run]) -> list[str | None]:
    """Find each run's key. A timed run has none, nor has one whose algorithm is not fully known."""
    algorithms = {}
    for identity, algorithm in {id(run.algorithm): run.algorithm for run in runs}.items():
        try:
            algorithms[identity] = digest(_describe(_plainest_form(algorithm), []))
        except (_UnknownError, OSError, SyntaxError, TypeError, ValueError, RecursionError) as why:
            say_once(f"the runs of {name_of(algorithm)} are not stored; we cannot hash: {why}")

    def key(run: Run) -> str | None:
        if run.seconds is not None or id(run.algorithm) not in algorithms:
            return None
        case = run.instance.fingerprint, run.traffic.model.fingerprint, run.frequency
        options = run.iterations, run.seed, run.diversity, run.scoring
        return digest(algorithms[id(run.algorithm)], case, options)[:16]

    return list(map(key, runs))
