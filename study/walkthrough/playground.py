"""Sliders for one run, with a still picture for readers who have no kernel."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

import dvrp
from dvrp._base.escaping import html_text
from dvrp.colony.parameters import BUDGET, PAPER, AntColony
from dvrp.problem.traffic.jams import DAY
from dvrp.report.maps import plans_and_cost
from dvrp.report.style import render

KINDS: dict[str, Any] = {a.name: type(a) for a in (*PAPER, dvrp.EIACO(), dvrp.Restart())}
_PARAMETERS = {"r": "replacement_rate", "K_l": "memory_size"}


def colony(name: str, r: float, size: int) -> AntColony:
    """Make a colony with those of r and K_l that it has. Each remembered plan costs an ant."""
    kind = KINDS[name]
    options: dict[str, Any] = {"replacement_rate": r} if hasattr(kind, "replacement_rate") else {}
    if hasattr(kind, "memory_size"):
        options |= {"memory_size": size, "ants": BUDGET - size}
    return kind(**options)


class Playground:
    def __init__(self, instances: Sequence[str], iterations: int, seed: int) -> None:
        self._instances = {instance.name: instance for instance in map(dvrp.load, instances)}
        self._iterations, self._seed = iterations, seed
        self.sliders = {
            "instance": widgets.SelectionSlider(options=list(self._instances)),
            "algorithm": widgets.SelectionSlider(options=list(KINDS), value="MIACO"),
            "m": widgets.FloatSlider(0.25, min=0, max=1, step=0.05),
            "f": widgets.SelectionSlider(options=[5, 10, 20, 50, 100, 200], value=50),
            "r": widgets.FloatSlider(dvrp.MIACO.replacement_rate, min=0, max=1, step=0.1),
            "K_l": widgets.IntSlider(dvrp.MIACO.memory_size, min=0, max=10),
        }
        for name, slider in self.sliders.items():
            slider.description = name
            slider.continuous_update = False
            slider.observe(self._update, "value")
        self.score = widgets.HTML()
        self.picture = widgets.Image(format="png")
        self.picture.layout.max_width = "100%"
        controls = widgets.Box(list(self.sliders.values()), layout={"flex_flow": "row wrap"})
        self._view = widgets.VBox([controls, self.score, self.picture])
        self._previous: float | None = None
        self._update()

    def _update(self, _: object = None) -> None:
        name, kind, m, f, r, size = (slider.value for slider in self.sliders.values())
        for symbol, parameter in _PARAMETERS.items():
            self.sliders[symbol].disabled = not hasattr(KINDS[kind], parameter)
        instance = self._instances[name]
        traffic = dvrp.Traffic.cyclic(instance, m, self._seed)
        result = dvrp.run(instance, traffic, colony(kind, r, size), f, self._iterations, self._seed)
        latest = dict(zip(result.states, result.plans, strict=True))
        plans = {f"state {k} ({DAY[k]})": (instance, plan) for k, plan in latest.items()}
        self.picture.value = render(plans_and_cost(plans, result.best_costs, kind), "png", dpi=80)
        score = result.offline_performance
        before = "" if self._previous is None else f" Before this move it was {self._previous:.1f}."
        self._previous = score
        self.score.value = (
            f"The offline performance of {kind} on {html_text(name)} is <b>{score:.1f}</b>.{before}"
        )

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Offer the widgets, and the picture for a viewer that cannot show them."""
        still = {"image/png": bytes(self.picture.value), "text/plain": "<Playground>"}
        return self._view._repr_mimebundle_(**options) | still
