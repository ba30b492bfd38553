"""From the names of algorithms and the values of --set to the algorithms themselves."""

import json
from contextlib import suppress
from dataclasses import fields
from importlib import import_module
from typing import Any

from dvrp.cli.arguments import NAMES


def _class_named(name: str) -> type:
    """Find one of our algorithms by its name in any letter case."""
    for known in NAMES:
        if known.lower() == name.lower():
            return getattr(import_module("dvrp"), known)
    raise ValueError(f"unknown algorithm {name!r}: choose from {', '.join(NAMES)}")


def _settings_of(kind: type) -> list[str]:
    return [field.name for field in fields(kind)]


def _value(text: str) -> object:
    """Read a setting's value: JSON in any letter case, a number such as .03, or else a word."""
    for parse in json.loads, float:
        with suppress(ValueError):
            return parse(text.lower())
    return text


def _names_its_algorithm(setting: str) -> bool:
    target, _, _ = setting.partition("=")
    return "." in target


def make_algorithms(names: list[str], settings: list[str]) -> list[Any]:
    """Make the named algorithms.

    A setting such as "beta=3" goes to each that has it. One such as "ACS.beta=3" goes to that
    algorithm alone, and overrides the former.
    """
    kinds = list(map(_class_named, names))
    chosen: dict[type, dict[str, object]] = {kind: {} for kind in kinds}
    for setting in sorted(settings, key=_names_its_algorithm):
        target, _, text = setting.partition("=")
        owner, _, key = target.rpartition(".")
        meant = [_class_named(owner)] if owner else kinds
        if meant[0] not in kinds:
            raise ValueError(f"{target} is set, but {owner} is not among the algorithms")
        having = [kind for kind in meant if key in _settings_of(kind)]
        if not having:
            whose = " or ".join(kind.__name__ for kind in meant)
            known = dict.fromkeys(name for kind in meant for name in _settings_of(kind))
            raise ValueError(f"{whose} has no parameter {key!r}, only {', '.join(known)}")
        for kind in having:
            chosen[kind][key] = _value(text)
    return [kind(**chosen[kind]) for kind in kinds]
