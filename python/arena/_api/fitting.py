"""The command fit, as a function."""
from __future__ import annotations

import json
import os
import tempfile
from typing import Any, NamedTuple

from .._errors import ArenaError
from .command import flag_words, run_arena
from .standalone import temporary_files


class Fit(NamedTuple):
    """What arena fit has found. Matrices are lists of rows, and K, gain, p and q are None without a solution."""

    # The estimate, with its constant term if one was fitted.
    A: Any
    B: Any
    c: list[float] | None

    # The gain as a matrix and as each block's choice, and the solution of the data-driven equation.
    K: Any
    gain: list[int] | None
    p: list[float] | None
    q: list[float] | None

    # For each block, the share of the bootstrap samples that make its choice; None where an input is unknown.
    confidence: list[float | None]

    # Whether the data excite the plant enough, and the columns of the log that lack it.
    excited: bool
    lacking: list[str]


def fit(log: Any, model: Any, **flags: Any) -> Fit:
    """Finds the gain that a log calls for, as arena fit does.

    The log is a path or a DataFrame, and the model a path or a dict with a plant's keys. Any other keyword is a flag.
    """
    if not hasattr(log, "to_csv") and not isinstance(log, (str, os.PathLike)):
        raise ArenaError("the log must be a path, or a DataFrame with the columns x1, x2, ... and u1, u2, ...")
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "log.csv") if hasattr(log, "to_csv") else os.path.abspath(log)
        if hasattr(log, "to_csv"):
            log.to_csv(path)
        words = flag_words({"model": temporary_files().model(model), **flags})
        found = json.loads(run_arena("fit", path, "--json", *words).output)
    found["lacking"] = found["lackingStates"] + found["lackingInputs"]
    return Fit._make(found[key] for key in Fit._fields)
