"""figures/README.md: every figure and table, with its caption and its notebook."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import jupytext

from dvrp._base.atomic import write_atomically
from study.make import contents

PAPERS = ["table1", "table2", "fig1", "fig2", "fig3", "fig4"]
_FORMATS = {
    "figure": {"png": "PNG", "pdf": "PDF"},
    "animation": {"gif": "GIF"},
    "table": {"md": "read it", "csv": "CSV", "tex": "LaTeX"},
}
_OPENING = """# Figures and tables

The notebooks write everything here, and `make paper` and `make study` write this page.
"""


def alt_text(caption: str) -> str:
    """Turn a caption into plain text that stands in for its picture."""
    return " ".join(re.sub(r"[*$`\[\]]", "", caption).split())


class Item(NamedTuple):
    name: str
    kind: str
    title: str
    caption: str
    notebook: str
    notebook_title: str

    def links(self, *, without: str = "") -> str:
        """Link to its files, but for the one with this suffix, and to its notebook."""
        formats = _FORMATS[self.kind].items()
        links = [f"[{text}]({self.name}.{suffix})" for suffix, text in formats if suffix != without]
        links.append(f"[notebook {int(self.notebook[:2])}](../notebooks/{self.notebook}.ipynb)")
        return ", ".join(links)

    def markdown(self) -> str:
        """Write its entry in the gallery."""
        entry = f"### {self.title}\n\n{self.caption} ({self.links()})\n"
        if self.kind == "table":
            return entry
        shown = next(iter(_FORMATS[self.kind]))
        return f"{entry}\n![{alt_text(self.caption)}]({self.name}.{shown})\n"


def items(root: Path) -> Iterator[Item]:
    """Find what the notebooks save, by the cells' tags such as "figure:fig1".

    A table holds its caption, and a picture's is the next cell. One with no title goes by its name.
    """
    titles = tomllib.loads((root / "notebooks" / "titles.toml").read_text(encoding="utf-8"))
    for source in contents.sources(root):
        cells = jupytext.read(source).cells
        notebook_title = cells[0].source.split("\n")[0].removeprefix("# ")
        for cell, following in zip(cells, [*cells[1:], cells[0]], strict=True):
            for tag in cell.metadata.get("tags", []):
                kind, _, name = tag.partition(":")
                if kind not in _FORMATS:
                    continue
                file = root / "figures" / f"{name}.{next(iter(_FORMATS[kind]))}"
                if not file.exists():
                    continue  # its notebook has not run yet
                if kind == "table":
                    caption = file.read_text(encoding="utf-8").split("\n")[0]
                elif "caption" in following.metadata.get("tags", []):
                    caption = " ".join(following.source.strip("*\n").split())
                else:
                    caption = ""
                title = titles.get(kind, {}).get(name, name)
                yield Item(name, kind, title, caption, source.stem, notebook_title)


def page(root: Path) -> str:
    found = list(items(root))
    first = [item for name in PAPERS for item in found if item.name == name]
    sections = {"The paper's tables and figures": first}
    for item in (item for item in found if item not in first):
        sections.setdefault(item.notebook_title, []).append(item)
    parts = [_OPENING]
    for title, section in sections.items():
        parts += [f"## {title}\n", *(item.markdown() for item in section)]
    return "\n".join(parts)


def write(root: Path) -> None:
    write_atomically(root / "figures" / "README.md", page(root))
