"""One look for all figures, and one colour and line style for each algorithm."""

import io
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import cycle
from typing import Any

import matplotlib.style
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from dvrp._base.atomic import PathLike, write_atomically
from dvrp._base.escaping import plot_text

# Okabe and Ito's colours, which the colour-blind can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PINK, SKY, GREY = "#CC79A7", "#56B4E9", "#555555"
_LOOKS = {
    "ACS": (GREY, (1, 1), "s"),
    "RIACO": (ORANGE, (4, 1.5), "^"),
    "MEACO": (GREEN, (4, 1, 1, 1), "D"),
    "MIACO": (BLUE, (), "o"),
    "EIACO": (SKY, (2, 1), "v"),
    "Restart": (PINK, (6, 1, 1, 1, 1, 1), "X"),
    "MMAS": (RED, (8, 1.5), "P"),
    "PACO": ("#332288", (2, 2), "<"),
    "MultiMMAS": ("#882255", (5, 3), ">"),
    "Planner": ("#000000", (), "*"),
}
_SPARE = [
    ("#999933", (1, 2), "p"),
    ("#AA3377", (7, 2), "h"),
    ("#004D40", (3, 3), "d"),
    ("#8B5A2B", (6, 2, 2, 2), "8"),
]
_RC: Any = {
    "pdf.fonttype": 42,
    "font.sans-serif": ["DejaVu Sans"],
    "grid.color": "0.92",
    "axes.formatter.useoffset": False,
}


@contextmanager
def styled() -> Iterator[None]:
    """Apply our style, whatever the user's settings, and without changing them."""
    with (
        matplotlib.style.context("default"),
        sns.axes_style("whitegrid"),
        sns.plotting_context("paper"),
        matplotlib.rc_context(_RC),
    ):
        yield


def line_styles(names: Iterable[str]) -> dict[str, dict[str, Any]]:
    """Choose each algorithm's line properties."""
    spare = cycle(_SPARE)
    chosen = {name: _LOOKS.get(name) or next(spare) for name in dict.fromkeys(names)}
    return {
        name: {"color": colour, "linestyle": (0, dashes) if dashes else "-", "marker": marker}
        for name, (colour, dashes, marker) in chosen.items()
    }


def panels(
    rows: int, columns: int, size: tuple[float, float] = (3.3, 2.4), **shared: Any
) -> tuple[Figure, Any]:
    figure = Figure((max(5.5, columns * size[0]), rows * size[1] + 0.5), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def legend(figure: Figure, entries: dict[str, dict[str, Any]], **changes: Any) -> None:
    handles = [Line2D([], [], **(look | changes)) for look in entries.values()]
    labels = list(map(plot_text, entries))
    fit = int(figure.get_figwidth() / 1.05)
    layout: dict[str, Any] = {"ncols": min(len(entries), fit), "handlelength": 3, "frameon": False}
    figure.legend(handles, labels, loc="outside upper center", **layout)


@styled()
def render(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    """Render without dates and versions, so that the same figure gives the same file."""
    unstamped: dict[str, Any] = {
        "png": {"Software": None},
        "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    }
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=unstamped.get(kind))
    return buffer.getvalue()


def save_figure(figure: Figure, stem: PathLike) -> bytes:
    """Save as PNG and PDF, and return the PNG."""
    png = render(figure, "png")
    layout = figure.get_layout_engine()
    write_atomically(f"{stem}.png", png)
    figure.set_layout_engine("none")  # finding it again takes longer than the drawing
    try:
        write_atomically(f"{stem}.pdf", render(figure, "pdf"))
    finally:
        figure.set_layout_engine(layout)
    return png
