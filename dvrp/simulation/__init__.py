"""One run of one algorithm through changing traffic. Start with `loop.py`.

A *stepper* makes the algorithm's iterations: `colony_loop.py` for the compiled colonies, and
`protocol/` for those in Python. A *clock* ends each period, and `score.py` keeps the best cost.
"""
