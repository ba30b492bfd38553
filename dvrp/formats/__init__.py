"""The field's files: VRPLIB instances and solutions, benchmarks by name, exported traffic."""
