"""The planner's compiled search. It is our extension, and the paper's algorithms never use it."""

from .._fingerprint import SEARCH
from ..kernels.jit import compiler

entry = compiler(SEARCH, entry=True)
kernel = compiler(SEARCH, entry=False)
inlined = compiler(SEARCH, entry=False, inline=True)
