"""The planner's benchmarks. docs/fleet/benchmarks.md has their method and results."""
