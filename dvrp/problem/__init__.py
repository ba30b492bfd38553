"""Section II: the instance, its solutions (*plans*), distances, and the traffic."""
