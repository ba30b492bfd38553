"""Quick ways to make the choices of Eqs. (1) and (2), with exactly the same probabilities.

README.md in this folder explains the method and its words, with a worked example.
"""
