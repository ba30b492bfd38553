"""The files that a command will write, checked before the search so that a slip costs nothing."""

import os
from argparse import Namespace
from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from dvrp._base.atomic import PathLike, is_stream, refuse_protected
from dvrp.formats.text import file_of


def _identity(path: PathLike) -> object:
    """Return what is equal for all paths to one file, also through links and missing/../ ."""
    resolved = os.path.realpath(path)
    if not os.path.exists(resolved):
        return os.path.normcase(resolved)
    status = os.stat(resolved)
    return status.st_dev, status.st_ino


def _refuse_inputs(options: Namespace, outputs: Iterable[PathLike]) -> None:
    named = [*(vars(options).get("instances") or [options.instance]), *(options.costs or [])]
    inputs = [file_of(path)[0] for path in named]
    if options.traffic:
        inputs += map(str, Path(options.traffic).iterdir())
    sources = {_identity(path): path for path in inputs if os.path.isfile(path)}
    for path in outputs:
        if source := sources.get(_identity(path)):
            raise ValueError(f"the input {source} would be overwritten, as {path}")


def check_folder(options: Namespace, is_written: Callable[[str], bool]) -> None:
    """Refuse an input among the files of --output that the command may write or remove."""
    files = Path(os.path.realpath(options.output)).glob("*")
    _refuse_inputs(options, (Path(options.output, f.name) for f in files if is_written(f.name)))


def solution_file(sol: str, state: int, states: int) -> Path:
    path = Path(sol)
    if path.suffix.lower() != ".sol":
        return path / f"state{state}.sol"
    return path if states == 1 else path.with_stem(f"{path.stem}-state{state}")


def check_plan_outputs(options: Namespace, states: Collection[int]) -> None:
    memory = options.memory
    if options.plot and Path(options.plot).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"{options.plot}: a picture must be a .png, .pdf or .svg file")
    if options.csv and Path(options.csv).suffix.lower() in (".xls", ".xlsm", ".ods"):
        raise ValueError(f"{options.csv}: --csv writes CSV, or a workbook that ends in .xlsx")
    if memory and is_stream(memory):
        raise ValueError(f"{memory}: --memory must be a file, and this is a pipe or a device")
    outputs = [("--sol", options.sol)]
    if options.sol:
        outputs += [("--sol", solution_file(options.sol, k, len(states))) for k in states]
    outputs += [("--csv", options.csv), ("--plot", options.plot), ("--memory", memory)]
    outputs = [(option, path) for option, path in outputs if path and not is_stream(path)]
    _refuse_inputs(options, (path for _, path in outputs))
    writers: dict[object, str] = {}
    for option, path in outputs:
        if (first := writers.setdefault(_identity(path), option)) != option:
            raise ValueError(f"{path} would be overwritten: {first} and {option} both name it")
        if option != "--memory":  # a plan is still worth having if it cannot be remembered
            refuse_protected(path)
