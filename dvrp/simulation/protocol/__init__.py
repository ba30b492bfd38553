"""How an algorithm that is written in Python takes part in a run."""
