"""A comparison on disk, as JSON and plain arrays. docs/look-up.md has the format.

The record names the other files by their content, and is written last. So a save that is cut off
leaves the earlier comparison whole. It also has the checksum of each table and figure beside it,
which is how a later save knows the files that it may replace.
"""

import io
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from filelock import FileLock

from dvrp._base.atomic import PathLike, refuse_protected, write_atomically
from dvrp._base.hashes import checksum
from dvrp._base.messages import error_prefix
from dvrp.experiment.results import Results, curves_of, effort_of, from_curves
from dvrp.formats.sealed import sealed, unsealed
from dvrp.formats.text import read_bytes

FORMAT = 1
RECORD = "comparison.json"
LOCK = ".comparison.lock"


def _record(file: Path) -> dict[str, Any]:
    """Read one of a comparison's two JSON files, unless it is damaged."""
    with error_prefix(file):
        return unsealed(read_bytes(file), FORMAT, "a saved comparison")


def _columns(frame: pd.DataFrame) -> dict[str, Any]:
    """Turn a table into plain data that keeps its types and every digit.

    JSON has no NaN or infinity, so those become text.
    """

    def plain(value: object) -> object:
        if isinstance(value, float) and not np.isfinite(value):
            return str(value)
        return value if isinstance(value, str | int | float | None) else str(value)

    columns = {}
    for name, column in frame.items():
        is_float = column.dtype.kind == "f"
        cells = column if is_float else column.astype(object).where(column.notna(), None)
        columns[str(name)] = {"float": is_float, "values": list(map(plain, cells.tolist()))}
    return columns


def _frame(columns: dict[str, Any]) -> pd.DataFrame:
    """Undo `_columns`."""
    cells = {}
    for name, column in columns.items():
        values = [np.nan if cell is None else cell for cell in column["values"]]
        cells[name] = list(map(float, values)) if column["float"] else values
    return pd.DataFrame(cells)


def _last_record(folder: Path) -> dict[str, Any]:
    """Read the record that a save would replace, if there is one."""
    try:
        return _record(folder / RECORD) if (folder / RECORD).exists() else {}
    except ValueError as error:
        raise ValueError(f"{error}. Saving would overwrite it: move it") from None


def replaceable_outputs(folder: Path, names: Iterable[str]) -> list[Path]:
    """List the tables and figures that the last save wrote into `folder`, and nobody has edited.

    Raise if any other file there has one of the `names`, or if a file is write-protected.
    """
    written = _last_record(folder).get("outputs", {})
    files = [file for file in folder.glob("*") if file.name in written and file.is_file()]
    ours = [file for file in files if checksum(file.read_bytes()) == written[file.name]]
    for file in (folder / name for name in names):
        if file.exists() and file not in ours:
            raise ValueError(
                f"{file} would be overwritten, but is not known to be as dvrp wrote it: move it"
            )
    for file in folder / RECORD, *ours:
        refuse_protected(file)
    return ours


def write_comparison(results: Results, path: PathLike, *, outputs: dict[str, bytes]) -> None:
    """Save results in a folder, in place of any there, with further files' content by name."""
    if Path(path).is_file():
        raise ValueError(f"{path} is a file, but a comparison is saved in a folder")
    folder = Path(path).resolve()
    curves, effort = curves_of(results), effort_of(results)
    table = np.frombuffer(json.dumps(_columns(results.runs)).encode(), np.uint8)
    arrays: dict[str, Any] = {f"curves{k}": values for k, values in enumerate(curves.values())}
    arrays["runs"] = table
    buffer = io.BytesIO()
    np.savez_compressed(buffer, **arrays)
    sha256 = checksum(buffer.getvalue())
    names = {"runs": f"runs-{sha256[:16]}.npz", "effort": f"effort-{sha256[:16]}.json"}
    spent = None if effort is None else _columns(effort)
    record = {
        "format": FORMAT,
        "design": results.design,
        "files": names,
        "runs_sha256": sha256,
        "curves": list(curves),
        "outputs": {name: checksum(content) for name, content in outputs.items()},
    }
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / LOCK):  # or two saves would remove each other's files
        earlier = replaceable_outputs(folder, outputs)
        superseded = set(_last_record(folder).get("files", {}).values()) - set(names.values())
        earlier_runs = [file for file in folder.iterdir() if file.name in superseded]
        write_atomically(folder / names["runs"], buffer.getvalue())
        write_atomically(
            folder / names["effort"], sealed({"format": FORMAT, "effort": spent}, None)
        )
        for file in earlier:  # before the record that vouches for them goes
            file.unlink()
        write_atomically(folder / RECORD, sealed(record))
        for name, content in outputs.items():
            write_atomically(folder / name, content)
        for file in earlier_runs:
            file.unlink(missing_ok=True)


def read_comparison(folder: Path) -> Results:
    """Load the results in a folder, or name the file that is missing or damaged."""
    if not (folder / RECORD).is_file():
        raise ValueError(f"{folder} holds no saved comparison: it has no {RECORD}")
    record = _record(folder / RECORD)
    file = folder / record["files"]["runs"]
    content = file.read_bytes() if file.is_file() else b""
    if checksum(content) != record["runs_sha256"]:
        raise ValueError(f"{file} is missing or damaged: its checksum does not fit")
    with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
        runs = _frame(json.loads(arrays["runs"].tobytes()))
        curves = {name: arrays[f"curves{k}"] for k, name in enumerate(record["curves"])}
    effort = _record(folder / record["files"]["effort"])["effort"]
    return from_curves(runs, curves, effort and _frame(effort), record["design"])
