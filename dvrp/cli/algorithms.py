"""The algorithms that the command line knows, by name."""

import json
from contextlib import suppress
from dataclasses import fields
from importlib import import_module
from typing import Any

from dvrp import rivals

PAPER = ["ACS", "RIACO", "MEACO", "MIACO"]
NAMES = [*PAPER, *rivals.FILES]


def make_algorithm(name: str, settings: list[str]) -> Any:
    """Make the named algorithm, with settings such as "beta=3"."""
    spelt = {known.lower(): known for known in NAMES}.get(name.lower())
    if spelt is None:
        raise ValueError(f"unknown algorithm {name!r}: choose from {', '.join(NAMES)}")
    kind = getattr(import_module("dvrp"), spelt)
    known = [field.name for field in fields(kind)]
    values: dict[str, Any] = {}
    for setting in settings:
        key, _, text = setting.partition("=")
        if key not in known:
            raise ValueError(f"{spelt} has no parameter {key!r}, only {', '.join(known)}")
        values[key] = text
        with suppress(ValueError):
            values[key] = json.loads(text.lower())
    return kind(**values)
