"""What to do about the errors with which scripts most often fail in a tournament."""
from __future__ import annotations

import re
import sys

from .._errors import explain

# For each kind of error, a pattern of its message, and the remedy. {0} is the pattern's first group.
REMEDIES: tuple[tuple[type[BaseException], str, str], ...] = (
    (EOFError, "reading a line",
     "the script reads standard input, which is empty in a tournament, so put the answer in the script"),
    (AttributeError, r"'(?:Script)?Env' object has no attribute '(P|initial_state_distrib|isd)'",
     "a learner is not shown the model, so remove the use of env.{0}, or plan on a model with arena solve"),
    (AttributeError, r"'(?:Script)?Env' object has no attribute 'horizon'",
     "env.horizon is the H of a view, so enter the learner with view: horizon, or with --view horizon"),
    (AttributeError, r"'ScriptEnv' object has no attribute '(\w+)'",
     "env.{0} belongs to the environment that the script names, and not to the tournament's, so remove its use"),
    (ImportError, r"(?:named|from) '(gym(?:nasium)?)\b",
     "Arena stands in only for the common parts of {0}, so install a version that has this one for {python}"),
    (ModuleNotFoundError, r"named '(\w+)", "install {0} for {python}, or put its folder on PYTHONPATH"),
    (ImportError, r"cannot import name '\w+' from '(\w+)", "install the version of {0} that the script expects"),
    (SyntaxError, "Missing parentheses in call to", "the file is written for Python 2, so convert it with 2to3"),
    (SyntaxError, "", "mend that line"),
    (FileNotFoundError, "", "paths are from the folder in which arena is run, so run it where the script expects"),
    (IndexError, "out of bounds|out of range",
     "size the tables by env.observation_space.n and env.action_space.n, and give any command line as args"),
    (ValueError, "values to unpack", "use one form of reset and step throughout, or choose it with the option oldStep"),
    (SystemExit, "", "if the script needs a command line, give that with the option args"),
)


def explain_with_remedy(error: BaseException) -> str:
    for kind, pattern, remedy in REMEDIES:
        match = re.search(pattern, str(error)) if isinstance(error, kind) else None
        if match:
            return explain(error, remedy.format(*match.groups(), python=sys.executable))
    return explain(error)
