"""Arena's side of Python: learners for tournaments, and its environments and results for scripts and notebooks.

The package needs only the standard library. docs/guide/python.md is its manual.
"""
from ._agent import Agent, Problem
from ._api.arrays import ArraySolution, PositiveModel, TabularModel
from ._api.fitting import Fit, fit
from ._api.learners import BundledAgent, agent
from ._api.model_files import write_model
from ._api.results import Results
from ._api.sharing import Verification, compare, pack, verify
from ._api.standalone import StandaloneEnv, environment
from ._api.tournaments import Solution, Tuned, run, solve, tune
from ._errors import ArenaError
from ._plant import Plant
from ._runs.scoring import Env, make, recommend, record
from ._spaces import Space

__all__ = [
    "Agent", "ArenaError", "ArraySolution", "BundledAgent", "Env", "Fit", "Plant", "PositiveModel", "Problem",
    "Results", "Solution", "Space", "StandaloneEnv", "TabularModel", "Tuned", "Verification",
    "agent", "compare", "environment", "fit", "make", "pack", "recommend", "record", "run", "solve", "tune", "verify",
    "write_model",
]
