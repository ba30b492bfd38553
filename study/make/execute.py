"""Executing one notebook with papermill, so that the same source gives the same file."""

import sys
from pathlib import Path

import jupytext
import nbformat
import papermill
from traitlets.config import Config

from study.make.contents import defaults

_INJECTED = "injected-parameters"
_PAIRING = ["formats", "notebook_metadata_filter"]  # the filter keeps jupytext's version out
WIDGET = "application/vnd.jupyter.widget-view+json"
KERNEL_OPTIONS = [
    "--IPKernelApp.capture_fd_output=False",  # lets progress bars reach the terminal
    "--IPKernelApp.log_level=CRITICAL",
    "--IPKernelApp.exec_lines=import logging; logging.getLogger('asyncio').disabled = True",
    # Imports, figures and the exit lose time to collecting garbage.
    "--IPKernelApp.exec_lines=import gc; gc.set_threshold(100_000)",
    "--IPKernelApp.exec_lines=import atexit; atexit.register(gc.freeze)",
]


def tidy(notebook: nbformat.NotebookNode, source: Path) -> None:
    """Drop all that would differ between two runs or two machines."""
    written = jupytext.read(source)
    kernel = written.metadata.kernelspec
    own = iter(written.cells)
    notebook.metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    notebook.metadata.jupytext = {name: written.metadata.jupytext[name] for name in _PAIRING}
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        # Jupyter refuses a pair that differs, if only in the blank lines that metadata records.
        injected = _INJECTED in cell.metadata.get("tags", [])
        cell.metadata = {"tags": [_INJECTED]} if injected else next(own).metadata
        for output in list(cell.get("outputs", [])):
            if output.get("name") == "stderr":  # a warning names paths
                print(output.text, file=sys.stderr)
                cell.outputs.remove(output)
            output.get("data", {}).pop(WIDGET, None)  # it dies with its kernel


def execute(source: Path, parameters: dict[str, object], target: Path) -> None:
    named = f"--IPKernelApp.exec_lines=__import__('os').environ['DVRP_NOTEBOOK'] = {source.stem!r}"
    notebook = papermill.execute_notebook(
        jupytext.read(source),  # not its path, which papermill would take for a template
        None,
        {name: value for name, value in parameters.items() if name in defaults(source)},
        kernel_name="python3",
        progress_bar=False,
        resources={"metadata": {"path": str(source.parent)}},  # `cwd` would move all our threads
        extra_arguments=[*KERNEL_OPTIONS, named],
        # A kernel that had workers waits for joblib's tracker, which waits for the kernel.
        config=Config(KernelManager={"shutdown_wait_time": 1}),
    )
    tidy(notebook, source)
    target.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, target)
