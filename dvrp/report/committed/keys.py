"""What tells one committed run from another, and the code that it was made with."""

import dis
import inspect
import textwrap
from collections.abc import Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType

from dvrp._base.hashes import code_of, digest, is_edited, modules_in, source_hash
from dvrp.experiment.job import Job, changes_our_classes
from dvrp.problem.traffic.traffic import Traffic

_PLAIN = int | float | str | None
_ANY_ALGORITHM = "dvrp.experiment.job", "dvrp.planner.planner", *modules_in("dvrp.rivals")


class _UnknownCodeError(Exception):
    """A class depends on something besides its own text."""


def describe_algorithm(job: Job) -> str:
    kind = type(job.algorithm)
    return repr((kind.__module__, kind.__name__, getattr(job.algorithm, "__dict__", None)))


def describe_run(job: Job) -> str:
    """Say what was asked for, whatever code then runs."""
    case = job.instance.fingerprint, job.traffic.model.fingerprint, job.frequency
    options = job.iterations, job.seed, job.diversity, job.scoring
    return repr((describe_algorithm(job), case, options))


def _global_names(code: CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _global_names(inner)


@cache
def _text_of(code: CodeType) -> tuple[str, list[str]]:
    """Return a function's text without its comments, and the global names that it reads."""
    try:
        text = textwrap.dedent(inspect.getsource(code))
    except OSError:
        raise _UnknownCodeError from None
    return code_of(text).outline, sorted(set(_global_names(code)))


def _describe_method(method: FunctionType) -> object:
    text, names = _text_of(method.__code__)
    used = {name: method.__globals__[name] for name in names if name in method.__globals__}
    only_modules = all(isinstance(value, ModuleType) for value in used.values())
    if not only_modules or set(method.__code__.co_freevars) - {"__class__"}:
        raise _UnknownCodeError
    modules = [module.__name__ for module in used.values()]
    return text, modules, method.__defaults__, method.__kwdefaults__


def _own_code(kind: type) -> Iterator[object]:
    """Describe the classes that are not dvrp's, such as those in a notebook's cells."""
    for base in kind.__mro__[:-1]:
        yield base.__module__, base.__name__
        if base.__module__.startswith("dvrp."):
            continue
        for name, value in vars(base).items():
            if isinstance(value, FunctionType):
                yield name, _describe_method(value)
            elif not name.startswith("__"):
                if not isinstance(value, _PLAIN):
                    raise _UnknownCodeError
                yield name, value


def _modules(job: Job) -> tuple[str, ...]:
    return _ANY_ALGORITHM if job.has_users_code else job.modules


def key_of(job: Job) -> str | None:
    """Hash a run and any code of a user's in it. None if that would not say all about it."""
    settings = getattr(job.algorithm, "__dict__", {}).values()
    if (
        job.seconds is not None
        or type(job.traffic) is not Traffic
        or not all(isinstance(value, _PLAIN) for value in settings)
        or changes_our_classes(job.algorithm)
        or is_edited(*_modules(job))
    ):
        return None
    try:
        return digest(describe_run(job), *_own_code(type(job.algorithm)))[:16]
    except _UnknownCodeError:
        return None


def code_hash(job: Job) -> str:
    """Hash the part of dvrp that a run can reach."""
    return source_hash(*_modules(job))
