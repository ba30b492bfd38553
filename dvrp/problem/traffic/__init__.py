"""How costs and demands change: `traffic.py` is the interface, with a file for each kind."""
