"""Opening and saving the artifact's notebooks, so that only a reader's own edits reach the disk."""

from pathlib import Path
from time import strftime
from typing import Any

import jupytext
import nbformat
from nbformat import NotebookNode

from dvrp._base.atomic import write_atomically
from study.make import contents
from study.make.execute import WIDGET

_TEXT = "py:percent"


def _inputs(notebook: NotebookNode) -> list[object]:
    return [(c.cell_type, c.source, c.metadata.get("tags", [])) for c in notebook.cells]


def _results(notebook: NotebookNode) -> list[object]:
    """List what the cells showed, without the notes on progress and the numbers of the prompts."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [one.get("data", one.get("text")) for one in outputs if one.get("name") != "stderr"]


def _is_cut_short(notebook: NotebookNode) -> bool:
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    failed = any(output.output_type == "error" for cell in cells for output in cell.outputs)
    return failed or not all(cell.execution_count for cell in cells)


def _drop_widgets(notebook: NotebookNode) -> None:
    """Leave a widget's still picture, since the widget itself dies with its kernel."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output.data.pop(WIDGET, None)


def to_be_saved(new: NotebookNode, old: NotebookNode) -> NotebookNode:
    """Keep the old notebook, unless the new one was edited, or ended with other results."""
    if _inputs(new) == _inputs(old) and (_is_cut_short(new) or _results(new) == _results(old)):
        return old
    new.metadata = old.metadata  # Jupyter writes Python's version into it
    return new


class CarefulContents(jupytext.TextFileContentsManager):
    def _listed(self, path: str) -> Path | None:
        """Find the .ipynb file, if the path is one of a listed notebook's pair."""
        root = Path(self.root_dir)
        file = root / path.strip("/")
        if file.suffix in (".py", ".ipynb") and file.with_suffix(".py") in contents.sources(root):
            notebook = file.with_suffix(".ipynb")
            return notebook if notebook.is_file() else None
        return None

    def save(self, model: dict[str, Any], path: str = "") -> dict[str, Any]:
        if model.get("type") == "notebook" and "content" in model:
            notebook = nbformat.from_dict(model["content"])
            notebook = nbformat.v4.rwbase.rejoin_lines(notebook)
            _drop_widgets(notebook)
            if file := self._listed(path):
                notebook = to_be_saved(notebook, nbformat.read(file, 4))
            model = model | {"content": notebook}
        return super().save(model, path)

    def get(self, path: str, content: bool = True, *arguments: Any, **options: Any) -> Any:
        if content and path.endswith(".ipynb") and (file := self._listed(path)):
            self._follow_if_newer(file)
        return super().get(path, content, *arguments, **options)

    def _follow_if_newer(self, file: Path) -> None:
        """Bring the source in line with a restored notebook, which jupytext would not open."""
        source = file.with_suffix(".py")
        if not source.is_file() or file.stat().st_mtime <= source.stat().st_mtime:
            return
        text = jupytext.writes(nbformat.read(file, 4), _TEXT)
        if text != jupytext.writes(jupytext.read(source), _TEXT):
            kept = Path("build", "replaced", f"{source.stem}-{strftime('%Y%m%d-%H%M%S')}.py")
            write_atomically(self.root_dir / kept, source.read_bytes())
            write_atomically(source, text)
            self.log.warning("%s now follows its newer notebook. It was %s", source.name, kept)
