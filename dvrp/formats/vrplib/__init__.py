"""VRPLIB instance files, with the quirks that published ones have. Start with `read.py`."""
