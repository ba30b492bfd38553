"""Render the README, the executed notebooks, the docs and the docstrings as static pages.

Usage: python -m study.make.site
The pages are staged in the checkout's own layout, so the same links work here and on a forge.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

import dvrp

ROOT = Path(__file__).resolve().parents[2]
_COPIED = ["CONTRIBUTING.md", "LICENSE", "CITATION.cff", "data/README.md", "docs/*.*", "figures/*"]
_CODE_IS_THE_POINT = ("01_", "08_", "09_")


def _contents(readme: str) -> str:
    """Write the side bar. The manual's pages come in the order of the README's table."""
    pages = re.findall(r"^\| \[[^]]+\]\((docs/[\w-]+)\.md\)", readme, re.MULTILINE)
    parts = {
        "Notebooks": ["notebooks/*"],
        "Manual": [*pages, "reference", "CONTRIBUTING"],
        "Outputs": ["figures/README", "data/README"],
    }
    return "".join(
        "\n".join(["\n```{toctree}", ":hidden:", ":glob:", f":caption: {title}", *entries, "```\n"])
        for title, entries in parts.items()
    )


def _reference() -> str:
    lines = ["Reference\n=========\n"]
    for module in dvrp, dvrp.report:
        for name in module.__all__:
            if callable(thing := getattr(module, name)):
                full = f"{module.__name__}.{name}"
                lines.append(
                    f".. auto{'class' if isinstance(thing, type) else 'function'}:: {full}\n"
                )
    lines.append("Parameters that the colonies share\n" + "-" * 34 + "\n")
    lines += [
        f".. autoclass:: {base.__module__}.{base.__name__}\n"
        for base in dvrp.MIACO.__mro__[-2:0:-1]
    ]
    return "\n".join(lines)


def stage(folder: Path) -> None:
    for file in (file for pattern in _COPIED for file in ROOT.glob(pattern)):
        target = folder / file.relative_to(ROOT)
        target.parent.mkdir(exist_ok=True)
        shutil.copyfile(file, target)
    for table in folder.glob("figures/*.md"):
        if table.stem != "README":  # a page needs a title, and these stay out of the side bar
            text = table.read_text(encoding="utf-8")
            table.write_text(f"---\norphan: true\n---\n# {table.stem}\n\n{text}", encoding="utf-8")
    (folder / "notebooks").mkdir()
    for file in ROOT.glob("notebooks/*.ipynb"):
        notebook = nbformat.read(file, 4)
        notebook.metadata.language_info.pygments_lexer = "python"
        for cell in notebook.cells:
            if cell.cell_type == "code" and not file.name.startswith(_CODE_IS_THE_POINT):
                cell.metadata.tags = ["hide-input"]
        nbformat.write(notebook, folder / "notebooks" / file.name)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (folder / "index.md").write_text(readme + _contents(readme), encoding="utf-8")
    (folder / "reference.rst").write_text(_reference(), encoding="utf-8")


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
