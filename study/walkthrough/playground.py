"""Sliders for one run, with a still picture for readers who have no kernel."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import ipywidgets as widgets

import dvrp
from dvrp._base.escaping import html_text
from dvrp.colony.parameters import BUDGET, MIACO, PAPER, AntColony
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.jams import DAY
from dvrp.report.maps import plans_and_cost
from dvrp.report.style import render

KINDS: dict[str, Any] = {a.name: type(a) for a in (*PAPER, dvrp.EIACO(), dvrp.Restart())}
WORKING = "<i>Running\N{HORIZONTAL ELLIPSIS}</i>"
_STALE = "dvrp-stale"  # the class of a picture that is not yet of the present settings
# Saved widgets come back without their kernel. JupyterLab then gives each a class, and an icon.
_STYLE = f"""<style>
.{_STALE} {{opacity: 0.25}}
.dvrp-view.jupyter-widgets-disconnected::before,
.dvrp-view .jupyter-widgets-disconnected::before {{display: none}}
.dvrp-controls.jupyter-widgets-disconnected > * {{display: none}}
.dvrp-controls.jupyter-widgets-disconnected::after {{
  content: "This is a saved picture. Choose Run All to bring back the sliders.";
  font-style: italic}}
</style>"""
_LEAST_DAYS = 2  # so that every state returns


class Settings(NamedTuple):
    instance: str
    algorithm: str
    m: float
    f: int
    r: float
    K_l: int

    @property
    def has_memory(self) -> bool:
        return hasattr(KINDS[self.algorithm], "memory_size")

    @property
    def has_immigrants(self) -> bool:
        nothing_to_breed_from = self.has_memory and self.K_l == 0
        return hasattr(KINDS[self.algorithm], "replacement_rate") and not nothing_to_breed_from

    def colony(self, alpha: float, beta: float) -> AntColony:
        """Make the colony, with those of r and K_l that it has. A remembered plan costs an ant."""
        options: dict[str, Any] = {"replacement_rate": self.r} if self.has_immigrants else {}
        if self.has_memory:
            options |= {"memory_size": self.K_l, "ants": BUDGET - self.K_l}
        return KINDS[self.algorithm](alpha=alpha, beta=beta, **options)


class Playground:
    """Runs are made in a thread, so that the kernel hears of a move that makes one needless."""

    def __init__(
        self, instances: Sequence[Instance], start: MIACO, m: float, iterations: int, seed: int
    ) -> None:
        self._instances = {instance.name: instance for instance in instances}
        self._exponents = start.alpha, start.beta
        self._iterations = iterations
        self._seed = seed
        self.sliders = {
            "instance": widgets.SelectionSlider(options=list(self._instances)),
            "algorithm": widgets.SelectionSlider(options=list(KINDS), value="MIACO"),
            "m": widgets.FloatSlider(m, min=0, max=1, step=0.05),
            "f": widgets.SelectionSlider(options=[5, 10, 20, 50, 100, 200], value=50),
            "r": widgets.FloatSlider(start.replacement_rate, min=0, max=1, step=0.1),
            "K_l": widgets.IntSlider(start.memory_size, min=0, max=max(10, start.memory_size)),
        }
        for name, slider in self.sliders.items():
            slider.description = name
            slider.continuous_update = False
            slider.observe(self._moved, "value")
        self.score = widgets.HTML()
        self.picture = widgets.Image(format="png")
        self.picture.layout.max_width = "100%"
        controls = widgets.Box(list(self.sliders.values()), layout={"flex_flow": "row wrap"})
        controls.add_class("dvrp-controls")
        style = widgets.HTML(_STYLE, layout={"display": "none"})
        self._view = widgets.VBox([controls, self.score, self.picture, style])
        self._view.add_class("dvrp-view")
        self._shown: tuple[Settings, float] | None = None
        self._thread = ThreadPoolExecutor(1)
        self.sliders["r"].disabled = not self._settings().has_immigrants
        self._show(self._settings(), *self._run(self._settings()))

    def wait(self) -> None:
        """Return when the latest move is shown."""
        self._thread.submit(lambda: None).result()

    def _settings(self) -> Settings:
        return Settings(*(slider.value for slider in self.sliders.values()))

    def _moved(self, _: object) -> None:
        settings = self._settings()
        self.sliders["r"].disabled = not settings.has_immigrants
        self.sliders["K_l"].disabled = not settings.has_memory
        self.score.value = WORKING
        self.picture.add_class(_STALE)
        self._thread.submit(self._catch_up, settings)

    def _catch_up(self, settings: Settings) -> None:
        if settings != self._settings():
            return
        try:
            score, picture = self._run(settings)
        except Exception as error:  # nobody would see it in this thread
            self.score.value = f"This run failed: {html_text(str(error))}"
            return
        if settings == self._settings():
            self._show(settings, score, picture)

    def _run(self, settings: Settings) -> tuple[float, bytes]:
        instance = self._instances[settings.instance]
        traffic = dvrp.Traffic.cyclic(instance, settings.m, self._seed)
        iterations = max(self._iterations, _LEAST_DAYS * len(DAY) * settings.f)
        result = dvrp.run(
            instance,
            traffic,
            settings.colony(*self._exponents),
            settings.f,
            iterations,
            self._seed,
            scoring="paper",
        )
        latest = dict(zip(result.states, result.plans, strict=True))
        plans = {f"state {k} ({DAY[k]})": (instance, plan) for k, plan in latest.items()}
        figure = plans_and_cost(plans, result.best_costs, settings.algorithm)
        return result.offline_performance, render(figure, "png", dpi=80)

    def _show(self, settings: Settings, score: float, picture: bytes) -> None:
        before = ""
        if self._shown and self._shown[0].instance == settings.instance:
            before = f" The last run shown had {self._shown[1]:.1f}."
        self._shown = settings, score
        self.picture.value = picture
        self.picture.remove_class(_STALE)
        self.score.value = (
            f"The offline performance of {settings.algorithm} on {html_text(settings.instance)} "
            f"is <b>{score:.1f}</b>.{before}"
        )

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Offer the widgets, and the picture for a viewer that cannot show them."""
        still = {"image/png": bytes(self.picture.value), "text/plain": "<Playground>"}
        return self._view._repr_mimebundle_(**options) | still
