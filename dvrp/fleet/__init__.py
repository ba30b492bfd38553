"""Everything for people who drive: their tables, their limits, `Planner` and its sheets."""
