"""Render the README, the executed notebooks, the docs and the docstrings as static pages.

Usage: python -m study.make.site
The pages are staged in the checkout's own layout, so the same links work here and on a forge.
"""

import re
import shutil
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

import dvrp
from study.make import contents, gallery

ROOT = Path(__file__).resolve().parents[2]
_COPIED = [
    "CHANGELOG.md",
    "CONTRIBUTING.md",
    "LICENSE",
    "CITATION.cff",
    "data/README.md",
    "dvrp/data/*/README.md",
    "docs/*.*",
    "docs/fleet/*.md",
    "dvrp/colony/fast/README.md",
    "dvrp_fleet/README.md",
    "figures/*",
]
# The spaces within "± 1.2 +" and "0.1 to 0.5", at which a narrow cell must not break.
_UNBROKEN = re.compile(r"(?<=±) |(?<=\d) (?=to |\\?[+\N{MINUS SIGN}~]\W)|(?<=\d to) ")
_ARTICLE = "# The article\n\nThe whole replication, as a paper: [read the PDF](replication.pdf).\n"


def _contents(readme: str) -> str:
    """Write the side bar. The manual's pages come in the order of the README's table."""
    researchers = re.findall(r"^\| \[[^]]+\]\((docs/[\w-]+)\.md\)", readme, re.MULTILINE)
    parts = {
        "Results": ["docs/article", "figures/README"],
        "Notebooks": ["notebooks/*"],
        "For researchers": researchers,
        "For fleets": [
            "dvrp_fleet/README",
            "docs/fleet/planner",
            "docs/fleet/files",
            "docs/fleet/benchmarks",
        ],
        "The project": ["CHANGELOG", "CONTRIBUTING", "dvrp/colony/fast/README"],
        "Data": ["data/README", "dvrp/data/*/README"],
    }
    return "".join(
        "\n".join(["\n```{toctree}", ":hidden:", ":glob:", f":caption: {title}", *entries, "```\n"])
        for title, entries in parts.items()
    )


def _reference() -> str:
    """Follow the page's own text, which lists the names, by their docstrings."""
    text = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    lines = []
    for module in dvrp, dvrp.report:
        lines += [f"## `{module.__name__}`", "```{eval-rst}"]
        for name in module.__all__:
            if callable(thing := getattr(module, name)):
                kind = "class" if isinstance(thing, type) else "function"
                lines.append(f".. auto{kind}:: {module.__name__}.{name}\n")
                text = text.replace(f"`{name}`", f"{{py:obj}}`~{module.__name__}.{name}`")
        lines.append("```")
    return "\n".join([text, *lines])


def _mark_up(notebook: nbformat.NotebookNode) -> None:
    """Give pictures their captions as alternative text."""
    notebook.metadata.language_info.pygments_lexer = "python"
    for cell, following in pairwise(notebook.cells):
        if "caption" in following.metadata.get("tags", []):
            cell.metadata.mystnb = {"image": {"alt": gallery.alt_text(following.source)}}


def _make_table_pages(figures: Path) -> None:
    """Give each table's page a title and its links. These pages stay out of the side bar."""
    for item in gallery.items(ROOT):
        if item.kind == "table":
            page = figures / f"{item.name}.md"
            top = f"---\norphan: true\n---\n# {item.title}\n\n{item.links(without='md')}\n\n"
            text = _UNBROKEN.sub("\N{NO-BREAK SPACE}", page.read_text(encoding="utf-8"))
            page.write_text(top + text, encoding="utf-8")


def stage(folder: Path) -> None:
    for file in (file for pattern in _COPIED for file in ROOT.glob(pattern)):
        target = folder / file.relative_to(ROOT)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, target)
    _make_table_pages(folder / "figures")
    (folder / "notebooks").mkdir()
    for source in contents.sources(ROOT):
        notebook = nbformat.read(source.with_suffix(".ipynb"), 4)
        _mark_up(notebook)
        nbformat.write(notebook, folder / "notebooks" / f"{source.stem}.ipynb")
    (folder / "docs" / "article.md").write_text(_ARTICLE, encoding="utf-8")
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (folder / "index.md").write_text(readme + _contents(readme), encoding="utf-8")
    (folder / "docs" / "reference.md").write_text(_reference(), encoding="utf-8")


def build(destination: Path) -> None:
    """Build the site. Any warning, such as a dead link, fails and leaves the previous one alone."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        source, pages = scratch / "source", scratch / "pages"
        source.mkdir()
        stage(source)
        options = ["-q", "-W", "-c", ROOT / "docs" / "site", "-d", scratch / "doctrees"]
        if build_main([*map(str, [*options, source, pages])]):
            sys.exit("The site was not built; see the warnings above.")
        shutil.rmtree(destination, ignore_errors=True)
        shutil.copytree(pages, destination)


if __name__ == "__main__":
    build(ROOT / "build" / "site")
    print("Open build/site/index.html")
