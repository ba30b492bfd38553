"""Which notebooks belong to the artifact, and with which parameters: notebooks/contents.toml.

The folder cannot say, since Jupyter leaves copies there and saves whatever a reader has tried.
"""

import ast
import tomllib
from pathlib import Path
from typing import Any

import jupytext

FILE = "notebooks/contents.toml"


def _read(root: Path) -> dict[str, dict[str, dict[str, Any]]]:
    return tomllib.loads((root / FILE).read_text(encoding="utf-8"))


def sources(root: Path, target: str | None = None) -> list[Path]:
    """List the notebooks of make paper or of make study, or by default all."""
    parts = (names for part, names in _read(root).items() if target in (part, None))
    return [root / "notebooks" / f"{name}.py" for names in parts for name in names]


def unlisted(root: Path) -> list[Path]:
    return sorted(set(root.glob("notebooks/[0-9]*.py")) - set(sources(root)))


def defaults(source: Path) -> dict[str, Any]:
    """Read a notebook's cell of parameters."""
    cells = jupytext.read(source).cells
    text = "\n".join(c.source for c in cells if "parameters" in c.metadata.get("tags", []))
    try:
        lines: list[Any] = ast.parse(text).body
        return {line.targets[0].id: ast.literal_eval(line.value) for line in lines}
    except (SyntaxError, ValueError, AttributeError):
        raise ValueError(
            f"{source.name}: make can only read parameters that are plain values, as in runs = 30"
        ) from None


def tried_parameters(source: Path) -> list[str]:
    """Word each parameter that a notebook has otherwise than its committed results."""
    parts = _read(source.parents[1]).values()
    committed = next(part[source.stem] for part in parts if source.stem in part)
    now = defaults(source)
    return [
        f"{source.name} has {name} = {now.get(name)!r}, where {FILE} has {committed.get(name)!r}"
        for name in committed | now
        if now.get(name) != committed.get(name)
    ]
