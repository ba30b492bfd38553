"""The replication report: what the notebooks of `make study` compute. Not public."""
