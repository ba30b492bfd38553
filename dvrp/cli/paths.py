"""The files that a command will write, checked before the search so that a slip costs nothing."""

import os
from argparse import Namespace
from itertools import combinations, product
from pathlib import Path

from dvrp._base.atomic import is_stream, refuse_protected
from dvrp.cli import note
from dvrp.files.sheets.read import file_of


def _same_file(one: str, other: str) -> bool:
    if is_stream(one):
        return False
    if os.path.exists(one) and os.path.exists(other):
        return os.path.samefile(one, other)
    return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))


def check_outputs(options: Namespace, memory: str | None = None) -> None:
    if options.plot and Path(options.plot).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"{options.plot}: a picture must be a .png, .pdf or .svg file")
    if options.csv and Path(options.csv).suffix.lower() in (".xls", ".xlsm", ".ods"):
        note(f"{options.csv} will hold CSV; for a workbook, end its name in .xlsx")
    if memory and is_stream(memory):
        raise ValueError(f"{memory}: --memory must be a file, and this is a pipe or a device")
    given = {"--sol": options.sol, "--csv": options.csv, "--plot": options.plot}
    outputs = {option: path for option, path in (given | {"--memory": memory}).items() if path}
    inputs = [file_of(path)[0] for path in (options.instance, *(options.costs or []))]
    for path, source in product(outputs.values(), inputs):
        if os.path.isfile(path) and _same_file(path, source):
            raise ValueError(f"{path} is an input, and would be overwritten")
    for (first, path), (second, other) in combinations(outputs.items(), 2):
        if _same_file(path, other):
            raise ValueError(f"{path} would be overwritten: {first} and {second} both name it")
    for path in filter(None, given.values()):
        refuse_protected(path)
