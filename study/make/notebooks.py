"""Run a set of notebooks with papermill, and publish their outputs once all have succeeded.

Usage: python -m study.make.notebooks TARGET [NAME ...]
Each NAME is a make variable, whose value is in the environment.
"""

import logging
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from time import monotonic
from typing import Any, cast

import psutil

from study.make import contents, gallery
from study.make.contents import defaults
from study.make.execute import execute
from study.make.staging import publish, scratch_folder

ROOT = Path(__file__).resolve().parents[2]
SOURCES = contents.sources(ROOT)
PAPER, STUDY = contents.sources(ROOT, "paper"), contents.sources(ROOT, "study")
QUICK = {"runs": 5}
# The notebooks, their parameters, and where the outputs go.
TARGETS: dict[str, tuple[list[Path], dict[str, Any], Path]] = {
    "paper": (PAPER, {}, ROOT),
    "study": (STUDY, {}, ROOT),
    "quick": (PAPER, QUICK, ROOT / "build" / "quick"),
}
SETTINGS = {"PYTHON", "VENV", "SCHEDULER", "WORKERS", "OUTPUT", "NOTEBOOKS"}


def parse(name: str, text: str, default: Any) -> object:
    """Read a value of the default's type. Commas separate a list, or else spaces."""
    if isinstance(default, list):
        words = text.split(",") if "," in text or os.path.isfile(text) else text.split()
        return [parse(name, word.strip(), default[0]) for word in words if word.strip()]
    if isinstance(default, str):
        if os.path.isfile(text):  # notebooks run in their own folder
            return os.path.abspath(text)
        with suppress(ValueError):  # initial_trail is a word or a number
            return float(text)
        return text
    try:
        return type(default)(text)
    except ValueError:
        kind = "a whole number" if isinstance(default, int) else "a number"
        sys.exit(f"{name} must be {kind}, not {text!r}")


def overrides(names: list[str], sources: list[Path]) -> dict[str, object]:
    known = {name.upper(): value for source in sources for name, value in defaults(source).items()}
    if unknown := set(names) - known.keys() - SETTINGS:
        sys.exit(f"{min(unknown)} is no parameter of these notebooks: {', '.join(sorted(known))}")
    return {n.lower(): parse(n, os.environ[n], known[n]) for n in names if n in known}


def tried_parameters(sources: list[Path]) -> list[str]:
    return [line for source in sources for line in contents.tried_parameters(source)]


def execute_all(sources: list[Path], lanes: int, execute: Callable[[Path], None]) -> None:
    """Execute in threads, since in the main one Jupyter takes Ctrl-C and waits for the kernel."""
    waiting = enumerate(sources, 1)
    ended = SimpleQueue[tuple[Path, Exception | None]]()

    def lane() -> None:
        for number, source in waiting:
            print(f"[{number}/{len(sources)}] {source.stem}\n", end="", flush=True)
            try:
                execute(source)
            except Exception as error:
                ended.put((source, error))
                return
            ended.put((source, None))

    for _ in range(lanes):
        threading.Thread(target=lane, daemon=True).start()
    for _ in sources:
        source, error = ended.get()
        if error:
            # These two need no traceback.
            brief = getattr(error, "ename", "") in ("WorkerError", "StoreError")
            cause = cast(Any, error).evalue if brief else error
            sys.exit(f"{cause}\n{source.name} failed. The previous outputs are untouched.")


def set_up_kernels(scratch: Path, output: Path) -> None:
    os.environ.pop("DVRP_VERIFY", None)  # with it, committed runs would be taken
    os.environ.update(
        DVRP_OUTPUT=str(output),
        DVRP_PROGRESS="terminal",
        JUPYTER_PATH=str(Path(sys.prefix, "share", "jupyter")),  # our kernel, before the user's
        PYTHONWARNINGS="ignore:resource_tracker",  # it reports tidying up after a kernel
        IPYTHONDIR=str(scratch / "ipython"),
    )


def build(target: str, names: list[str], scratch: Path) -> None:
    sources, parameters, destination = TARGETS[target]
    setting = {name: os.environ[name] for name in SETTINGS.intersection(names)}
    if wanted := setting.get("NOTEBOOKS", "").replace(",", " ").split():
        sources = [source for source in sources if any(word in source.stem for word in wanted)]
        if not sources:
            sys.exit(f"NOTEBOOKS={setting['NOTEBOOKS']} names no notebook of make {target}")
    for source in sources:
        if not source.is_file():
            sys.exit(f"{source.name} is missing, though {contents.FILE} lists it")
    for source in contents.unlisted(ROOT):
        print(f"Leaving out {source.name}, which {contents.FILE} does not list.")
    if destination == ROOT and (tried := tried_parameters(sources)):
        print(*tried, "So the committed outputs are left alone.", sep=".\n")
        destination = ROOT / "build" / "custom"
    if given := overrides(names, sources):
        parameters, destination = parameters | given, ROOT / "build" / "custom"
    destination = Path(setting.get("OUTPUT") or destination).resolve()
    staging = scratch / "outputs"
    set_up_kernels(scratch, staging)
    os.environ.update({f"DVRP_{k}": setting[k] for k in ("SCHEDULER", "WORKERS") if k in setting})
    start = monotonic()
    # While one notebook imports, compiles or draws, the runs of another keep the cores busy.
    lanes = 1 if os.environ.get("DVRP_WORKERS") or os.cpu_count() == 1 else 2

    def one(source: Path) -> None:
        execute(source, parameters, staging / "notebooks" / f"{source.stem}.ipynb")

    execute_all(sources, lanes, one)
    publish(staging, destination)
    if destination == ROOT:
        gallery.write(ROOT)
    place = (
        "figures/, data/ and notebooks/"
        if destination == ROOT
        else os.path.relpath(destination, ROOT)
    )
    print(f"Done in {monotonic() - start:.0f} s. The outputs are in {place}")


def stoppable(task: Callable[[Path], None]) -> None:
    """Give a task a scratch folder. If it fails or is interrupted, end its kernels at once."""
    logging.disable(logging.WARNING)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with scratch_folder(ROOT / "build") as scratch:
        try:
            task(scratch)
            return
        except KeyboardInterrupt:
            why, status = "\nInterrupted. Finished runs are kept; run make again to resume.", 130
        except (SystemExit, ValueError) as error:
            why = str(error)
            status = 1
        logging.disable()
        for child in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                child.kill()
    print(why, file=sys.stderr, flush=True)
    os._exit(status)  # without waiting for the other notebook's thread


if __name__ == "__main__":
    stoppable(lambda scratch: build(sys.argv[1], sys.argv[2:], scratch))
