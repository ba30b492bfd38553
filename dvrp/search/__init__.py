"""Our stronger search, which is no part of the paper: local search, and the planner's kernels."""
