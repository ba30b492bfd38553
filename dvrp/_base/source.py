"""Our own source code: its hashes, and how to tell it from a user's.

Two things are kept on disk that depend on the code: compiled kernels, and finished runs. Each is
filed under a hash from here, so that an edit cannot leave a stale one in use.
"""

import ast
import sysconfig
from functools import cache
from pathlib import Path

from dvrp import extension
from dvrp._base.hashes import checksum

# The cache is filed under their versions, so the hash of a user's code can leave those out.
NUMERICAL_LIBRARIES = "numpy", "numba", "scipy"

_PACKAGES = [Path(__file__).parents[1], extension.FOLDER]
_KERNEL_FOLDERS = {"_base", "problem", "colony", "local_search", "simulation", "rivals", "search"}
_PRESENTATION_FOLDERS = {"report", "cli"}  # nothing in them can change a run
_HASH_DIGITS = 16
_DOCUMENTED = ast.Module, ast.ClassDef, ast.FunctionDef  # what may have a docstring


def _read_source() -> list[tuple[str, str]]:
    """Read each file that can decide a result. Return its top folder and its text."""
    files = []
    for package in _PACKAGES:
        for file in sorted(package.rglob("[!.]*.py")):
            folder = file.relative_to(package).parts[0]
            if folder not in _PRESENTATION_FOLDERS:
                files.append((folder, file.read_text("utf-8")))
    return files


_AT_IMPORT = _read_source()


def _hash(texts: list[str]) -> str:
    return checksum("\0".join(texts))[:_HASH_DIGITS]


def kernel_hash() -> str:
    """Hash the folders that hold kernels, both as they were at `import dvrp` and as they are now.

    Modules are imported on first use, so a file that was edited meanwhile may run in either form.
    """
    return _hash(
        [text for folder, text in _AT_IMPORT + _read_source() if folder in _KERNEL_FOLDERS]
    )


def statements(text: str) -> list[str]:
    """Reduce source to its statements, without comments, docstrings, imports and layout."""
    tree = ast.parse(text)
    for node in ast.walk(tree):
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node):
            del node.body[0]
    return [
        ast.unparse(one) for one in tree.body if not isinstance(one, ast.Import | ast.ImportFrom)
    ]


@cache
def _hash_at_import() -> str:
    # Sorted, so that moving a function to another file changes nothing.
    return _hash(sorted(one for _, text in _AT_IMPORT for one in statements(text)))


def code_hash() -> str | None:
    """Hash all code that can decide a result, or return None if it was edited since the import."""
    return _hash_at_import() if _read_source() == _AT_IMPORT else None


def is_ours(module: str) -> bool:
    """Tell whether a module of this name is part of `dvrp` or of its planner."""
    return module.partition(".")[0] in ("dvrp", extension.PACKAGE)


def is_users(module: str, file: str) -> bool:
    """Tell whether a module is a user's own: neither ours, nor Python's, nor an installed one."""
    is_installed = file.startswith(("<frozen", sysconfig.get_path("stdlib"))) or "-packages" in file
    return not is_installed and not is_ours(module)
