"""Routes, pheromone and recall across a change, as a small GIF."""

import io
from collections.abc import Sequence

from matplotlib.figure import Figure
from PIL import Image

from dvrp import Instance
from dvrp.problem.plan import costed
from dvrp.problem.traffic.jams import DAY
from dvrp.report.maps import draw_plan, draw_stops, positions
from dvrp.report.style import BLUE, render, styled
from study.walkthrough.figures import STATE_COLOURS, Iteration, best_so_far, draw_trails, origins

_BEFORE, _AFTER = 3, 10  # iterations shown around the change


def _change(history: Sequence[Iteration], f: int) -> int:
    """Find the last day's change at which the recalled plan is furthest ahead of the ants."""

    def ratio(t: int) -> float:
        now = history[t]
        return costed(now.recalled or now.best, now.c).cost / costed(now.best, now.c).cost

    return min(range(len(history) - len(DAY) * f, len(history), f), key=ratio)


@styled()
def _frame(
    instance: Instance, history: Sequence[Iteration], f: int, shown: range, t: int
) -> Figure:
    now = history[t]
    points = positions(instance)
    change = shown.start + _BEFORE
    figure = Figure((9, 4.4))  # a fixed layout, or the panels would jitter
    grid = figure.add_gridspec(2, 3, height_ratios=[3, 1], wspace=0.04, hspace=0.12)
    grid.update(left=0.07, right=0.99, top=0.93, bottom=0.11)
    ants, trails, memory = (figure.add_subplot(grid[0, k]) for k in range(3))
    draw_plan(ants, instance, points, costed(now.best, now.c), "the best ant")
    draw_trails(trails, instance, now.short, "the pheromone")
    if now.memory:
        draw_plan(memory, instance, points, costed(now.recalled, now.c), "the recalled solution")
        for spine in memory.spines.values():
            spine.set(color=STATE_COLOURS[origins(history, f)[id(now.recalled)]], linewidth=3)
    else:
        draw_stops(memory, instance, points, "no memory, so no recall")

    curve = figure.add_subplot(grid[1, :])
    costs = best_so_far(history, f)
    curve.plot(shown, costs[shown], color="white", lw=0)  # fixes the scale
    curve.plot(range(shown.start, t + 1), costs[shown.start : t + 1], "o-", color=BLUE)
    for start, stop in (shown.start, change), (change, shown.stop):
        state = start // f % len(DAY)
        curve.axvspan(start - 0.5, stop - 0.5, color=STATE_COLOURS[state], alpha=0.25, lw=0)
        where = curve.get_xaxis_transform()
        curve.text(stop - 0.6, 0.92, f"{DAY[state]} traffic", transform=where, ha="right", va="top")
    curve.set(xlabel="iteration", ylabel="best cost", xmargin=0, ymargin=0.35, xticks=shown[::2])
    curve.grid(False)
    return figure


def across_a_change(instance: Instance, history: Sequence[Iteration], f: int) -> bytes:
    change = _change(history, f)
    shown = range(change - _BEFORE, change + _AFTER)
    pictures = (render(_frame(instance, history, f, shown, t), "png", dpi=90) for t in shown)
    frames = [Image.open(io.BytesIO(png)).convert("RGB") for png in pictures]
    # One palette for all frames keeps the file small, and the colours from flickering.
    both = Image.new("RGB", (frames[0].width, 2 * frames[0].height))
    both.paste(frames[0])
    both.paste(frames[-1], (0, frames[0].height))
    palette = both.quantize(255)
    palette.putpalette([255 if level > 248 else level for level in palette.getpalette() or []])
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [1800 if t in (change, shown[-1]) else 600 for t in shown]
    gif = io.BytesIO()
    first.save(gif, "GIF", save_all=True, append_images=rest, duration=pauses, loop=0)
    return gif.getvalue()
