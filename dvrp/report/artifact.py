"""What a notebook reads and writes, and how it shows a picture or a finding."""

import io
import os
import re
from base64 import b64encode
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from PIL import Image

from dvrp import suites
from dvrp._base import checks
from dvrp._base.atomic import write_atomically
from dvrp._base.checks import as_list
from dvrp._base.escaping import markdown_text
from dvrp._base.messages import say_once
from dvrp.experiment.caveats import faults
from dvrp.experiment.comparison import Comparison
from dvrp.experiment.store.packs import SUFFIX, Pack
from dvrp.experiment.store.store import Store
from dvrp.report.saving import write_runs
from dvrp.report.style import save_figure
from dvrp.report.table import Table

__all__ = ["Artifact", "Finding", "as_list", "caveats"]

REUSING = (
    "reusing the runs in data/runs, of which a few are repeated as a check; "
    "Artifact(recompute=True) computes them all"
)


@dataclass(repr=False)
class Picture:
    """An image that a notebook shows, with a repr that does not change from run to run."""

    data: bytes
    kind: str = "png"

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {f"image/{self.kind}": b64encode(self.data).decode()}

    def __repr__(self) -> str:
        return "<Picture>"


class Finding(str):
    """Markdown with computed numbers in it. It is set off, so as not to pass for fixed text."""

    def _repr_markdown_(self) -> str:
        return "\n".join(f"> {line}" for line in ["*Computed:*", "", *self.splitlines()])

    def __repr__(self) -> str:
        return "<Finding>"


def caveats(comparison: Comparison) -> str:
    """Return as Markdown what makes a comparison unfair or pointless, such as unequal budgets."""
    return markdown_text(" ".join(faults(comparison, comparison.design or {})))


def _project_folder() -> Path:
    """Find the checkout, or else take the working directory if dvrp is installed elsewhere."""
    beside_package = Path(__file__).parents[2]
    is_checkout = (beside_package / "study" / "make").is_dir()
    return beside_package if is_checkout else Path.cwd()


class Artifact:
    """The project's folders, as seen from a notebook.

    make says where outputs go, through the environment so that no path enters a notebook.
    A notebook run by hand writes to build/interactive, and never over the committed outputs.
    It reuses the committed runs, unless `recompute` is true.
    """

    def __init__(self, *, recompute: bool = False) -> None:
        root = _project_folder()
        self.data = root / "data"
        self._by_make = bool(os.environ.get("DVRP_OUTPUT"))
        self._output = Path(os.environ.get("DVRP_OUTPUT") or root / "build" / "interactive")
        seed = os.environ.get("DVRP_VERIFY")
        self._verify = int(seed) if seed else None
        self._folders = [Path(os.environ.get("DVRP_CACHE") or root / ".cache" / "runs")]
        if not self._by_make:  # a cell may patch our code, so make must not reuse its runs
            self._folders.insert(0, self._output / ".cache")
        if seed or not (self._by_make or checks.flag("recompute", recompute)):
            self._folders += [self.data / "runs", suites.FOLDER]
            say_once(REUSING)

    def store(self, name: str, *, curves: bool = False) -> Store:
        """Return a `cache` for any number of calls of `compare`. make commits it as `name`.

        The runs of a suite go into the package, under the suite's name.
        Without `curves`, the curves over time are not committed, and are computed when needed.
        """
        if not isinstance(name, str) or not re.fullmatch(r"\w+", name):
            raise ValueError(f"a store's name must be letters, digits and _, not {name!r:.60}")
        folder = self._output / ("dvrp/data" if name in suites.SUITES else "data/runs")
        pack = Pack(folder / f"{name}{SUFFIX}", curves) if self._by_make else None
        return Store(self._folders, curves, pack, self._verify)

    def published(self, name: str) -> pd.DataFrame:
        """Read one of the published tables, which only a checkout has."""
        file = self.data / "published" / f"{name}.csv"
        if not file.is_file():
            raise FileNotFoundError(f"no {file}: the published tables come with a checkout of dvrp")
        return pd.read_csv(file)

    def results(self, name: str, runs: pd.DataFrame) -> None:
        """Save a table of `runs` as data/results/NAME.csv, with a record of what made it."""
        write_runs(self._output / "data" / "results" / f"{name}.csv", runs)

    def table(self, name: str, table: Table) -> Table:
        """Save a table in figures/ as CSV, Markdown and LaTeX, and return it to be shown."""
        table.save(self._output / "figures" / name)
        return table

    def figure(self, name: str, figure: Figure) -> Picture:
        """Save a figure in figures/ as PNG and PDF, and return a smaller copy to be shown."""
        if self._verify is not None:  # pictures are not compared, and take long to render
            return Picture(b"")
        png = save_figure(figure, self._output / "figures" / name)
        half = io.BytesIO()
        Image.open(io.BytesIO(png)).convert("RGB").reduce(2).save(half, "PNG")
        return Picture(half.getvalue())

    def animation(self, name: str, gif: bytes) -> Picture:
        """Save a GIF in figures/, and return it to be shown."""
        write_atomically(self._output / "figures" / f"{name}.gif", gif)
        return Picture(gif, "gif")
