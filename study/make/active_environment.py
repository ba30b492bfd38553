"""For VENV=none: refuse an environment that lacks the packages, or has another clone's dvrp.

Run it with python -I, since notebooks do not find dvrp in the working directory either.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

OURS = Path(__file__).resolve().parents[2] / "dvrp"


def fault() -> str:
    installed = find_spec("dvrp")
    if installed is None or installed.origin is None or find_spec("papermill") is None:
        return "lacks the packages; activate the environment first"
    folder = Path(installed.origin).parent
    if folder.resolve() != OURS.resolve():
        return f"has the dvrp of another folder, {folder}; run pip install -e . here first"
    return ""


if __name__ == "__main__":
    if found := fault():
        sys.exit(f"VENV=none, but {sys.prefix} {found}")
