"""For notebooks 2 to 4: the paper's own experiments."""
