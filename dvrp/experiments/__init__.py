"""Many runs: as jobs, spread over cores or a cluster, and kept in a cache."""
