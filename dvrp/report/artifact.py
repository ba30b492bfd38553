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

from dvrp._base import checks
from dvrp._base.atomic import write_atomically
from dvrp.experiment.cache import Cache
from dvrp.experiment.comparing import Store
from dvrp.experiment.measures import EXTRA_MEASURES
from dvrp.report.committed.recording import RecordingStore
from dvrp.report.committed.taking import Shelf, TakingStore
from dvrp.report.results import write_runs
from dvrp.report.style import save_figure
from dvrp.report.table import Table


@dataclass(repr=False)
class Picture:
    png: bytes

    def _repr_png_(self) -> bytes:
        return self.png

    def __repr__(self) -> str:
        return "<Picture>"


@dataclass(repr=False)
class Animation:
    gif: bytes

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"image/gif": b64encode(self.gif).decode()}

    def __repr__(self) -> str:
        return "<Animation>"


class Finding(str):
    """Markdown with computed numbers in it."""

    def _repr_markdown_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return "<Finding>"


def _project_folder() -> Path:
    beside_package = Path(__file__).parents[2]
    is_checkout = (beside_package / "study" / "make").is_dir()
    return beside_package if is_checkout else Path.cwd()


class Artifact:
    """The project's folders, as seen from a notebook.

    make says where outputs go, through the environment so that no path enters a notebook.
    A notebook run by hand writes to build/interactive, and never over the committed outputs.
    Where dvrp is installed outside a checkout, the folders are under the working directory.

    Parameters
    ----------
    recompute
        Whether to take none of the committed runs, as under make. The run cache is still used.
    """

    def __init__(self, *, recompute: bool = False) -> None:
        root = _project_folder()
        self.data = root / "data"
        self.cache = Path(os.environ.get("DVRP_CACHE") or root / ".cache" / "runs")
        self._by_hand = not os.environ.get("DVRP_OUTPUT")
        self._output = Path(os.environ.get("DVRP_OUTPUT") or root / "build" / "interactive")
        self._recompute = checks.flag("recompute", recompute)
        self._shelf = Shelf(self.data / "runs")

    def store(self, name: str, *, curves: bool = False) -> Store:
        """Return a `cache` for `dvrp.compare` that also has the committed runs.

        By hand, it takes any run that is in data/runs, and says how long the others will take.
        Under make it takes none, and records what `compare` computes.

        Parameters
        ----------
        name
            The experiment's folder in data/runs. One store serves any number of calls.
        curves
            Whether the curves over time are needed, and so recorded. If not, they may be NaN.

        Returns
        -------
        object
            What to pass as `cache`.

        Raises
        ------
        ValueError
            If the name holds anything but letters, digits and underscores.
        """
        if not isinstance(name, str) or not re.fullmatch(r"\w+", name):
            raise ValueError(f"a store's name must be letters, digits and _, not {name!r:.60}")
        cache = Cache(self.cache)
        if self._by_hand:
            return TakingStore(name, self._shelf, cache, curves, take=not self._recompute)
        return RecordingStore(self._output / "data" / "runs" / name, cache, curves)

    def published(self, name: str) -> pd.DataFrame:
        """Read one of the published tables, which only a checkout has."""
        file = self.data / "published" / f"{name}.csv"
        if not file.is_file():
            raise FileNotFoundError(f"no {file}: the published tables come with a checkout of dvrp")
        return pd.read_csv(file)

    def results(self, name: str, runs: pd.DataFrame, *, all_measures: bool = False) -> None:
        """Save runs; robustness, time to recover and offline error only with `all_measures`."""
        runs = runs if all_measures else runs.drop(columns=EXTRA_MEASURES, errors="ignore")
        write_runs(self._output / "data" / "results" / f"{name}.csv", runs)

    def table(self, name: str, table: Table) -> Table:
        table.save(self._output / "figures" / name)
        return table

    def figure(self, name: str, figure: Figure) -> Picture:
        png = save_figure(figure, self._output / "figures" / name)
        half = io.BytesIO()
        Image.open(io.BytesIO(png)).convert("RGB").reduce(2).save(half, "PNG")
        return Picture(half.getvalue())

    def animation(self, name: str, gif: bytes) -> Animation:
        write_atomically(self._output / "figures" / f"{name}.gif", gif)
        return Animation(gif)
