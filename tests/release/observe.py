"""What a user can observe of dvrp, through its public interface alone.

Run as a script, it records the dvrp that Python imports. CONTRIBUTING.md says how.
"""

import argparse
import dataclasses
import hashlib
import inspect
import io
import json
import re
import sys
import tempfile
from contextlib import chdir, redirect_stdout, suppress
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np

import dvrp
from dvrp.cli import main
from dvrp.report.artifact import Artifact, Finding

CHECKOUT = Path(dvrp.__file__).parents[1]


def _arguments(function):
    """Name, kind and default of each. A default that is an object counts by its name."""

    def shown(default):
        if isinstance(default, tuple):
            return [shown(value) for value in default]
        if isinstance(default, str | int | float | None):
            return default
        return getattr(default, "__name__", type(default).__name__)

    return [
        [p.name, p.kind.name, *([] if p.default is p.empty else [shown(p.default)])]
        for p in inspect.signature(function).parameters.values()
    ]


def names():
    """The arguments of each public name and member, or None for what is not called."""
    public = {name: getattr(dvrp, name) for name in dvrp.__all__}
    public |= {f"report.{name}": getattr(dvrp.report, name) for name in dvrp.report.__all__}
    public |= {"Artifact": Artifact, "Finding": Finding}
    found = {}
    for name, thing in public.items():
        found[name] = _arguments(thing) if callable(thing) and thing is not Finding else None
        if inspect.isclass(thing) and thing is not Finding:
            fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else []
            for member in sorted({*dir(thing), *(field.name for field in fields)}):
                if not member.startswith("_"):
                    value = getattr(thing, member, None)
                    found[f"{name}.{member}"] = _arguments(value) if callable(value) else None
    for name, thing in {
        "Artifact": Artifact(),
        "Environment": dvrp.Environment(dvrp.load("vrp45"), 0),
    }.items():
        found |= {f"{name}.{key}": None for key in vars(thing) if not key.startswith("_")}
    return found


def flags():
    """Each command's options: how many values they take, their default and their choices."""
    parse = mock.patch.object(
        argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit
    )
    with parse as called, suppress(SystemExit):
        main([])
    top, found = called.call_args.args[0], {}
    for command, parser in {"dvrp": top, **top._actions[-1].choices}.items():
        for action in parser._actions:
            for flag in action.option_strings or [action.dest]:
                found[f"{command} {flag}"] = {
                    "values": action.nargs,
                    "repeats": isinstance(action, argparse._AppendAction),
                    "default": action.default,
                    "choices": list(action.choices or []),
                }
    return found


def _keys(value, above):
    if isinstance(value, list):
        return _keys(value[0], above)
    pairs = value.items() if isinstance(value, dict) and above != ".design.algorithms" else []
    return [path for k, v in pairs for path in (f"{above}.{k}", *_keys(v, f"{above}.{k}"))]


def _files(folder, *patterns):
    """Each file's columns if it is a table, or its keys if it is JSON."""
    found = {}
    for file in sorted(file for pattern in patterns for file in folder.glob(pattern)):
        if file.is_file() and not {".cache", "runs"} & set(file.relative_to(folder).parts):
            read = partial(file.read_text, encoding="utf-8-sig")
            found[re.sub("-[0-9a-f]{16}", "", file.relative_to(folder).as_posix())] = (
                read().split("\n")[0].split(",")
                if file.suffix == ".csv"
                else _keys(json.loads(read()), "")
                if file.suffix == ".json"
                else []
            )
    return found


def commands():
    """The JSON keys that each command prints, and the files that they write."""
    lines = [
        "run vrp45 --frequency 2 --iterations 8 --sol run --csv run.csv --plot run.svg",
        "cost vrp45 run/state0.sol",
        "plan vrp45 --iterations 9 --sol plan.sol --csv plan.csv --memory fleet.npz",
        "compare vrp45 --runs 2 --iterations 4 --frequencies 2 --magnitudes 0.5 --workers 1",
    ]
    found = {}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for words in map(str.split, lines):
            with redirect_stdout(io.StringIO()) as printed:
                assert main([*words, "--json"]) == 0
            found[words[0]] = _keys(json.loads(printed.getvalue()), "")
        return found | _files(Path(folder), "**/*")


