"""One run: its periods, its score and its clock. Start with `loop.py`."""
