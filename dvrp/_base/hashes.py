"""Hashes of data and of our own source, which key every cache."""

import ast
import hashlib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from dvrp._base.loaded import AT_START, ROOT

# Progress notes, locks and the keeping of machine code: no edit to these can change a result.
WITHOUT_EFFECT = {"dvrp._base.terminal", "dvrp._base.locks", "dvrp._base.kernel_cache"}


class Code(NamedTuple):
    """What a file's text means to Python."""

    outline: str
    imports: list[str]  # dotted names, any of which may be a module


def digest(*parts: object) -> str:
    """Hash arrays, bytes and values with a stable repr."""
    sha = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            sha.update(repr((part.shape, part.dtype.str)).encode())
            sha.update(np.ascontiguousarray(part).data)
        else:
            sha.update(repr(part).encode() + b"\0")
    return sha.hexdigest()


def _is_remark(node: Any) -> bool:
    """Tell a docstring, or any other string that stands alone."""
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _outline(node: Any) -> str:
    """Write out a syntax tree, the same on every Python. `ast.dump` differs between versions."""
    if isinstance(node, list):
        return ",".join(filter(None, (_outline(item) for item in node if not _is_remark(item))))
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.JoinedStr):  # some versions put empty texts into an f-string
        pieces = [piece for piece in node.values if getattr(piece, "value", None) != ""]
        return f"JoinedStr({_outline(pieces)})"
    if isinstance(node, ast.AST):
        # Empty fields are left out, since new versions add them.
        parts = ((name, getattr(node, name, None)) for name in sorted(node._fields))
        filled = (f"{name}={text}" for name, part in parts if part and (text := _outline(part)))
        return f"{type(node).__name__}({';'.join(filled)})"
    return ascii(node)


@cache
def code_of(text: str) -> Code:
    """Reduce a file to its code, without comments, docstrings and layout."""
    try:
        tree = ast.parse(text)
    except SyntaxError:  # it is being edited, and was perhaps imported before
        return Code(text, [])
    imports = []
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            imports += [str(node.module), *(f"{node.module}.{name.name}" for name in node.names)]
    return Code(_outline(tree), imports)


def modules_in(package: str) -> list[str]:
    folder = ROOT.joinpath(*package.split("."))
    return [f"{package}.{file.stem}" for file in sorted(folder.glob("[!._]*.py"))]


def sources(*modules: str) -> dict[Path, Code]:
    """Find those of the modules that are ours, and all of ours that they import in turn."""
    found = {}
    waiting = list(modules)
    seen = set(WITHOUT_EFFECT)
    while waiting:
        module = waiting.pop()
        if module in seen or not module.startswith("dvrp."):
            continue
        seen.add(module)
        stem = ROOT.joinpath(*module.split("."))
        file = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
        if file.is_file():
            found[file] = code_of(file.read_text("utf-8"))
            waiting += found[file].imports
    return found


@cache
def _versions(*modules: str) -> list[tuple[str, str]]:
    """Return the code of each file that the modules reach: at the start, and when first asked."""
    files = sorted(sources(*modules).items(), key=lambda pair: pair[0].parts)
    return [(code_of(AT_START.get(file, "")).outline, now.outline) for file, now in files]


@cache
def source_hash(*modules: str) -> str:
    """Hash all the code that the modules can reach. Comments and docstrings do not count.

    A file that was edited since Python started may run in either version, so both count.
    """
    return digest(*_versions(*modules))


def is_edited(*modules: str) -> bool:
    """Tell whether that code changed since Python started. Nobody can then say which is running."""
    return any(at_start != now for at_start, now in _versions(*modules))


def look_for_edits() -> None:
    _versions.cache_clear()
    source_hash.cache_clear()