def checkout():
    """The make targets, the notebooks' parameters, and the committed files with their columns."""
    targets = re.findall(r"^([a-z-]+):.*## ", (CHECKOUT / "Makefile").read_text(), re.MULTILINE)
    found = {"make": targets}
    for source in sorted(CHECKOUT.glob("notebooks/*.py")):
        cell = source.read_text(encoding="utf-8").split('tags=["parameters"]')[1].split("# %%")[0]
        found[source.stem] = re.findall(r"^(\w+) =", cell, re.MULTILINE)
    return found | _files(CHECKOUT, "figures/*", "data/**/*")


def with_defaults(name, **settings):
    return getattr(dvrp, name)(**settings)


def defaults(of_run=None, of_compare=None, flags="", make=with_defaults):
    """Results with no options, for a record. A test passes the changelog's upgrade steps."""
    of_run, of_compare = of_run or {}, of_compare or {}
    instance = dvrp.load("vrp45")
    hours = dvrp.Traffic(dvrp.Traffic.cyclic(instance, levels=["normal"] * 24).costs)
    small = {"frequencies": [10], "magnitudes": [0.5], "runs": 2, "seed": 3}
    algorithms = [make("MIACO"), make("MMAS", ants=5), Own()]
    results = {
        "run": dvrp.run(instance, hours, make("MIACO"), **of_run),
        "compare": dvrp.compare(instance, algorithms, **small, **of_compare),
        "compare on hours": dvrp.compare(
            instance, make("MEACO"), traffic=hours, runs=2, **of_compare
        ),
    }
    found = {k: hashlib.sha256(r.best_costs.tobytes()).hexdigest() for k, r in results.items()}
    line = f"compare vrp45 --algorithms MIACO --runs 2 --frequencies 200 --magnitudes 0.5 {flags}"
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
        assert main([*line.split(), "--output", folder]) == 0
        return found | {"command": dvrp.Comparison.load(folder).runs.offline_performance.tolist()}


def colonies(flags="", make=with_defaults):
    """Each ACO algorithm with its defaults, by both scores, in Python and at the command line."""
    names = [*OPTIONS, "ModularMIACO", "MemeticMIACO"]
    found = {}
    for scoring in "evaluated", "paper":
        for name in names:
            case = "vrp72", dvrp.Traffic.congested, make(name), 5, 100
            found[f"{name}, {scoring}"] = dvrp.run(*case, scoring=scoring).offline_performance
    line = f"compare vrp45 --algorithms {' '.join(OPTIONS)} --change congested --scoring paper"
    line += f" --runs 1 --frequencies 5 --magnitudes 0.25 --iterations 100 {flags}"
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
        assert main([*line.split(), "--output", folder]) == 0
        return found | {"command": dvrp.Comparison.load(folder).runs.offline_performance.tolist()}


class Own:
    """Uses all of the protocol."""

    def start(self, environment):
        self.pheromone = np.ones_like(environment.costs)
        self.best = environment.construct(self.pheromone, 3, beta=2)[0]

    def step(self, environment):
        ants = environment.construct(self.pheromone, 10 + environment.iteration % 7, alpha=1.5)
        self.best = min(environment.evaluate(self.best), *ants, key=lambda plan: plan.cost)
        self.pheromone[self.best.arcs] += 1


class Repairing(Own):
    """Uses what the protocol has for demands that change."""

    def step(self, environment):
        ants = environment.construct(self.pheromone * (1 + environment.demands), 10, keep=3)
        kept = environment.evaluate(self.best.routes, repair=True)
        self.best = min(kept, *ants, key=lambda plan: plan.cost)
        self.pheromone[self.best.arcs] += 1


BUILDING = [{}, {"ants": 17}, {"alpha": 1.7}, {"beta": 2.3}]
SHARED = [*BUILDING, {"candidates": 5}, {"deposit": "both"}, {"returns": "any_time"}]
SHARED += [{"initial_trail": "1/n"}, {"initial_trail": "per_customer"}]
SHORT = [*SHARED, {"short_memory_size": 3}, {"max_trail": 0.2}, {"score_all": True}]
RATES = [{"replacement_rate": rate} for rate in (0, 0.25, 1)]
SIZES = [{"memory_size": size} for size in (0, 1, 7)]
OPTIONS = {
    "ACS": [
        *SHARED,
        {"exploitation": 0.3},
        {"evaporation": 0.1},
        {"reinforce": "iteration"},
        {"reinforce": "ever"},
        {"candidates": 20, "deposit": "both", "alpha": 2},
    ],
    "RIACO": [*SHORT, *RATES],
    "MEACO": [*SHORT, *SIZES, {"memory_deposits": "always"}],
    "MIACO": [
        *SHORT,
        *RATES,
        *SIZES,
        {"mutation": "swap"},
        {"candidates": 20, "deposit": "both", "mutation": "swap"},
    ],
    "EIACO": [*SHORT, *RATES, {"mutation": "swap"}],
    "Restart": SHORT,
    "MMAS": [*BUILDING, {"evaporation": 0.1}, {"best_every": 3}],
    "PACO": [*BUILDING, {"population_size": 7}, {"max_trail": 4}],
    "MultiMMAS": [*BUILDING, {"evaporation": 0.1}, {"colonies": 3}],
}


