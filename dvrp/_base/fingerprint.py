"""A hash of any Python object, together with all of the user's code that it can reach.

It walks through an object as pickle would, so it needs no list of the types that it knows. It
differs in what it makes of code. A library's counts by its name and version. A user's function
counts by its source, and by the value of each global that it names. So an edit anywhere in reach
changes the hash, and a comment does not. Nor does the version of Python, unless the source is gone.
"""

import ast
import builtins
import dis
import inspect
import linecache
import re
import sys
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from functools import cache, cached_property
from importlib.metadata import distribution, packages_distributions
from types import CodeType, FunctionType, ModuleType
from typing import Any
from weakref import WeakKeyDictionary

import cloudpickle
import numba
import numpy as np
from numba.core.typing.templates import builtin_registry

from dvrp._base.hashes import digest
from dvrp._base.messages import error_prefix
from dvrp._base.source import NUMERICAL_LIBRARIES, is_ours, is_users, statements

_PICKLE_PROTOCOL = 4
_ATOMS = int, float, bool, str, bytes, type(None)
# What these parts of a library give is in no source: a file's content, say.
_OUTSIDE = re.compile(
    r"(os|io|sys\.modules|subprocess|socket|sqlite3|shelve|dbm|ctypes|glob|fileinput"
    r"|configparser|importlib|runpy|zipfile|tarfile|urllib|http|requests|h5py|posix|nt)(\..*)?"
    r"|.*\.(open.*|load(?!s$).*|read.*|.*read|from(file|regex)|genfromtxt|.*memmap"
    r"|argv|input|eval|exec|globals|__import__)"
)
_DOTS = "LOAD_ATTR", "LOAD_METHOD"  # the instructions that follow a dot
# Attributes of any variable that lead to what we do not hash. So does `open`, if it is called.
_HIDING = {"read_text", "read_bytes", "parse_args", "__subclasses__", "__doc__"}
NUMPYS_GENERATOR = np.random.random.__self__  # type: ignore[attr-defined]  # seeded for each run
# The hash of the source from which each of the user's numba functions was last compiled.
_compiled_from = WeakKeyDictionary[Any, str]()


@cache
def _installed_version(package: str) -> str | None:
    """Return the version of a package from an index. One from a folder or git may be a user's."""
    for name in packages_distributions().get(package, []):
        if not distribution(name).read_text("direct_url.json"):
            return distribution(name).version
    return None


def _library_version(module: str) -> str | None:
    """Return what tells a library's versions apart, or None if the module is a user's code."""
    package = module.partition(".")[0]
    file = getattr(sys.modules.get(package), "__file__", None) or "<frozen>"
    is_pythons = package in sys.stdlib_module_names and not is_users(package, file)
    if is_pythons or is_ours(package) or package in NUMERICAL_LIBRARIES:
        return ""
    return _installed_version(package) if "-packages" in file else None


def _nested(code: CodeType) -> Iterator[CodeType]:
    """Yield a function's code, and that of all functions and comprehensions within it."""
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _nested(inner)


@cache
def _source(code: CodeType) -> list[str] | None:
    """Return a function's statement, if its file or cell still has what was loaded."""
    linecache.checkcache(code.co_filename)
    tree = ast.parse("".join(linecache.getlines(code.co_filename)))
    found = [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef | ast.Lambda)
        and [*getattr(node, "decorator_list", []), node][0].lineno == code.co_firstlineno
    ]
    if len(found) != 1:  # of two lambdas on one line, we could not tell which it is
        return None
    # Python compiles a file whole, and Jupyter a cell statement by statement. The code differs.
    for unit in tree, *(ast.Module([statement], []) for statement in tree.body):
        if code in _nested(compile(unit, code.co_filename, "exec")):
            return statements(ast.unparse(found[0]))
    return None


def _is_written(member: object) -> bool:
    """Tell a method such as `__call__` that a user wrote from what Python adds to a class."""
    code = getattr(inspect.unwrap(member), "__code__", None)  # type: ignore[arg-type]
    return bool(code and not re.search("__create_fn__|__annotate__", code.co_qualname))


def _overloads(function: FunctionType) -> Iterator[object]:
    """Yield what numba was told to compile in a function's place."""
    for original, kind in builtin_registry.globals:
        if original is function:
            yield from (vars(template)["_overload_func"] for template in kind.templates)


