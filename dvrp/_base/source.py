"""Hashes of our own source, which keep compiled kernels and stored runs from going stale."""

import ast
import hashlib
import sysconfig
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def _read_source() -> dict[str, str]:
    """Read the files that can decide a result, by their path in the package."""
    files = {file.relative_to(_PACKAGE).as_posix(): file for file in _PACKAGE.rglob("[!.]*.py")}
    return {
        name: files[name].read_text("utf-8")
        for name in sorted(files)
        if not name.startswith(("report/", "cli/"))
    }


_AT_IMPORT = _read_source()


def _hash(texts: list[str]) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


def kernel_hash() -> str:
    """Hash the files that kernels use. One edited since the import may run in either version."""
    files = [*_AT_IMPORT.items(), *_read_source().items()]
    return _hash([text for name, text in files if "_base.jit" in text or "colony/" in name])


def statements(text: str) -> list[str]:
    """Reduce source to its statements, without comments, docstrings, imports and layout."""
    tree = ast.parse(text)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = node.body[1:] if ast.get_docstring(node) else node.body
    imports = ast.Import | ast.ImportFrom
    return [ast.unparse(one) for one in tree.body if not isinstance(one, imports)]


@cache
def _hash_at_import() -> str:
    return _hash(sorted(one for text in _AT_IMPORT.values() for one in statements(text)))


def code_hash() -> str | None:
    """Hash the code, in whichever files it is. None if it was edited since Python imported it."""
    return _hash_at_import() if _read_source() == _AT_IMPORT else None


def is_users(module: str, file: str) -> bool:
    """Tell a user's own code from ours and from installed libraries."""
    installed = file.startswith(("<frozen", sysconfig.get_path("stdlib"))) or "-packages" in file
    return not installed and module.partition(".")[0] != "dvrp"
