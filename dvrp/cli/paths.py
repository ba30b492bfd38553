"""The files that a command will write, checked before the search so that a slip costs nothing."""

import os
from argparse import Namespace
from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from dvrp._base.atomic import PathLike, is_stream, refuse_protected
from dvrp.formats.text import file_of


def _identity(path: PathLike) -> object:
    """Return a value that is equal for all paths to one file, through any links."""
    resolved = os.path.realpath(path)
    if not os.path.exists(resolved):
        return os.path.normcase(resolved)
    status = os.stat(resolved)
    return status.st_dev, status.st_ino


def _refuse_inputs(options: Namespace, outputs: Iterable[PathLike]) -> None:
    """Raise if one of the `outputs` is a file that the command reads."""
    instances = options.instances if options.command == "compare" else [options.instance]
    inputs = [file_of(path)[0] for path in instances + (options.costs or [])]
    if options.traffic:
        inputs += map(str, Path(options.traffic).iterdir())
    sources = {_identity(path): path for path in inputs if os.path.isfile(path)}
    for path in outputs:
        if source := sources.get(_identity(path)):
            raise ValueError(f"the input {source} would be overwritten, as {path}")


def check_folder(options: Namespace, is_written: Callable[[str], bool]) -> None:
    """Refuse an input in the folder --output whose name the command would write or remove."""
    files = Path(os.path.realpath(options.output)).glob("*")
    _refuse_inputs(options, (Path(options.output, f.name) for f in files if is_written(f.name)))


def solution_file(sol: str, state: int, states: int) -> Path:
    """Name a state's file for --sol, which is a folder unless it ends in .sol."""
    path = Path(sol)
    if path.suffix.lower() != ".sol":
        return path / f"state{state}.sol"
    return path if states == 1 else path.with_stem(f"{path.stem}-state{state}")


def check_plan_outputs(
    options: Namespace, states: Collection[int], memory: str | None = None
) -> None:
    """Refuse files for plans of these `states` that could not be written, or would destroy one.

    `memory` is the file of `dvrp plan --memory`, which must not be one of the others.
    """
    if options.plot and Path(options.plot).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"{options.plot}: a picture must be a .png, .pdf or .svg file")
    if options.csv and Path(options.csv).suffix.lower() in (".xls", ".xlsm", ".ods"):
        raise ValueError(f"{options.csv}: --csv writes CSV, or a workbook that ends in .xlsx")
    outputs = [("--sol", options.sol)]
    if options.sol:
        outputs += [("--sol", solution_file(options.sol, k, len(states))) for k in states]
    outputs += [("--csv", options.csv), ("--plot", options.plot), ("--memory", memory)]
    outputs = [(option, path) for option, path in outputs if path and not is_stream(path)]
    _refuse_inputs(options, (path for _, path in outputs))
    writers: dict[object, str] = {}
    for option, path in outputs:
        first = writers.setdefault(_identity(path), option)
        if first != option:
            raise ValueError(f"{path} would be overwritten: {first} and {option} both name it")
        if option != "--memory":  # a plan is still worth having if it cannot be remembered
            refuse_protected(path)