class _Walk:
    """One pass through an object. With `is_vouched`, it passes over what it cannot see into.

    Without `by_source`, functions count by their bytecode, which is all that a worker has.
    """

    def __init__(self, is_vouched: bool, by_source: bool = True) -> None:
        self._is_vouched = is_vouched
        self._by_source = by_source
        self.compiled: list[Any] = []  # the numba functions met, each after those that it calls
        # Each object's number, so that a cycle ends. The object is kept, so its id is not reused.
        self._seen: dict[int, tuple[int, object]] = {}

    def describe(self, value: Any) -> object:
        """Turn a value into nested lists of numbers and texts."""
        if type(value) in _ATOMS:
            return value
        if type(value) is not tuple:  # whether equal tuples are one object is up to Python
            if id(value) in self._seen:
                return "again", self._seen[id(value)][0]
            self._seen[id(value)] = len(self._seen), value
        try:
            return self._named(value) or list(map(self.describe, self._parts(value)))
        except Exception as why:  # pickling fails in many ways
            if self._is_vouched:
                return "vouched for"
            raise ValueError(why) from None

    def _refuse(self, name: str) -> None:
        if not self._is_vouched:
            raise ValueError(f"it uses {name}")

    def _in_library(self, module: str, name: str) -> str:
        """Describe a library's member by its name. Ours may move from one file to another."""
        if _OUTSIDE.fullmatch(f"{module.lstrip('_')}.{name}"):
            self._refuse(name)
        return name if is_ours(module) else f"{module}.{name} {_library_version(module)}"

    def _named(self, value: Any) -> str | None:
        """Describe a library's module, class or function by name. Return None for all else."""
        if value is NUMPYS_GENERATOR:  # scipy's distributions hold it
            return "np.random"
        if isinstance(value, ModuleType):
            is_library = _library_version(value.__name__) is not None
            return self._in_library(value.__name__, "") if is_library else None
        owner = type(getattr(value, "__self__", None))  # `random.random` is an object's method
        module = getattr(value, "__module__", None) or owner.__module__
        name = getattr(value, "__name__", "") if callable(value) else ""
        # A wrapper takes on the name of what it wraps, so make sure that it is the real one.
        is_there = getattr(sys.modules.get(module), name, None) is value
        is_our_class = isinstance(value, type) and is_ours(module)
        if is_our_class or (is_there and _library_version(module) is not None):
            return self._in_library(module, name)
        return None

    def _parts(self, value: Any) -> list[object]:
        """Take a value apart into all that it consists of."""
        kind = type(value)
        if kind in (list, tuple):
            return [kind, *value]
        if kind is dict:
            return [kind, *value.items()]
        if isinstance(value, set | frozenset):  # whose order differs from process to process
            options = self._is_vouched, self._by_source
            items = sorted(value, key=lambda item: repr(_Walk(*options).describe(item)))
            return [kind, *items, getattr(value, "__dict__", None)]
        if kind is np.ndarray and not value.dtype.hasobject:
            return [digest(value)]
        if kind is FunctionType:
            return self._of_function(value)
        if kind is CodeType:
            shape = value.co_argcount, value.co_kwonlyargcount, value.co_exceptiontable
            return [value.co_code, value.co_consts, value.co_names, value.co_varnames, shape]
        if isinstance(value, type):
            return self._of_class(value)
        if kind is ModuleType:
            return [item for item in vars(value).items() if not item[0].startswith("__")]
        if kind is cached_property:
            return [value.func]
        if isinstance(value, numba.types.Type):  # a jitclass's has its fields, and an address
            return [str(getattr(value, "struct", value))]
        if kind.__module__.startswith("numba.") and callable(value):  # its pickle has a random id
            dispatcher = getattr(value, "_dispatcher", value)  # a ufunc has one inside
            wrapped = repr(self.describe(dispatcher.py_func))
            self.compiled.append(value)
            return [kind, wrapped, getattr(value, "targetoptions", None)]
        reduce = cloudpickle.Pickler.dispatch_table.get(kind)
        reduced = reduce(value) if reduce else value.__reduce_ex__(_PICKLE_PROTOCOL)
        if not isinstance(reduced, str):  # any items of a list or a dict come last, as iterators
            reduced = [*reduced[:3], *(list(items or ()) for items in reduced[3:5])]
        # A pickle may be only a name, as of a cached function, and a user's may leave things out.
        is_whole = not isinstance(reduced, str) and _library_version(kind.__module__) is not None
        return [kind, reduced, None if is_whole else getattr(value, "__dict__", None)]

    def _of_class(self, kind: type) -> list[object]:
        """List what a user wrote in a class. What Python adds differs between its versions."""
        members = list(vars(kind).items())
        generated = [
            (one.name, one.default, one.default_factory, one.compare, *one.metadata.items())
            for one in (fields(kind) if is_dataclass(kind) else ())
        ]
        if not self._by_source:  # pickling sorts the members, drops slots and copies the fields
            members = sorted(one for one in members if not inspect.ismemberdescriptor(one[1]))
            generated = []
        written = {
            name: member
            for name, member in members
            if not name.startswith(("__", "_abc_"))
            or (_is_written(member) and not self._named(member))
        }
        return [kind.__name__, type(kind), kind.__bases__, written, generated]

    def _of_function(self, function: FunctionType) -> list[object]:
        """List a function's code, and every value that it refers to."""
        code = function.__code__
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        held = [cells, function.__defaults__, function.__kwdefaults__, vars(function)]
        module = function.__globals__.get("__name__") or ""
        if _library_version(module) is not None:  # such as the wrapper that a decorator makes
            return [self._in_library(module, code.co_qualname), held]
        with error_prefix(function.__qualname__):
            named = dict(self._globals_of(function))
        used = {}
        for name, value in sorted(named.items()):
            with error_prefix(name):
                used[name] = self.describe(value)
        source = _source(code) if self._by_source else None
        return [source or code, repr(used), held, *_overloads(function)]

    def _globals_of(self, function: FunctionType) -> Iterator[tuple[str, object]]:
        """Yield the name and the value of each global that a function loads, or imports itself.

        For a module it follows the dots, so that `helper.rate` counts and not all of `helper`.
        """
        namespace = function.__globals__
        steps = [
            step
            for code in _nested(function.__code__)
            for step in dis.get_instructions(code)
            if step.opname != "EXTENDED_ARG"
        ]
        imports = any(step.opname == "IMPORT_NAME" for step in steps)
        for place, step in enumerate(steps):
            name = step.argval
            is_call = step.opname == "LOAD_METHOD" or "NULL|self" in step.argrepr
            if step.opcode in dis.hasname:
                # What it imports itself is in a variable, so any name may be a library's member.
                may_read = imports and _OUTSIDE.fullmatch(f".{name}")
                if may_read or name in _HIDING or (is_call and name == "open"):
                    self._refuse(name)
            if step.opname == "LOAD_CONST" and isinstance(name, str):  # as in a query of pandas
                yield from ((word, namespace.get(word)) for word in re.findall(r"@(\w+)", name))
            elif step.opname == "IMPORT_NAME":
                level, members = (one.argval for one in steps[place - 2 : place])
                yield f"import {name}", __import__(name, namespace, None, members, level)
            elif step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                value = namespace.get(name, getattr(builtins, name, None))
                for after in steps[place + 1 :]:
                    if not inspect.ismodule(value) or after.opname not in _DOTS:
                        break
                    module, value = value.__name__, getattr(value, after.argval, None)
                    name += f".{after.argval}"
                    if _library_version(module) is not None and not inspect.ismodule(value):
                        value = self._in_library(module, after.argval)
                yield name, value


def _keep_compiled(function: Any) -> None:
    """Compile a numba function again, unless its machine code is known to fit what we hash.

    numba overlooks an edit to a global or to a function that it calls, also in its disk cache.
    """
    now = digest(_Walk(is_vouched=True).describe(function))
    if _compiled_from.get(function) != now:
        function.recompile()
        _compiled_from[function] = now


def fingerprint(value: object, *, is_vouched: bool = False, by_source: bool = True) -> str:
    """Hash a value and the code in its reach. Raise if some of that is hidden from us.

    That is so if it reads a file, or holds what cannot be pickled. With `is_vouched`, the user
    answers for those parts. They are passed over, and all else still counts.
    """
    walk = _Walk(is_vouched, by_source)
    described = walk.describe(value)
    for function in walk.compiled:
        if (
            numba.extending.is_jitted(function)
            and _library_version(function.__module__ or "") is None
        ):
            _keep_compiled(function)
    return digest(described)
