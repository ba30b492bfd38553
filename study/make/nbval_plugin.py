"""Tells nbval which outputs are no results. pyproject.toml has pytest load it."""

from typing import Any


def pytest_collectstart(collector: Any) -> None:
    if hasattr(collector, "skip_compare"):  # it skips still pictures by itself
        collector.skip_compare += ("stderr", "image/gif")  # the first has progress and notes