def _traffic(instance):
    cyclic, noisy = partial(dvrp.Traffic.cyclic, instance, 0.4, 3), dvrp.Traffic.random(instance)
    return {
        "cyclic": cyclic(),
        "noisy": cyclic().with_noise(0.2),
        "options": cyclic(bounds=(0.5, 2), levels=["high", "low", "normal"], symmetric=True),
        "shuffled": dvrp.Traffic.shuffled(instance, 0.4, 3),
        "shuffled pair": dvrp.Traffic.shuffled(instance, levels=["low", "high"]),
        "random": dvrp.Traffic.random(instance, 0.4, 3),
        "random and noisy": noisy.with_noise(0.1),
        "given": dvrp.Traffic(cyclic().costs[:2]),
        "unchanging": dvrp.Traffic.cyclic(instance, 0),
        "large unit": dvrp.Traffic(cyclic().costs / 2**20),
        "one factor": cyclic(one_factor=True),
        "congested": dvrp.Traffic.congested(instance, 0.4, 3),
        "congested, never": dvrp.Traffic.congested(instance, 0.4, 3, order="never"),
    }


def _moving_demands(instance):
    swapped = dvrp.Traffic.swapped(instance, 0.4, 3)
    return {
        "swapped": swapped,
        "swapped, varying": dvrp.Traffic.swapped(instance, 0.4, 3, order="never", varying=True),
        "replaced": dvrp.Traffic.replaced(instance, 0.4, 3),
        "replaced, shuffled": dvrp.Traffic.replaced(instance, 0.4, 3, order="shuffled"),
        "given demands": dvrp.Traffic(swapped.costs[:3], swapped.demands[:3]),
    }


def _outcome(instance, traffic, algorithm):
    """The score, for a reader, and a hash of every bit of the result."""
    result = dvrp.run(instance, traffic, algorithm, 12, 80, 5, scoring="paper", diversity=True)
    plans = [(plan.routes, plan.cost) for plan in result.plans]
    whole = [result.best_costs.tolist(), result.diversity.tolist(), plans, result.states]
    return [result.offline_performance, hashlib.sha256(repr(whole).encode()).hexdigest()[:16]]


def as_first_released(name, **settings):
    """Make an algorithm with the settings that were once its defaults."""
    first = {"MMAS": {"score_all": True}, "MultiMMAS": {"score_all": True}, "PACO": {}}
    return with_defaults(name, **first.get(name, {"initial_trail": "plan"}) | settings)


def runs():
    """Short seeded runs of every colony with each option, and under each kind of traffic."""
    instance, found = dvrp.load("vrp45"), {}
    kinds = _traffic(instance) | _moving_demands(instance)
    for name, changes in OPTIONS.items():
        make = partial(as_first_released, name)
        for options in changes:
            for kind in ("cyclic", "noisy", "swapped") if options else kinds:
                label = " ".join([name, *(f"{k}={v}" for k, v in options.items()), f"on {kind}"])
                found[label] = _outcome(instance, kinds[kind], make(**options))
        for other in (dvrp.load("vrp135"), dvrp.load("vrp72", rounding="none")):
            traffic, algorithm = dvrp.Traffic.cyclic(other), make()
            found[f"{name} on {other.name}"] = _outcome(other, traffic, algorithm)
    for kind, traffic in _traffic(instance).items():
        found[f"Own on {kind}"] = _outcome(instance, traffic, Own())
    for kind, traffic in kinds.items():
        found[f"Repairing on {kind}"] = _outcome(instance, traffic, Repairing())
    return found


def _record(path):
    """One entry to a line, so that a later release's diff shows what it adds."""
    observers = names, flags, commands, checkout, runs, defaults, colonies
    observed = {part.__name__: part() for part in observers}
    parts = []
    for name, part in observed.items():
        entries = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        parts.append(f'"{name}": {{\n' + ",\n".join(entries) + "\n}")
    path.write_text("{\n" + ",\n".join(parts) + "\n}\n")


if __name__ == "__main__":
    _record(Path(sys.argv[1]))
