"""For notebook 5: the paper's claims, and a verdict on each."""
