"""How costs and demands change over time.

The traffic is in one *state* at a time: a matrix of costs, and perhaps demands. The iterations
between two changes are a *period*. `traffic.py` is what users see, `model.py` orders the states,
and `states.py` holds them. Each other file draws one kind of them; the paper's is `jams.py`.
"""
