"""The local search behind `Environment.improve`, which is no part of the paper.

`descent.py` has the moves, and `screening.py` skips those that cannot save. Both work on the form
of a plan in `linked_routes.py`, on which the planner's search builds too.
"""
