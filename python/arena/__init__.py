"""Arena's side of Python: learners for tournaments, and its environments and results for scripts and notebooks.

The package needs only the standard library. docs/python.md is its manual.
"""
from ._agent import Agent, Problem
from ._errors import ArenaError
from ._scoring import Env, make, record
from ._spaces import Space
from ._standalone import StandaloneEnv, environment
from ._tables import write_model
from ._tournaments import Results, run

__all__ = [
    "Agent", "ArenaError", "Env", "Problem", "Results", "Space", "StandaloneEnv",
    "environment", "make", "record", "run", "write_model",
]
