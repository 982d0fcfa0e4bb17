"""Arena's side of Python: learners for tournaments, and its environments and results for scripts and notebooks.

The package needs only the standard library. docs/guide/python.md is its manual.
"""
from ._agent import Agent, Problem
from ._api.model_files import write_model
from ._api.results import Results
from ._api.standalone import StandaloneEnv, environment
from ._api.tournaments import Solution, Tuned, run, solve, tune
from ._errors import ArenaError
from ._runs.scoring import Env, make, record
from ._spaces import Space

__all__ = [
    "Agent", "ArenaError", "Env", "Problem", "Results", "Solution", "Space", "StandaloneEnv", "Tuned",
    "environment", "make", "record", "run", "solve", "tune", "write_model",
]
